using LinkageSig.Inheritance;
using LinkageSig.Inheritance.Exact;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Inheritance.Exact;

public class WidePassesTests
{
    private const int Classes = 5;

    [Theory]
    [InlineData(3, 2, 6, 0.7, false)]
    [InlineData(3, 3, 2, 0.2, true)]
    [InlineData(5, 4, 3, 0.3, false)]
    public void Summaries_are_those_of_plain_passes(
        int left,
        int right,
        int alleles,
        double untyped,
        bool isNoisy
    )
    {
        RandomStream random = new(left + right);
        Pedigree pedigree = Shapes.Cousins(left, right);
        Study study = ModelSample.Of(
            random,
            [pedigree],
            ChromosomeKind.Autosome,
            alleles,
            isNoisy,
            untyped: untyped
        );
        ShapeGroup[] groups = Ibd.Source(study)
            .Group([new FamilyRole(0, [.. Enumerable.Repeat(1, pedigree.Count)])]);
        InheritanceSpace space = ExactProvider.SpaceOf(groups[0]);
        int[] classOf =
        [
            .. Enumerable.Range(0, space.Count).Select(v => int.PopCount(v) % Classes),
        ];
        float[] table = [.. classOf.Select(_ => (float)random.NextDouble())];
        Grid grid = new(1, [4, 20]);

        using MultipointResult result = new MultipointEngine(study, groups).Run(
            new Evidence(study.Families, grid) { WithInformation = true },
            [new MeanSummary(table, new VectorClasses(classOf, Classes))],
            Work.Default
        );

        ChainStops stops = new(study, grid);
        foreach ((int point, int stop) in stops.StopOfPoint.Index())
        {
            double[] posterior = PlainPosterior(study, groups[0], stops, stop);
            float[] rows = [.. result.Batches[0].At(point)];
            Assert.Equal(posterior.Zip(table, (p, value) => p * value).Sum(), rows[0], 1e-5);
            Assert.Equal(posterior.Where((_, v) => classOf[v] == 2).Sum(), rows[1 + 2], 1e-5);
            Assert.Equal(
                -posterior.Sum(p => p > 0 ? p * Math.Log2(p) : 0),
                result.Batches[0].Entropy(point)[0],
                1e-4
            );
        }
    }

    [Fact]
    public void Threads_share_one_family_and_give_the_same_bits()
    {
        Study study = MarkerSample.Of(
            new RandomStream(6),
            [Shapes.Cousins(5, 5)],
            [0, 3, 4, 9, 12],
            2,
            untyped: 0
        );
        Family family = study.Families[0];
        ShapeGroup[] groups = Ibd.Source(study)
            .Group([new FamilyRole(0, [.. Enumerable.Repeat(1, family.Pedigree.Count)])]);
        int vectors = ExactProvider.SpaceOf(groups[0]).Count;
        MeanSummary summary = new([
            .. Enumerable.Range(0, vectors).Select(v => (float)int.PopCount(v)),
        ]);
        float[] Run(int threads)
        {
            using MultipointResult result = new MultipointEngine(study, groups).Run(
                new Evidence(study.Families, new Grid(1, [1, 4, 11])),
                [summary],
                new Work { Threads = threads }
            );
            return result.Batches[0].Row(0, 0);
        }

        Assert.Equal(Run(1), Run(3));
    }

    [Fact]
    public unsafe void A_packed_emission_is_the_dense_one()
    {
        Study study = MarkerSample.Of(
            new RandomStream(2),
            [Shapes.Cousins(4, 4)],
            [0],
            2,
            untyped: 0.5
        );
        Family family = study.Families[0];
        InheritanceSpace space = new(new Descent(family.Pedigree));
        int[] people = [.. Enumerable.Range(0, family.Pedigree.Count)];
        var dense = new float[space.Count];
        new LocusEmission(space).Fill(
            study.Markers[0],
            family.Genotypes.At(0),
            people,
            dense,
            Work.Default
        );
        BlockEmission emitter = new(space);

        fixed (float* room = new float[BlockEmission.Room(space)])
        {
            emitter.Fill(study.Markers[0], family.Genotypes.At(0), people, room, Work.Default);
            BlockedValues unpacked = emitter.Pack()!.Unpack(room);

            Assert.Equal(dense, dense.Select((_, vector) => *unpacked.At(vector)));
        }
    }

    private static double[] PlainPosterior(Study study, ShapeGroup group, ChainStops stops, int at)
    {
        InheritanceSpace space = ExactProvider.SpaceOf(group);
        double[] forward = [.. Enumerable.Repeat(1.0, space.Count)];
        double[] backward = forward;
        for (int stop = 0; stop <= at; stop++)
        {
            forward = Observed(WideTransitionTests.Plain(space, forward, stops.Rates[stop]), stop);
        }

        for (int stop = stops.Markers.Length - 1; stop > at; stop--)
        {
            backward = WideTransitionTests.Plain(
                space,
                Observed(backward, stop),
                stops.Rates[stop]
            );
        }

        double total = forward.Zip(backward, (a, b) => a * b).Sum();
        return [.. forward.Zip(backward, (a, b) => a * b / total)];

        double[] Observed(double[] x, int stop)
        {
            if (stops.Markers[stop] is not (>= 0 and int marker))
            {
                return x;
            }

            var emission = new float[space.Count];
            ReadOnlySpan<uint> observed = study.Families[0].Genotypes.At(marker);
            new LocusEmission(space).Fill(
                study.Markers[marker],
                observed,
                group.Members[0].People,
                emission,
                Work.Default
            );
            return [.. x.Zip(emission, (a, b) => a * b)];
        }
    }
}
