using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using MathNet.Numerics;

namespace LinkageSig.Significance.Resampling;

/// <summary>
/// The sets of a study's families among which IBD may be permuted: the same pedigree, with the same
/// people analysed, and with the same sexes when X is scanned.
/// </summary>
/// <remarks>
/// The pieces of a split pedigree are dependent, so they move together, and only to a pedigree that
/// was cut in the same way.
/// </remarks>
internal sealed class ExchangeableFamilies
{
    // With fewer, no p-value could reach 0.05.
    private const int FewestPermutations = 20;

    // [set][pedigree][piece]: a family's index.
    private readonly int[][][] sets;
    private readonly int familyCount;

    /// <param name="plans">Of one study.</param>
    public ExchangeableFamilies(IReadOnlyList<ScanPlan> plans)
    {
        IReadOnlyList<Family> families = plans[0].Study.Families;
        int[][] Analysed(int family) =>
            [.. plans.Select(plan => plan.IbdRequest?.People[family] ?? [])];
        ChromosomeKind strictest = plans.Max(plan => plan.Grids.Max(plan.KindOf));
        string Signature(int family) =>
            string.Join(
                '|',
                strictest.Shape(families[family].Pedigree),
                families[family].Origin is { } origin ? strictest.Shape(origin.Pedigree) : null,
                string.Join(',', families[family].Origin?.People ?? []),
                string.Join(';', Analysed(family).Select(people => string.Join(',', people)))
            );

        familyCount = families.Count;
        sets =
        [
            .. Enumerable
                .Range(0, familyCount)
                .Where(family => Analysed(family).Any(people => people.Length > 0))
                .GroupBy(family => families[family].Cluster)
                .GroupBy(
                    pieces => string.Join('/', pieces.Select(Signature)),
                    pieces => pieces.ToArray()
                )
                .Select(set => set.ToArray()),
        ];
        Fixed = [.. sets.Where(set => set.Length == 1).Select(set => families[set[0][0]].Cluster)];
    }

    /// <summary>The pedigrees that have no like, and so keep their own IBD.</summary>
    public IReadOnlyList<string> Fixed { get; }

    public double FixedShare => (double)Fixed.Count / Math.Max(1, sets.Sum(set => set.Length));

    /// <summary>The number of different permutations, which may be +∞.</summary>
    public double PermutationCount =>
        Math.Round(Math.Exp(sets.Sum(set => SpecialFunctions.FactorialLn(set.Length))));

    public bool CanPermute => PermutationCount >= FewestPermutations;

    /// <summary>By study.</summary>
    public static Dictionary<Study, ExchangeableFamilies> Of(IEnumerable<ScanSelection> scans) =>
        scans
            .Select(scan => scan.Scan.Plan)
            .Distinct()
            .GroupBy(plan => plan.Study)
            .ToDictionary(plans => plans.Key, plans => new ExchangeableFamilies([.. plans]));

    /// <summary>[family]: the family whose IBD it takes.</summary>
    public int[] Draw(RandomStream random)
    {
        int[] donors = [.. Enumerable.Range(0, familyCount)];
        foreach (int[][] set in sets)
        {
            int[][] shuffled = [.. set];
            random.Shuffle<int[]>(shuffled);
            for (int pedigree = 0; pedigree < set.Length; pedigree++)
            {
                for (int piece = 0; piece < set[pedigree].Length; piece++)
                {
                    donors[set[pedigree][piece]] = shuffled[pedigree][piece];
                }
            }
        }

        return donors;
    }
}
