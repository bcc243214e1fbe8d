using System.Numerics;
using System.Runtime.CompilerServices;

namespace LinkageSig.Pedigrees;

/// <summary>Two people, with what the pedigree and their genotypes say of them.</summary>
internal sealed record JudgedPair(
    Specimen One,
    Specimen Other,
    Relation Relation,
    PairCounts Counts,
    RelatednessVerdict Verdict
)
{
    public double Kinship => PairJudge.Kinship(Counts, Relation);

    public bool Fails => Verdict > RelatednessVerdict.Inconclusive;

    public bool Has(Specimen person) => One == person || Other == person;

    public Specimen Besides(Specimen person) => One == person ? Other : One;
}

/// <summary>Compares the genotypes of a study's people with one another.</summary>
internal sealed class Relatedness
{
    private readonly Work work;
    private readonly PairJudge across;

    /// <param name="largestFamily">Those with more people are left out.</param>
    public Relatedness(Study study, Work work, int largestFamily = int.MaxValue)
    {
        this.work = work;
        Panel = new IdentityPanel(study);
        Family[] families =
        [
            .. study.Families.Where(family =>
                Panel.Count > 0 && family.Pedigree.Count <= largestFamily
            ),
        ];
        var calls = new SnpCalls[families.Length];
        work.For(families.Length, f => calls[f] = Panel.Gather(families[f]));

        // A person who is in several pieces of one pedigree is taken once.
        Families =
        [
            .. families
                .SelectMany((family, f) => SpecimensOf(family, calls[f]))
                .GroupBy(specimen => specimen.Family)
                .Select(members => members.DistinctBy(specimen => specimen.Index).ToArray()),
        ];
        People = [.. Families.SelectMany(members => members)];
        long within = Families.Sum(members => Pairs(members.Length));
        across = new PairJudge(Panel, Pairs(People.Length));
        var counted = new List<JudgedPair>[Families.Length];
        work.For(Families.Length, f =>
        {
            work.Progress("Comparing relatives", (double)f / Families.Length);
            counted[f] = Count(Families[f]);
        });
        Judge = new PairJudge(Panel, within);
        Judge = new PairJudge(Panel, within)
        {
            ErrorAllowance = Allowance(counted.SelectMany(pairs => pairs)),
        };
        WithinFamilies =
        [
            .. counted
                .SelectMany(pairs => pairs)
                .Select(pair => pair with { Verdict = Judge.Judge(pair.Counts, pair.Relation) }),
        ];
    }

    public IdentityPanel Panel { get; }

    public PairJudge Judge { get; }

    /// <summary>Those who are typed.</summary>
    public Specimen[][] Families { get; }

    public Specimen[] People { get; }

    public JudgedPair[] WithinFamilies { get; }

    /// <summary>The pairs from different families who are related after all.</summary>
    /// <param name="onlyIdentical">Which is far quicker.</param>
    public List<JudgedPair> AcrossFamilies(bool onlyIdentical)
    {
        var found = new List<JudgedPair>[People.Length];
        Glimpse[] glimpses = Array.ConvertAll(People, Glimpse.Of);
        work.For(People.Length, i =>
        {
            work.Progress("Comparing families", (double)i / People.Length);
            found[i] = [];
            int Next(int j) => onlyIdentical ? glimpses[i].NextAlike(glimpses, j + 1) : j + 1;
            for (int j = Next(i); j < People.Length; j = Next(j))
            {
                Specimen other = People[j];
                if (onlyIdentical && Differ(People[i], other) || other.Family == People[i].Family)
                {
                    continue;
                }

                (Relation relation, PairCounts counts) = (
                    Relation.Of(People[i], other),
                    PairCounts.Of(People[i], other)
                );
                RelatednessVerdict verdict = across.Judge(counts, relation);
                if (
                    verdict == RelatednessVerdict.Identical
                    || (verdict == RelatednessVerdict.Closer && !onlyIdentical)
                )
                {
                    found[i].Add(new JudgedPair(People[i], other, relation, counts, verdict));
                }
            }
        });
        return [.. found.SelectMany(pairs => pairs)];
    }

    private static long Pairs(int people) => (long)people * (people - 1) / 2;

    private static bool Differ(Specimen one, Specimen other) =>
        PairCounts.Of(one, other, Glimpse.Words) is var counts
        && counts.Distance > 4 + counts.Heterozygous / 4;

    private static IEnumerable<Specimen> SpecimensOf(Family family, SnpCalls calls) =>
        Enumerable
            .Range(0, calls.PersonCount)
            .Where(row => !calls.CarriesFirst(row).IsEmpty)
            .Select(row => new Specimen(
                family.Cluster,
                family.Origin?.Pedigree ?? family.Pedigree,
                family.Origin?.People[row] ?? row,
                calls,
                row
            ));

    private List<JudgedPair> Count(Specimen[] members)
    {
        List<JudgedPair> pairs = [];
        for (int i = 0; i < members.Length; i++)
        {
            work.ThrowIfCancelled();
            foreach (Specimen other in members.AsSpan(i + 1))
            {
                pairs.Add(
                    new JudgedPair(
                        members[i],
                        other,
                        Relation.Of(members[i], other),
                        PairCounts.Of(members[i], other),
                        default
                    )
                );
            }
        }

        return pairs;
    }

    /// <summary>Where most parents and children disagree a little, the cause is errors.</summary>
    private double Allowance(IEnumerable<JudgedPair> pairs)
    {
        const int Fewest = 4;
        const double Highest = 0.3;
        double[] ibd0 =
        [
            .. pairs
                .Where(pair => pair.Relation.IsParentAndChild && pair.Counts.Heterozygous > 0)
                .Select(pair => Judge.Ibd0(pair.Counts, pair.Relation))
                .Order(),
        ];
        double usual = ibd0.Length < Fewest ? 0 : ibd0[ibd0.Length / 4];
        return Math.Clamp(1.5 * usual, Judge.ErrorAllowance, Highest);
    }

    /// <summary>
    /// The start of a person's panel: enough to pass over nearly every pair that is not one sample
    /// twice.
    /// </summary>
    private readonly record struct Glimpse(
        ulong First0,
        ulong Second0,
        ulong First1,
        ulong Second1,
        int Heterozygous
    )
    {
        public const int Words = 2;

        public static Glimpse Of(Specimen person)
        {
            (ulong a, ulong b) = (person.First[0], person.Second[0]);
            (ulong c, ulong d) =
                person.First.Length > 1 ? (person.First[1], person.Second[1]) : default;
            return new Glimpse(
                a,
                b,
                c,
                d,
                BitOperations.PopCount(a & b) + BitOperations.PopCount(c & d)
            );
        }

        /// <summary>The first, from a place on, that <see cref="Differ"/> might not rule out.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int NextAlike(Glimpse[] all, int from)
        {
            Glimpse own = this;
            for (; from < all.Length; from++)
            {
                ref readonly Glimpse other = ref all[from];
                int unlike =
                    Unlike(own.First0, own.Second0, other.First0, other.Second0)
                    + Unlike(own.First1, own.Second1, other.First1, other.Second1);
                if (4 * (unlike - 4) <= own.Heterozygous + other.Heterozygous)
                {
                    break;
                }
            }

            return from;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int Unlike(ulong a1, ulong a2, ulong b1, ulong b2) =>
            BitOperations.PopCount((a1 ^ b1 | a2 ^ b2) & (a1 | a2) & (b1 | b2));
    }
}
