using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

/// <summary>PLINK 1.9 and 2 wrote these files. b.bed is the study that all should give.</summary>
public sealed class PlinkTests() : CaseFolder("plink", "indels")
{
    private string PlinkStudy => Describe(Import(At("b.bed")));

    [Fact]
    public void A_dummy_zero_among_real_positions_is_placed_by_its_base_pair()
    {
        string whole = PlinkStudy;
        Assert.Empty(Warnings);
        Copy("part.bim", "b.bim");

        Assert.Equal(whole, PlinkStudy);
        AssertWarned("4 markers have a dummy position");
        AssertWarned("rs9, rs11, rs13, rs15");
    }

    [Fact]
    public void A_pvar_gives_its_base_pairs_to_a_genetic_map_and_its_cm_otherwise()
    {
        ImportOptions options = At("b.bed") with { MapPaths = [PathOf("pg.pvar")] };

        Assert.Equal(PlinkStudy, Describe(Import(options)));
        Assert.Equal(
            PlinkStudy,
            Describe(Import(options with { GeneticMapPaths = [PathOf("hapmap.txt")] }))
        );
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_rutgers_map_serves_as_a_genetic_map_or_as_the_map()
    {
        string whole = PlinkStudy;
        Copy("z.bim", "b.bim");
        string[] rutgers = [PathOf("RUMapv3_B137_chr1.txt")];

        Assert.Equal(whole, Describe(Import(At("b.bed") with { GeneticMapPaths = rutgers })));
        Assert.Equal(whole, Describe(Import(At("b.bed") with { MapPaths = rutgers })));
    }

    [Fact]
    public void A_dash_is_an_allele()
    {
        static int Heterozygotes(Study study) =>
            study.Families.Sum(family =>
                family.Genotypes.Alleles().Chunk(2).Count(alleles => alleles[0] != alleles[1])
            );
        Study study = Import(At("del.ped.gz"));

        Assert.Equal(["-", "A"], study.Markers[9].Alleles);
        Assert.Equal(Heterozygotes(Import(At("b.bed"))), Heterozygotes(study));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("- -")]
    [InlineData("N N")]
    public void A_dash_that_never_pairs_with_a_base_is_an_arrays_missing_call(string call)
    {
        Write("t.map", "1 rs1 5 5000000");
        Study study = Import("t.ped", $"F 1 0 0 1 1 A G\nF 2 0 0 2 1 {call}\nF 3 1 2 1 2 A A");

        Assert.Equal([1, 2, 0, 0, 1, 1], study.Families[0].AllelesAt(0).ToArray());
    }

    [Theory]
    [InlineData("tp.tped.gz")]
    [InlineData("tp.tfam")]
    [InlineData("tp")]
    public void Transposed_files_give_the_same_study(string name)
    {
        Assert.Equal(PlinkStudy, Describe(Import(At(name))));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_tped_with_other_people_than_its_tfam_is_refused()
    {
        Write("i.tfam", Read("i.tfam") + "G 4 1 2 1 1\n");

        AssertRefused("ColumnCount", "i.tped, line 1: The line has 18 values", At("i.tped"));
        Write("i.tped", "");
        AssertRefused("InvalidMap", "i.tped: The file is empty", At("i.tped"));
    }

    [Theory]
    [InlineData("i.bed", "i.frq")]
    [InlineData("i.bed", "i.acount")]
    [InlineData("i.ped", "i.afreq")]
    [InlineData("i.tped", "i.frq.counts")]
    public void Indels_and_symbolic_alleles_get_their_frequencies(string name, string report)
    {
        Study study = Import(At(name) with { FrequencyPaths = [PathOf(report)] });
        double Rarer(int marker) => study.Markers[marker].Frequencies.Min();
        double OfMothersAllele(int marker) =>
            study.Markers[marker].Frequencies[study.Families[0].AllelesOf(1, marker).First() - 1];

        Assert.Equal([0.5, 0.125, 0.25, 0.375], Enumerable.Range(0, 4).Select(Rarer));
        Assert.Equal([0.5, 0.875, 0.75, 0.625], Enumerable.Range(0, 4).Select(OfMothersAllele));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Variants_with_no_name_are_matched_to_their_frequencies_by_order()
    {
        double[] Frequencies(ImportOptions options, string report) =>
            [
                .. Import(options with { FrequencyPaths = [PathOf(report)] })
                    .Markers.Select(marker => marker.Frequencies[0]),
            ];
        double[] named = Frequencies(At("b.bed"), "f2.afreq");
        Copy("dot.bim", "b.bim");

        Assert.Equal(1 - 0.479167, named[0], 12);
        Assert.Equal(named, Frequencies(At("b.bed"), "dot.frq"), (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Equal(
            named,
            Frequencies(At("pg.psam") with { MarkerPaths = [PathOf("b.bed")] }, "dot.frq"),
            (a, b) => Math.Abs(a - b) < 1e-4
        );
        Assert.Empty(Warnings);
        Write("dot.frq", string.Join('\n', Read("dot.frq").Split('\n')[..5]));
        AssertRefused(
            "InvalidFrequencyFile",
            "4 variants with no name",
            At("b.bed") with
            {
                FrequencyPaths = [PathOf("dot.frq")],
            }
        );
    }

    [Fact]
    public void An_afreq_may_list_several_alternative_alleles()
    {
        Write(
            "m.afreq",
            "#CHROM\tID\tREF\tALT\tALT_FREQS\tOBS_CT\n1\tm1\t2\t1,3,4\t0.125,0.25,0.5\t8"
        );

        Assert.Equal(
            [0.125, 0.125, 0.25, 0.5],
            Import(Options with { FrequencyPaths = [PathOf("m.afreq")] }).Markers[0].Frequencies
        );
    }

    [Fact]
    public void The_columns_of_a_ped_follow_its_own_map_whichever_places_them()
    {
        string reversed = Write(
            "other.map",
            string.Join('\n', Read("i.map").Split('\n').Reverse())
        );

        Assert.Equal(
            Describe(Import(At("i.ped"))),
            Describe(Import(At("i.ped") with { MapPaths = [reversed] }))
        );
    }

    [Fact]
    public void A_covariate_file_has_no_traits()
    {
        Copy("bmi.fam", "b.fam");

        Assert.Equal(
            ["Phenotype"],
            ScannedTraits(Import(At("b.bed") with { PhenotypePaths = [PathOf("c1.cov")] }))
        );
    }

    [Fact]
    public void A_phenotype_with_any_other_number_is_quantitative_and_its_zero_a_value()
    {
        Copy("cnt.fam", "b.fam");
        Study study = Import(At("b.bed"));

        Assert.Equal(TraitKind.Quantitative, study.Traits[0].Kind);
        Assert.Equal(
            [0, 1, 2, 3],
            study.Families.SelectMany(family => family.Values[0]).Distinct().Order()
        );
    }

    [Theory]
    [InlineData("pg.pgen", "plink2 --pfile pg --max-alleles 2 --make-bed")]
    [InlineData("pg.pvar", "plink2 --pfile pg --max-alleles 2 --make-bed")]
    [InlineData("i.bcf", "bcftools view i.bcf")]
    public void A_binary_format_is_refused_with_the_command_that_converts_it(
        string name,
        string command
    ) => AssertRefused("NotText", command, At(name));

    [Fact]
    public void A_bcf_is_known_by_its_bytes_under_any_name()
    {
        Copy("i.bcf", "calls.vcf.gz");

        AssertRefused(
            "NotText",
            "bcftools view",
            Options with
            {
                MarkerPaths = [PathOf("calls.vcf.gz")],
            }
        );
    }

    [Fact]
    public void A_study_with_no_markers_names_the_genotypes_beside_it()
    {
        Study study = Import(At("pg.psam"));

        Assert.Equal((120, TraitKind.Affection), (study.Families.Count, study.Traits[0].Kind));
        Assert.Contains("pg.pgen. PLINK 2's .pgen is not read", Assert.Single(Warnings));

        Write("calls.vcf", "");
        Import("family.csv", "ID,Father,Mother,Sex\n1,0,0,1\n2,0,0,2\n3,1,2,1");
        AssertWarned("Give -MarkerPath calls.vcf.");
    }

    [Fact]
    public void A_stem_with_several_sets_says_which_was_read()
    {
        Import(At("i"));

        AssertWarned("i.ped: It was read, and not i.fam, i.tfam");
    }
}
