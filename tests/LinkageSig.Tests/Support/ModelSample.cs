using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Simulation;

namespace LinkageSig.Tests;

/// <summary>Random studies on each kind of chromosome, with exact or unreliable markers.</summary>
internal static class ModelSample
{
    public static readonly double[] Positions = [0, 4, 11.5, 30];

    public static ChromosomeModel Model(ChromosomeKind kind) =>
        kind switch
        {
            ChromosomeKind.X => ChromosomeModel.X,
            ChromosomeKind.Autosome => ChromosomeModel.Autosome,
            _ => ChromosomeModel.WithTwoMaps(
                Positions,
                [new(0, 0), new(7, 1), new(9, 14), new(44, 16)]
            ),
        };

    public static Study Of(
        RandomStream random,
        IEnumerable<Pedigree> pedigrees,
        ChromosomeKind kind,
        int alleles = 3,
        bool isNoisy = false,
        double[]? positions = null,
        double untyped = 0.3
    )
    {
        Study plain = MarkerSample.Of(random, pedigrees, positions ?? Positions, alleles, untyped);
        Marker[] markers =
        [
            .. plain.Markers.Select(marker => isNoisy ? new NoisyMarker(marker) : marker),
        ];
        Study study = new(plain.Families, markers, plain.Traits)
        {
            Models = new Dictionary<int, ChromosomeModel> { [1] = Model(kind) },
        };
        GeneDropper dropper = new(study);
        Family[] families = dropper.CopyFamilies();
        dropper.Drop(1, random.Next(1000), 0, families);
        return study with { Families = families };
    }

    /// <summary>One call in ten shows two alleles drawn evenly, whatever the truth.</summary>
    private sealed record NoisyMarker : Marker
    {
        private const double Noise = 0.1;

        public NoisyMarker(Marker marker)
            : base(marker) { }

        public override bool IsExact => false;

        public override double Likelihood(uint observed, int first, int second)
        {
            double orders = GenotypeCode.First(observed) == GenotypeCode.Second(observed) ? 1 : 2;
            double byChance =
                observed == GenotypeCode.Missing ? 1 : orders / Math.Pow(Frequencies.Length, 2);
            return (1 - Noise) * base.Likelihood(observed, first, second) + Noise * byChance;
        }

        public override uint Observe(int first, int second, uint pattern, ulong randomBits)
        {
            RandomStream random = new((long)randomBits);
            int Any() => 1 + random.Next(Frequencies.Length);
            return random.NextDouble() < Noise
                ? base.Observe(Any(), Any(), pattern, 0)
                : base.Observe(first, second, pattern, 0);
        }
    }
}
