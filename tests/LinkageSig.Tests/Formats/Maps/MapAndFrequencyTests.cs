using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public sealed class MapAndFrequencyTests : StudyFolder
{
    [Theory]
    [InlineData("1 m1 5000000\n1 m2 17500000", "looks like base pairs")]
    [InlineData("1 m1 0 5000000\n1 m2 0 17500000", "Every marker of chromosome 1 is at 0 cM")]
    public void A_physical_map_is_refused_until_its_unit_is_given(string map, string phrase)
    {
        Write("s.map", map);

        AssertRefused("MapUnit", phrase);
        Assert.Equal([5, 17.5], Positions(Options with { MapUnit = MapUnit.BasePair }));
        string reference = Write(
            "map_chr1.txt",
            "position COMBINED_rate(cM/Mb) Genetic_Map(cM)\n1000000 2 0\n6000000 0.5 10\n"
                + "16000000 0 15"
        );
        Assert.Equal([8, 16.5], Positions(Options with { GeneticMapPaths = [reference] }));
    }

    [Fact]
    public void A_map_in_morgans_is_refused_or_recognised_by_its_base_pairs()
    {
        Write("s.map", "1 m1 0.05\n1 m2 0.175\n2 m3 0.1\n2 m4 1.3");
        AssertRefused("MapUnit", "-MapUnit Morgan");
        Assert.Equal([5, 17.5], Positions(Options with { MapUnit = MapUnit.Morgan }));
        Assert.Equal([0.05, 0.175], Positions(Options with { MapUnit = MapUnit.Centimorgan }));

        Write("s.map", "1 m1 0.05 5000000\n1 m2 0.175 16000000");
        Assert.Equal([5, 17.5], Positions(Options));
    }

    [Fact]
    public void A_solar_map_is_kosambi_and_keeps_its_recombination_fractions()
    {
        Write("s.map", "1\nm1 5\nm2 17.5");
        double[] positions = Positions(Options);

        Assert.Equal(5, positions[0]);
        Assert.Equal(
            Math.Tanh(2 * 0.125) / 2,
            Haldane.RecombinationFraction(positions[1] - positions[0]),
            10
        );
        AssertWarned("Kosambi");
        Assert.Equal([5, 17.5], Positions(Options with { MapFunction = MapFunction.Haldane }));
    }

    [Theory]
    [InlineData("1 m1 5\nX m2 9", true)]
    [InlineData("1 m1 5\nchrY m2 9", false)]
    [InlineData("1 m1 5\n23 m2 9", true)]
    [InlineData("1 m1 5\n24 m2 9", true)]
    [InlineData("1 m1 5\n23 other 1\n24 m2 9", false)]
    [InlineData("1 m1 5 100\n25 m2 9 100", false)]
    [InlineData("1 m1 5 100\n0 m2 0 0", false)]
    [InlineData("1 m1 5\n1 m2 NA", false)]
    [InlineData("1 m1 5", false)]
    public void Only_mapped_markers_of_autosomes_and_x_are_kept(string map, bool isKept)
    {
        Write("s.map", map);

        Assert.Equal(isKept ? 2 : 1, Import().Markers.Count);
        Assert.Equal(
            isKept ? 0 : 1,
            Warnings.Count(warning => warning.Contains("skipped", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Hemizygous_males_give_away_an_x_chromosome_numbered_24()
    {
        Write("s.map", "1 m1 5\n24 m2 9");
        Write(
            "s.ped",
            string.Concat(
                Enumerable
                    .Range(0, 20)
                    .Select(i =>
                        $"F{i} 1 0 0 1 1 x 1/2 1/1\nF{i} 2 0 0 2 1 x 1/2 1/2\n"
                        + $"F{i} 3 1 2 1 2 x 1/2 2/2\n"
                    )
            )
        );

        Assert.True(Import().IsX(23));
        AssertWarned("taken for X");
        Assert.Empty(Import(Options with { AutosomeCount = 29 }).Models);
    }

    [Fact]
    public void A_sex_specific_map_gives_its_averaged_column()
    {
        Write("s.map", "1 m1 5 6 4\n1 m2 17.5 25 10");

        Assert.Equal([5, 17.5], Positions(Options));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_marker_with_two_positions_or_no_map_is_refused()
    {
        Write("s.map", Map + "2 m1 5");
        AssertRefused(
            "DuplicateMarker",
            "s.map, line 4: Marker m1 has another position at s.map, line 2"
        );
        File.Delete(PathOf("s.map"));
        AssertRefused("NoMap", "-MapPath");
    }

    [Theory]
    [InlineData("M m1\nF 0.1 0.2\nF 0.3 0.4\nM m2\nA 2 0.75\nA 1 0.25", null)]
    [InlineData("m1 1 0.1 2 0.2 3 0.3 4 0.4\nm2 1 0.25 2 0.75", null)]
    [InlineData("M m1\nF 10 20 30 40\nM m2\nF 0.25 0.75 0", "sum to 100")]
    public void Frequencies_come_from_the_file(string text, string? warning)
    {
        Write("s.freq", text);
        Study study = Import();

        Assert.Equal(
            [0.1, 0.2, 0.3, 0.4, 0.25, 0.75],
            study
                .Markers.SelectMany(marker => marker.Frequencies)
                .Select(value => Math.Round(value, 12))
        );
        Assert.Equal(warning is null ? 0 : 1, Warnings.Count);
        Assert.All(Warnings, said => Assert.Contains(warning!, said, StringComparison.Ordinal));
    }

    [Fact]
    public void Plinks_frequency_report_gives_both_alleles()
    {
        Study study = Import(
            Options with
            {
                FrequencyPaths =
                [
                    Write("s.frq", " CHR SNP A1 A2 MAF NCHROBS\n 1 m1 0 0 NA 0\n 1 m2 2 1 0.25 14"),
                ],
            }
        );

        Assert.Equal([0.75, 0.25], study.Markers[1].Frequencies);
        AssertWarned("Marker m1 has no frequencies");
    }

    [Fact]
    public void What_the_frequency_file_lacks_is_counted()
    {
        Write("s.freq", "M m1\nF 0.25 0.25 0.5");
        Study study = Import();

        Assert.Equal(1 / 8.0, study.Markers[0].Frequencies[3], 12);
        Assert.Equal([0.5, 0.5], study.Markers[1].Frequencies);
        AssertWarned("Allele 4 of marker m1 has no frequency");
        AssertWarned("Marker m2 has no frequencies");
    }

    [Fact]
    public void An_empty_frequency_file_is_named()
    {
        Write("s.freq", "");

        Assert.Equal([0.5, 0.5], Import().Markers[1].Frequencies);
        AssertWarned("s.freq: The file is empty");
    }

    [Fact]
    public void Dense_snps_with_untyped_parents_are_flagged_and_thinned_to_the_most_informative()
    {
        int[] markers = [.. Enumerable.Range(0, 8)];
        Write("s.dat", string.Concat(markers.Select(i => $"M m{i}\n")));
        Write("s.map", string.Concat(markers.Select(i => $"1 m{i} 10.{i}\n")));
        Write(
            "s.freq",
            string.Concat(
                markers.Select(i =>
                    $"M m{i}\nF {(i == 1 ? "0.5 0.5" : i == 7 ? "0.4 0.6" : "0.1 0.9")}\n"
                )
            )
        );
        string genotypes = string.Concat(markers.Select(i => i == 7 ? " 2/2" : " 1/2"));
        Import("s.ped", $"A 3 1 2 1{genotypes}\nA 4 1 2 1{genotypes}");
        Import(Options with { AllMarkers = true });
        AssertWarned("Without -AllMarkers");

        Study thinned = Import(Options with { MinimumSpacing = 0.5 });

        Assert.Equal(["m1", "m7"], thinned.Markers.Select(marker => marker.Name));
        Assert.Equal([0, 0, 0, 0, 2, 2, 2, 2], thinned.Families[0].AllelesAt(1).ToArray());
        Assert.DoesNotContain(thinned.Problems, problem => problem.Kind == "DenseMarkers");
    }

    private double[] Positions(ImportOptions options) =>
        [.. Import(options).Markers.Select(marker => marker.Position)];
}
