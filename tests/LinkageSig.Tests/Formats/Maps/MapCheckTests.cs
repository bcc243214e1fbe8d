using System.Globalization;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public sealed class MapCheckTests() : CaseFolder("merlin")
{
    private const string Reference = "Chr,BP,cM\n1,1000000,0\n1,51000000,100";

    [Theory]
    [InlineData("mb.csv", new double[] { 10, 30, 50 })]
    [InlineData("sexes.csv", new double[] { 0, 20, 40 })]
    public void A_header_chooses_the_column(string name, double[] expected) =>
        Assert.Equal(expected, Positions(Import(At("m.ped") with { MapPaths = [PathOf(name)] })));

    [Fact]
    public void Kosambi_in_a_header_is_converted()
    {
        double[] positions = Positions(
            Import(At("m.ped") with { MapPaths = [PathOf("kosambi.csv")] })
        );

        Assert.Equal(Math.Tanh(2 * 0.2) / 2, Haldane.RecombinationFraction(positions[1]), 10);
    }

    [Theory]
    [InlineData("SNP Name;Chr;Position;deCODE (cM)\nm1;1;5.000.000;5\nm2;1;16.000.000;17,5")]
    [InlineData("chr,marker,cM_F,cM_M\n1,m1,6,4\n1,m2,25,10")]
    [InlineData("Marker\tChr\tKosambi_cM\tHaldane_cM\nm1\t1\t4\t5\nm2\t1\t14\t17.5")]
    [InlineData("Chr,Marker,Distance_cM,Position\n1,m1,0,5\n1,m2,12.5,17.5\nTotal,,12.5,")]
    [InlineData("Chr,Marker,Genetic distance (Morgans)\n1,m1,0.05\n1,m2,0.175")]
    [InlineData("\"\",\"chr\",\"pos\"\n\"m1\",1,5\n\"m2\",1,17.5")]
    [InlineData("Marker positions in cM of spring\n1 m1 5\n1 m2 17.5")]
    public void A_header_is_understood_by_its_words(string map)
    {
        Write("s.map", map);

        Assert.Equal([5, 17.5], Positions(Import()));
    }

    [Theory]
    [InlineData("Chr,Marker,Karte\n1,m1,5\n1,m2,17.5", "line 1: The header is not understood")]
    [InlineData("Chr Marker Marshfield\n1 m1 5\n1 m2 17.5", "The header is not understood")]
    [InlineData("V1\tV2\tV3\n1\tm1\t5\n1\tm2\t17.5", "The header is not understood")]
    [InlineData("Chr,Marker,Distance\n1,m0,9\n1,m1,5\n1,m2,17.5", "gaps between markers")]
    public void A_header_is_otherwise_refused(string map, string phrase)
    {
        Write("s.map", map);

        AssertRefused("InvalidMap", phrase);
    }

    [Theory]
    [InlineData("Chr,Marker,Mb\n1,m1,3.5\n1,m2,9.75")]
    [InlineData("Chr,Marker,Position_kb\n1,m1,3500\n1,m2,9750")]
    [InlineData("Chr,Marker,BP\n1,m1,\"3,500,000\"\n1,m2,\"9,750,000\"")]
    [InlineData("1 m1 3500000 A G\n1 m2 9750000 C T")]
    public void A_genetic_map_takes_physical_positions_in_any_unit(string map)
    {
        Write("s.map", map);

        Assert.Equal(
            [5, 17.5],
            Positions(Import(Options with { GeneticMapPaths = [Write("r.csv", Reference)] }))
        );
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Centimorgans_are_never_taken_for_base_pairs()
    {
        AssertRefused(
            "MapUnit",
            "this map has none",
            Options with
            {
                GeneticMapPaths = [Write("r.csv", Reference)],
            }
        );
        AssertRefused("MapUnit", "this map has none", Options with { MapUnit = MapUnit.BasePair });
    }

    [Theory]
    [InlineData("1 a 0.00 1000000\n1 b 1.00 51000000", "in Morgans")]
    [InlineData("1 a 2 2000000\n1 z 0 20000000\n1 b 100 51000000", "dummy position")]
    public void A_genetic_map_passes_the_same_checks(string reference, string phrase)
    {
        Write("s.map", "1 m1 0 3500000\n1 m2 0 31000000");

        Assert.Equal(
            [5, 60],
            Positions(Import(Options with { GeneticMapPaths = [Write("r.map", reference)] }))
        );
        AssertWarned(phrase);
    }

    [Fact]
    public void A_genetic_map_that_is_flat_is_refused_and_one_that_is_partial_is_named()
    {
        Write("s.map", "1 m1 0 3500000\n1 m2 0 90000000");

        AssertRefused(
            "InvalidGeneticMap",
            "Every point",
            Options with
            {
                GeneticMapPaths = [PathOf("s.map")],
            }
        );
        Import(Options with { GeneticMapPaths = [Write("r.csv", Reference)] });
        AssertWarned("1 marker lies over 10 Mb past the genetic map");
        Write("s.map", "1 m1 0 3500000\n2 m2 0 9000000");
        Import(Options with { GeneticMapPaths = [PathOf("r.csv")] });
        AssertWarned("The genetic map lacks chromosome 2");
    }

    [Fact]
    public void A_dummy_base_pair_is_not_interpolated()
    {
        Write("s.map", "1 m1 0 3500000\n1 m2 0 0");

        Assert.Equal(
            [5],
            Positions(Import(Options with { GeneticMapPaths = [Write("r.csv", Reference)] }))
        );
        AssertWarned("m2 has no position");
    }

    [Theory]
    [InlineData("0 10 20 30", "1 11 21 31", "0 10 20 30", null)]
    [InlineData("0 0 5 15", "1 2 7 17", "0 0 5 15", null)]
    [InlineData("0 0 50 60", "10 30 50 60", "10 30 50 60", "dummy")]
    [InlineData("0 41 50 60", "40 41 50 60", "40 41 50 60", "dummy")]
    [InlineData("10 -9 30 0", "10 20 30 40", "10 20 30 40", "dummy")]
    [InlineData("10 50 30 40", "10 20 30 40", "10 30 40 50", "disagree on the order")]
    [InlineData("10 0 30 0", null, "10 30", "taken for unknown")]
    [InlineData("30 0 10 20", null, "0 10 20 30", null)]
    public void Zeros_and_order_are_held_against_the_base_pairs_or_the_files_order(
        string centimorgans,
        string? megabases,
        string expected,
        string? phrase
    )
    {
        string[] physical = megabases?.Split(' ') ?? [];
        Study study = WithMap(
            centimorgans
                .Split(' ')
                .Select((place, i) => physical.Length == 0 ? place : $"{place} {physical[i]}000000")
        );

        Assert.Equal(expected, string.Join(' ', Positions(study)));
        Assert.Equal(
            phrase is null ? 0 : 1,
            Warnings.Count(warning => warning.Contains("On chromosome 1"))
        );
        Assert.True(phrase is null || Warnings.Exists(warning => warning.Contains(phrase)));
    }

    [Theory]
    [InlineData("10 12 8,20 0 16,30 36 24,40 48 32", "dummy female position")]
    [InlineData("10 12 8,20 24 26,30 36 24,40 48 32", "the male map has marker")]
    [InlineData("10 .12 .08,20 .24 .16,30 .36 .24,40 .48 .32", "0.3 cM long on average")]
    [InlineData("10 12 0,20 24 0,30 36 0,40 48 0", "male map has every marker at one position")]
    public void Each_sexs_map_passes_the_same_checks(string rows, string phrase)
    {
        Study study = WithMap(rows.Split(','));

        Assert.Equal([10, 20, 30, 40], Positions(study));
        AssertWarned(phrase);
        Assert.Equal(
            phrase.Contains("dummy") ? new BySex(24, 16) : new BySex(20, 20),
            study.ModelOf(1).Locate(20)
        );
    }

    [Fact]
    public void Genotypes_contradict_a_map_that_has_all_markers_at_one_position()
    {
        Import(At("equal.ped"));

        AssertWarned("equal.map: The genotypes contradict the map on chromosome 1");
    }

    [Fact]
    public void Genotypes_fit_their_true_map()
    {
        Write("equal.map", string.Concat(Enumerable.Range(0, 51).Select(i => $"1 m{i} {2 * i}\n")));
        Import(At("equal.ped"));

        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(1, 100, "closer than it says")]
    [InlineData(20, 1, "not in the order")]
    public void Genotypes_contradict_a_map_that_is_stretched_or_shuffled(
        int step,
        double stretch,
        string phrase
    )
    {
        string Position(int i) =>
            (stretch * 2 * (i * step % 51)).ToString(CultureInfo.InvariantCulture);
        Write(
            "equal.map",
            string.Concat(Enumerable.Range(0, 51).Select(i => $"1 m{i} {Position(i)}\n"))
        );
        Write(
            "equal.ped",
            Read("equal.ped")
                + Read("equal.ped").Replace('F', 'G')
                + Read("equal.ped").Replace('F', 'H')
        );
        Import(At("equal.ped") with { MapUnit = MapUnit.Centimorgan });

        AssertWarned(phrase);
    }

    /// <summary>A trio, typed at a marker for each row of positions.</summary>
    private Study WithMap(IEnumerable<string> rows)
    {
        string[] all = [.. rows];
        string genotypes = string.Concat(all.Select(_ => " 1/2"));
        Write("s.map", string.Concat(all.Select((row, i) => $"1 m{i} {row}\n")));
        Write("s.dat", string.Concat(all.Select((_, i) => $"M m{i}\n")));
        return Import("s.ped", $"A 1 0 0 1{genotypes}\nA 2 0 0 2{genotypes}\nA 3 1 2 1{genotypes}");
    }
}
