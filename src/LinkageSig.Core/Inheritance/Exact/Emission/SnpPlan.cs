using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// The steps that turn allele frequencies, and each person's chances of their calls, into
/// P(calls | vector). One plan serves every locus with so many alleles, and threads share it.
/// </summary>
/// <remarks>
/// Memory begins with a register of ones, the tables of a meiosis, the frequencies, and then for
/// each person the chance given each ordered pair of alleles.
/// </remarks>
internal sealed class SnpPlan
{
    public const int Ones = 0;

    /// <summary>
    /// Five tables of [child's allele, parent's first, parent's second], with 1 where the child's is
    /// the one passed on: when that is the first, the second, and as each bit of the lane says.
    /// </summary>
    public const int Meioses = 1;
    public const int MeiosisSize = 8;
    public const int LaneBits = 3;
    public const int Frequencies = Meioses + (2 + LaneBits) * MeiosisSize;

    private static readonly ConditionalWeakTable<
        InheritanceSpace,
        ConcurrentDictionary<(int, ulong), SnpPlan>
    > Plans = [];

    private SnpPlan(ContractionPlan plan, int[]? answers) =>
        (Steps, Registers, Answers) = ([.. plan.Steps], plan.Registers, answers);

    public Contraction[] Steps { get; }

    public int Registers { get; }

    /// <summary>
    /// [vector]: where in memory its chance is left. Null when the last step writes them all.
    /// </summary>
    public int[]? Answers { get; }

    public static int ChancesOf(int person, int alleles) =>
        Frequencies + alleles + person * alleles * alleles;

    /// <summary>
    /// For two alleles. The vector's bits are variables that are never summed over, so that the
    /// last step has two small tables and a few terms for each vector.
    /// </summary>
    /// <param name="lanes">8 for as many families, or 1 when the lowest bits pick the lane.</param>
    public static SnpPlan AllAtOnce(InheritanceSpace space, int lanes) =>
        Plans
            .GetOrCreateValue(space)
            .GetOrAdd((-lanes, 0), _ => WithFreeBits(space, lanes == 1 ? LaneBits : 0));

    /// <summary>
    /// For more alleles, in small families. A vector fixes the two founder strands of each person,
    /// and the sum over their alleles seldom holds more than three at a time.
    /// </summary>
    /// <param name="typed">One bit for each person who has a call.</param>
    public static SnpPlan OneByOne(InheritanceSpace space, int alleles, ulong typed) =>
        Plans
            .GetOrCreateValue(space)
            .GetOrAdd((alleles, typed), _ => ByVector(space, alleles, typed));

    private static SnpPlan WithFreeBits(InheritanceSpace space, int laneBits)
    {
        // A slot that always copies another shares its variable. The bits come after the slots.
        int slots = space.Descent.SlotCount;
        var variables = new int[slots];
        List<Table> tables = [];
        for (int slot = 0; slot < slots; slot++)
        {
            int source = space.Descent.Source[slot];
            int bit = space.Descent.HasMeiosis[slot] ? space.BitOf(slot) : 0;
            variables[slot] = source == slot || bit != 0 ? slot : variables[source];
            if (source == slot)
            {
                tables.Add(Table.At(Frequencies, (slot, 1)));
            }
            else if (bit != 0)
            {
                int place = BitOperations.Log2((uint)bit);
                (int, int)[] axes = [(slot, 1), (variables[source], 2), (variables[source + 1], 4)];
                tables.Add(
                    place < laneBits
                        ? Table.At(Meioses + (2 + place) * MeiosisSize, axes)
                        : Table.At(Meioses, [.. axes, (slots + place, MeiosisSize)])
                );
            }
        }

        int people = space.Pedigree.Count;
        tables.AddRange(Enumerable.Range(0, people).Select(i => Chances(i, 2, variables)));
        ContractionPlan plan = new(
            [.. Enumerable.Repeat(2, slots + space.Bits)],
            ChancesOf(people, 2)
        );
        IEnumerable<(int, int)> bits = Enumerable
            .Range(laneBits, Math.Max(0, space.Bits - laneBits))
            .Select(place => (slots + place, 1 << place - laneBits));
        plan.Into(tables, Table.At(0, [.. bits]));
        return new SnpPlan(plan, null);
    }

    private static SnpPlan ByVector(InheritanceSpace space, int alleles, ulong typed)
    {
        int slots = space.Descent.SlotCount;
        int[] people = [.. Enumerable.Range(0, slots / 2).Where(i => (typed >> i & 1) != 0)];
        ContractionPlan plan = new(
            [.. Enumerable.Repeat(alleles, slots)],
            ChancesOf(slots / 2, alleles)
        );
        Dictionary<string, int> known = new() { [""] = Ones };
        var strands = new int[slots];
        var answers = new int[space.Count];
        for (int vector = 0; vector < answers.Length; vector++)
        {
            for (int slot = 0; slot < slots; slot++)
            {
                int source = space.Source(slot, vector);
                strands[slot] = source == slot ? slot : strands[source];
            }

            // Vectors that differ only in the names of the strands have one answer.
            List<int> carried = [.. people.SelectMany(i => strands[(2 * i)..(2 * i + 2)])];
            string sharing = string.Join(' ', carried.Select(strand => carried.IndexOf(strand)));
            if (!known.TryGetValue(sharing, out answers[vector]))
            {
                answers[vector] = known[sharing] = plan.Total([
                    .. carried.Distinct().Select(strand => Table.At(Frequencies, (strand, 1))),
                    .. people.Select(person => Chances(person, alleles, strands)),
                ]);
            }
        }

        return new SnpPlan(plan, answers);
    }

    /// <param name="variables">[slot].</param>
    private static Table Chances(int person, int alleles, int[] variables) =>
        Table.At(
            ChancesOf(person, alleles),
            (variables[2 * person], 1),
            (variables[2 * person + 1], alleles)
        );
}
