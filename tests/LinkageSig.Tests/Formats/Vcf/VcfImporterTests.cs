using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public class VcfImporterTests : VcfFolder
{
    private const string Anchor = "chr1 100 first C T 50 PASS . GT 0/1 0/1 1/1";

    [Theory]
    [InlineData("A G . PASS . GT 0/1 0/0 1/1", "A/G A/A G/G")]
    [InlineData("A G . . . GT 1|0 0|0 |1|1", "A/G A/A G/G")]
    [InlineData("a g . PASS . GT 0/1 ./. .", "A/G - -")]
    [InlineData("A G . PASS . GT 0/1 ./1 1", "A/G - -")]
    [InlineData("A G . PASS . GT:DP:GQ 0/1:10:20 0/0:9:99 1/1:30:19", "A/G - -")]
    [InlineData("A G . PASS . GT:DP:GQ 0/1 0/0:30 1/1:.:.", "A/G A/A G/G")]
    [InlineData("A G . PASS . GT:AD 0/1:5,5 0/0:9,0 1/1:.", "A/G - G/G")]
    [InlineData("A G . PASS . GT:GQ:FT 0/1:20.5:PASS 0/0:19.9:. 1/1:99:LowQual", "A/G - -")]
    [InlineData("A C,G . PASS . GT 0/2 0/0 2/2", "A/G A/A G/G")]
    [InlineData("A *,G,<NON_REF> . PASS . GT 0/2 0/0 2/2", "A/G A/A G/G")]
    [InlineData("ATT A,GTT . PASS . GT 0/2 0/0 2/2", "A/G A/A G/G")]
    public void Calls_are_read_as_callers_write_them(string site, string calls) =>
        Assert.Equal(calls, Calls(Import(With(Vcf([Anchor, $"chr1 900 rs9 {site}"]))), "rs9"));

    [Theory]
    [InlineData("chr1 900 rs9 A G . LowQual . GT 0/1 0/0 1/1")]
    [InlineData("chr1 900 rs9 A AT . PASS . GT 0/1 0/0 1/1")]
    [InlineData("chr1 900 rs9 A <DEL> . PASS . GT 0/1 0/0 1/1")]
    [InlineData("chr1 900 rs9 A G]17:198982] . PASS . GT 0/1 0/0 1/1")]
    [InlineData("chr1 900 rs9 A * . PASS . GT 0/1 0/0 1/1")]
    [InlineData("chr1 900 rs9 A . . PASS . GT 0/0 0/0 0/0")]
    [InlineData("chr1 900 rs9 A C,G . PASS . GT 1/2 0/1 0/2")]
    [InlineData("chr1 900 rs9 A G . PASS . DP 30 30 30")]
    [InlineData("hs37d5 900 rs9 A G . PASS . GT 0/1 0/0 1/1")]
    [InlineData("chr1_KI270706v1_random 900 rs9 A G . PASS . GT 0/1 0/0 1/1")]
    [InlineData("chrM 900 rs9 A G . PASS . GT 1 1 1")]
    public void A_site_that_is_no_marker_is_skipped(string site) =>
        Assert.Equal("first", Assert.Single(Import(With(Vcf([Anchor, site]))).Markers).Name);

    [Fact]
    public void Every_marker_gets_its_own_name_and_place()
    {
        const string Rest = "A G . PASS . GT 0/1 0/0 1/1";
        string[] sites =
        [
            $"1 5 . {Rest}",
            $"1 6 rs1;rs2 {Rest}",
            $"1 6 rs1 {Rest}",
            $"1 7 rs1 {Rest}",
            $"NC_000002.12 8 . {Rest}",
        ];
        Assert.Equal(
            ["1:5 1 5", "rs1 1 6", "1:7 1 7", "2:8 2 8"],
            Import(With(Vcf(sites)))
                .Markers.Select(marker => $"{marker.Name} {marker.Chromosome} {marker.BasePair}")
        );
    }

    [Fact]
    public void One_allele_is_a_genotype_for_a_male_on_X() =>
        Assert.Equal(
            "A/G G/G A/A",
            Calls(Import(With(Vcf([Anchor, "chrX 9000000 rs9 A G . PASS . GT 0/1 1 0/0"]))), "rs9")
        );

    [Fact]
    public void The_bounds_on_depth_and_quality_can_be_lowered()
    {
        ImportOptions options = With(
            Vcf(["1 9 rs9 A G . PASS . GT:DP:GQ 0/1:3:5 0/0:2:5 1/1:3:4"])
        );
        Assert.Equal("A/G - -", Calls(Import(options with { Thresholds = new(3, 5) }), "rs9"));
    }

    [Fact]
    public void Files_may_divide_the_sites_or_the_samples()
    {
        string[] sites = Sites(40);
        string[] Columns(params int[] samples) =>
            [
                .. sites
                    .Select(site => site.Split())
                    .Select(cells =>
                        string.Join(
                            ' ',
                            [.. cells[..9], .. samples.Select(sample => cells[9 + sample])]
                        )
                    ),
            ];

        string whole = Describe(Import(With(Vcf(sites))));
        Assert.Equal(whole, Describe(Import(With(Vcf(sites[25..]), Vcf(sites[..25])))));
        Assert.Equal(whole, Describe(Import(With(Vcf(sites[..25]) + Vcf(sites[25..])))));
        Assert.Equal(
            whole,
            Describe(Import(With(Vcf(Columns(2, 0), "girl K_mum"), Vcf(Columns(1), "son"))))
        );
    }

    [Theory]
    [InlineData("POP=0.2", "G")]
    [InlineData("XPOP=0.9;POP_1=0.8;DB;POP=2e-1", "G")]
    [InlineData("POP=0.8,0.2", "G")]
    [InlineData("POP=0.2,0.7", "G,T")]
    public void A_field_gives_the_frequency_of_the_carried_allele(string info, string alts)
    {
        ImportOptions options = With(Vcf([$"1 9 rs9 A {alts} . PASS {info} GT 0/1 0/1 1/1"]));
        Assert.Equal(0.2, FrequencyOfG(Import(options with { FrequencyField = "POP" })), 1e-12);
    }

    [Fact]
    public void A_frequency_may_be_part_of_an_annotation()
    {
        const string Header =
            "##INFO=<ID=CSQ,Number=.,Type=String,Description=\"Format: Allele|SYMBOL|gnomAD_AF\">\n";
        ImportOptions options = With(
            Vcf(["1 9 rs9 A T,G . PASS CSQ=T|ABC|0.01,G|ABC|0.3 GT 0/2 0/2 2/2"], info: Header)
        );
        Assert.Equal(
            0.3,
            FrequencyOfG(Import(options with { FrequencyField = "gnomAD_AF" })),
            1e-12
        );
        AssertRefused(
            "UnknownFrequencyField",
            "(gnomAD_AF)",
            options with
            {
                FrequencyField = "gnomAD",
            }
        );
    }

    [Fact]
    public void A_field_that_counts_the_samples_themselves_is_not_used()
    {
        string[] sites = Sites(40, i =>
            FormattableString.Invariant($"AN=6;AF={(2 + i % 2 + i / 2 % 2) / 6.0:0.000}")
        );
        ImportOptions options = With(Vcf(sites));
        Assert.Equal(
            Describe(Import(options)),
            Describe(Import(options with { FrequencyField = "AF" }))
        );
        AssertWarned("AF is the frequency among the file's own samples");
    }

    [Fact]
    public void Frequencies_from_few_relatives_are_shrunk_toward_equal()
    {
        // A mother and two children have ΣΦ = 3/2 + 6/4, and so are worth 3² / 3 copies. They have
        // 3 G among the 6 alleles at the first site, and 4 at the third.
        ImportOptions options = With(Vcf(Sites(40)));
        Assert.Equal((3 * 4 / 6.0 + 2) / (3 + 4), FrequencyOfG(Import(options), 2), 1e-12);
        AssertWarned("worth only 1.5 unrelated ones");
        Assert.Equal(
            4 / 6.0,
            FrequencyOfG(Import(options with { AllMarkers = true, ErrorRate = 0 }), 2),
            1e-12
        );
    }

    [Fact]
    public void Without_a_genetic_map_each_chromosome_has_its_mean_rate()
    {
        const string Rest = "20000000 . A G . PASS . GT 0/1 0/0 1/1";
        ImportOptions options = With(Vcf([$"chr1 {Rest}", $"chr21 {Rest}"]));
        Assert.Equal(
            [20 * HumanChromosomes.MeanRate(1), 20 * HumanChromosomes.MeanRate(21)],
            Import(options).Markers.Select(marker => (double?)marker.Position),
            (a, b) => Math.Abs((a - b)!.Value) < 1e-6
        );
        AssertWarned("There is no genetic map");

        Warnings.Clear();
        string map = Write(
            "g.txt",
            "chr position cM\n1 10000000 5\n1 30000000 9\n21 10000000 1\n21 50000000 9\n"
        );
        Assert.Equal(
            [7, 3],
            Import(options with { GeneticMapPaths = [map] })
                .Markers.Select(marker => marker.Position)
        );
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Missing_calls_in_place_of_reference_ones_get_a_warning()
    {
        string text = Vcf(Sites(40));
        Assert.DoesNotContain(Check(With(text)), problem => problem.Kind == "UnwrittenReference");
        Problem found = Assert.Single(Check(With(text.Replace("0/0:25", "./.:."))), problem =>
            problem.Kind == "UnwrittenReference"
        );
        Assert.Contains("(0/0): K/girl.", found.Message);
    }

    [Fact]
    public void A_long_file_keeps_the_commonest_snp_of_each_window_in_any_order()
    {
        static double Frequency(int site) => 0.05 + 0.4 * (site * 7919 % 3001) / 3001;
        string[] sites = Sites(3000, i => FormattableString.Invariant($"POP={Frequency(i)}"));

        // Windows of 2¹⁹ base pairs are the narrowest that leave 100 or fewer.
        string[] expected =
        [
            .. Enumerable
                .Range(1, 3000)
                .GroupBy(i => 10_000 * i >> 19)
                .Select(window => $"rs{window.MaxBy(Frequency)}"),
        ];
        foreach (
            string[] order in new[]
            {
                sites,
                [.. sites.OrderBy(site => site.Split()[7], StringComparer.Ordinal)],
            }
        )
        {
            ImportOptions options = With(Vcf(order)) with
            {
                FrequencyField = "POP",
                MostVcfSnps = 100,
            };
            Assert.Equal(expected, Import(options).Markers.Select(marker => marker.Name));
            Assert.Equal(
                expected,
                StudyImporter
                    .Import(options, Designs.OneThread)
                    .Markers.Select(marker => marker.Name)
            );
            Assert.Equal(3000, Import(options with { AllMarkers = true }).Markers.Count);
        }
    }

    private static double FrequencyOfG(Study study, int marker = 0) =>
        study.Markers[marker].Frequencies[study.Markers[marker].Alleles.ToList().IndexOf("G")];
}
