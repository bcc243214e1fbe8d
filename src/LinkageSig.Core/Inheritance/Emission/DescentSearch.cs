using System.Runtime.CompilerServices;

namespace LinkageSig.Inheritance.Emission;

/// <summary>Receives a cube: the inheritance vectors in which each person makes any of their allowed choices.</summary>
internal interface ICubeSink
{
    /// <param name="allowed">[person]: one bit for each of <see cref="InheritanceSpace.Choices"/>.</param>
    /// <param name="weight">The product of the frequencies of the founder alleles that the cube needs.</param>
    /// <param name="powers">The same product as exponents, one byte for each of the first eight alleles.</param>
    void Add(ReadOnlySpan<byte> allowed, double weight, ulong powers);
}

/// <summary>Finds P(genotypes | inheritance vector) at one marker, as a weighted sum of cubes. One thread uses it at a time.</summary>
/// <remarks>
/// It walks down the pedigree, and gives a founder's strand an allele only when a typed descendant demands one. Choices
/// that leave the descendants in the same position are taken together, so a sibship of known parents needs no branching.
/// </remarks>
internal sealed class DescentSearch
{
    private const int MaxBranches = 8;

    private readonly int people;
    private readonly int[] order;
    private readonly int[][] relatives;

    // [person][2 × choice + side]: the slot inherited. Founders inherit from the constants after the people's own slots.
    private readonly int[][] sources;

    // [slot]: a founder strand's number, or minus the allele once that is known.
    private readonly int[] slots;
    private readonly int[] alleleOfStrand;
    private readonly bool[] hasTypedDescendant;
    private readonly byte[] allowed;
    private readonly int[] path;
    private readonly Branch[] branches;
    private int pathLength;
    private int visits;
    private int[] genotypes = [];
    private double[] frequencies = [];
    private ICubeSink sink = null!;
    private CancellationToken cancellation;

    public DescentSearch(InheritanceSpace space)
    {
        people = space.Pedigree.Count;
        order = space.DescentOrder();
        relatives =
        [
            .. space.Pedigree.People.Select(person =>
                person.IsLaterTwin ? [person.Twin]
                : person.IsFounder ? Array.Empty<int>()
                : [person.Father, person.Mother]
            ),
        ];
        sources =
        [
            .. Enumerable
                .Range(0, people)
                .Select(person =>
                    space
                        .Choices(person)
                        .SelectMany(choice =>
                            new[]
                            {
                                space.Source(2 * person, choice),
                                space.Source(2 * person + 1, choice),
                            }
                        )
                        .Select(slot => slot / 2 == person ? 2 * people + slot : slot)
                        .ToArray()
                ),
        ];
        slots = [.. new int[2 * people], .. Enumerable.Range(0, 2 * people)];
        alleleOfStrand = new int[2 * people];
        hasTypedDescendant = new bool[people];
        allowed = new byte[people];
        path = new int[people];
        branches = new Branch[MaxBranches * people];
    }

    /// <param name="alleles">Two for each person; 0 where missing.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(
        int[] alleles,
        double[] alleleFrequencies,
        ICubeSink cubes,
        CancellationToken stop
    )
    {
        (genotypes, frequencies, sink, cancellation) = (alleles, alleleFrequencies, cubes, stop);
        Array.Clear(hasTypedDescendant);
        Array.Clear(alleleOfStrand);
        for (int person = people - 1; person >= 0; person--)
        {
            allowed[person] = (byte)((1 << (sources[person].Length / 2)) - 1);
            foreach (int relative in relatives[person])
            {
                hasTypedDescendant[relative] |= Matters(person);
            }
        }

        pathLength = 0;
        foreach (int person in order)
        {
            if (Matters(person))
            {
                path[pathLength++] = person;
            }
        }

        Visit(0, 1, 0);
    }

    private bool Matters(int person) => genotypes[2 * person] != 0 || hasTypedDescendant[person];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int depth, double weight, ulong powers)
    {
        if (depth == pathLength)
        {
            sink.Add(allowed, weight, powers);
            return;
        }

        if ((++visits & 0xFFF) == 0)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        int person = path[depth];
        Span<Branch> found = branches.AsSpan(MaxBranches * depth, MaxBranches);
        foreach (ref readonly Branch branch in found[..FindBranches(person, found)])
        {
            double branchWeight = weight;
            ulong branchPowers = powers;
            Assign(branch.PaternalStrand, -branch.Paternal, ref branchWeight, ref branchPowers);
            Assign(branch.MaternalStrand, -branch.Maternal, ref branchWeight, ref branchPowers);
            (slots[2 * person], slots[2 * person + 1], allowed[person]) = (
                branch.Paternal,
                branch.Maternal,
                branch.Choices
            );
            Visit(depth + 1, branchWeight, branchPowers);
            Release(branch.PaternalStrand);
            Release(branch.MaternalStrand);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindBranches(int person, Span<Branch> found)
    {
        int x = -genotypes[2 * person],
            y = -genotypes[2 * person + 1],
            count = 0;
        int[] from = sources[person];
        bool passesOn = hasTypedDescendant[person];
        for (int choice = 0; 2 * choice < from.Length; choice++)
        {
            int a = Resolve(from[2 * choice]),
                b = Resolve(from[2 * choice + 1]);
            if (x == 0)
            {
                Merge(found, ref count, new Branch(-1, -1, a, b), choice);
                continue;
            }

            for (int phase = x == y ? 1 : 0; phase < 2; phase++, (x, y) = (y, x))
            {
                if ((a >= 0 || a == x) && (b >= 0 || b == y) && (a != b || x == y))
                {
                    // What a person with no typed descendant inherits matters only where it fixes a founder's allele.
                    Branch branch = new(
                        Math.Max(a, -1),
                        a == b ? -1 : Math.Max(b, -1),
                        passesOn || a >= 0 ? x : 0,
                        passesOn || b >= 0 ? y : 0
                    );
                    Merge(found, ref count, branch, choice);
                }
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Merge(Span<Branch> found, ref int count, Branch branch, int choice)
    {
        int i = 0;
        while (i < count && !found[i].HasSameEffect(branch))
        {
            i++;
        }

        if (i == count)
        {
            found[count++] = branch;
        }

        found[i].Choices |= (byte)(1 << choice);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Resolve(int slot)
    {
        int value = slots[slot];
        return value >= 0 && alleleOfStrand[value] != 0 ? -alleleOfStrand[value] : value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Assign(int strand, int allele, ref double weight, ref ulong powers)
    {
        if (strand >= 0)
        {
            alleleOfStrand[strand] = allele;
            weight *= frequencies[allele - 1];
            powers += 1UL << (8 * (allele - 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Release(int strand)
    {
        if (strand >= 0)
        {
            alleleOfStrand[strand] = 0;
        }
    }

    /// <summary>The founder strands that get an allele (or −1), and what the person's slots then hold.</summary>
    private record struct Branch(int PaternalStrand, int MaternalStrand, int Paternal, int Maternal)
    {
        public byte Choices { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly bool HasSameEffect(Branch other) =>
            (
                (PaternalStrand ^ other.PaternalStrand)
                | (MaternalStrand ^ other.MaternalStrand)
                | (Paternal ^ other.Paternal)
                | (Maternal ^ other.Maternal)
            ) == 0;
    }
}
