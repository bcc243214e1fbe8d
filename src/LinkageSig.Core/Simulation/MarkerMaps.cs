using System.Globalization;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Simulation;

/// <summary>The markers of a simulated study.</summary>
internal static class MarkerMaps
{
    public const int MaxMarkers = 1_000_000;

    /// <summary>The number of X in a simulated map.</summary>
    public const int X = 23;

    // Enough that a chance match between founders is rare once the study is read back from files,
    // and few enough for other programs.
    private const int UniqueAlleleCount = 250;

    /// <summary>Places from 0 cM on chromosomes 1, 2, ….</summary>
    public static (int Chromosome, double Position)[] Evenly(
        IReadOnlyList<double> lengths,
        double spacing
    ) =>
        lengths.Sum(length => length / spacing + 1) <= MaxMarkers
            ?
            [
                .. lengths.SelectMany(
                    (length, c) =>
                        Enumerable
                            .Range(0, (int)(length / spacing + 1e-9) + 1)
                            .Select(i => (c + 1, Math.Round(i * spacing, 9)))
                ),
            ]
            : throw new LinkageException(
                "InvalidDesign",
                $"A simulated study has at most {MaxMarkers:N0} markers. Give a larger -MarkerSpacing."
            );

    /// <summary>
    /// Markers with equally common alleles, or with weights drawn from 1 to 3 when a stream is
    /// given.
    /// </summary>
    public static Marker[] WithAlleles(
        IEnumerable<(int Chromosome, double Position)> places,
        int alleleCount,
        RandomStream? unequal = null
    )
    {
        string[] names =
        [
            .. Enumerable
                .Range(1, alleleCount)
                .Select(allele => allele.ToString(CultureInfo.InvariantCulture)),
        ];
        double[] equal = [.. names.Select(_ => 1.0 / alleleCount)];
        return Named(places, names, () =>
            unequal is null ? equal : UnequalFrequencies(alleleCount, unequal)
        );
    }

    /// <summary>Markers at which no two founder alleles of a family are alike.</summary>
    public static Marker[] FullyInformative(
        IEnumerable<(int Chromosome, double Position)> places,
        IReadOnlyList<FamilyTemplate> families
    )
    {
        int founders = families
            .Select(family => family.Pedigree)
            .Distinct()
            .Max(pedigree => pedigree.People.Count(person => person.IsFounder));
        UniqueAlleles names = new(Math.Max(UniqueAlleleCount, 2 * founders));
        double[] equal = [.. names.Select(_ => 1.0 / names.Count)];
        return Named(places, names, () => equal);
    }

    private static Marker[] Named(
        IEnumerable<(int Chromosome, double Position)> places,
        IReadOnlyList<string> alleles,
        Func<double[]> frequencies
    ) =>
        [
            .. places
                .Order()
                .Select(
                    (place, i) =>
                        new Marker(
                            $"m{i + 1}",
                            place.Chromosome,
                            place.Position,
                            alleles,
                            frequencies()
                        )
                        {
                            BasePair = BasePairAt(place.Position),
                        }
                ),
        ];

    /// <summary>A Mb to a cM, as in humans on average, as far as a VCF can count.</summary>
    private static int? BasePairAt(double position) =>
        position is >= 0 and < 2000 ? 1 + (int)Math.Round(1e6 * position) : null;

    private static double[] UnequalFrequencies(int alleleCount, RandomStream random)
    {
        double[] weights =
        [
            .. Enumerable.Range(0, alleleCount).Select(_ => 1 + 2 * random.NextDouble()),
        ];
        double total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }
}
