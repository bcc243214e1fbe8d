using System.Runtime.CompilerServices;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Receives a cube: the inheritance vectors in which each person makes any of their allowed
/// choices.
/// </summary>
internal interface ICubeSink
{
    /// <param name="allowed">
    /// [person]: one bit for each of <see cref="InheritanceSpace.Choices"/>.
    /// </param>
    /// <param name="weight">
    /// The product of the frequencies of the founder alleles that the cube needs.
    /// </param>
    /// <param name="powers">
    /// The same product as exponents, one byte for each of the first eight alleles.
    /// </param>
    void Add(ReadOnlySpan<byte> allowed, double weight, ulong powers);
}

/// <summary>
/// Finds P(genotypes | inheritance vector) at one marker, as a weighted sum of cubes. One thread
/// uses it at a time.
/// </summary>
/// <remarks>
/// It walks down the pedigree, and gives a founder's strand an allele only when a typed descendant
/// demands one. Choices that leave the descendants in the same position are taken together, so a
/// sibship of known parents needs no branching.
/// </remarks>
internal sealed class DescentSearch
{
    private const int MaxBranches = 8;
    private const int NoStrand = -1;

    private readonly int people;
    private readonly int[] order;
    private readonly int[][] relatives;

    // [person][2 × choice + side]: the slot inherited. Founders inherit from the constants after
    // the people's own slots.
    private readonly int[][] sources;

    private readonly Content[] slots;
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
        slots =
        [
            .. new Content[2 * people],
            .. Enumerable.Range(0, 2 * people).Select(Content.OfStrand),
        ];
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
            Assign(
                branch.PaternalStrand,
                branch.Paternal.Allele,
                ref branchWeight,
                ref branchPowers
            );
            Assign(
                branch.MaternalStrand,
                branch.Maternal.Allele,
                ref branchWeight,
                ref branchPowers
            );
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
        Content x = Content.OfAllele(genotypes[2 * person]);
        Content y = Content.OfAllele(genotypes[2 * person + 1]);
        bool isTyped = genotypes[2 * person] != 0;
        int count = 0;
        int[] from = sources[person];
        bool passesOn = hasTypedDescendant[person];
        for (int choice = 0; 2 * choice < from.Length; choice++)
        {
            Content a = Resolve(from[2 * choice]);
            Content b = Resolve(from[2 * choice + 1]);
            if (!isTyped)
            {
                Merge(found, ref count, new Branch(NoStrand, NoStrand, a, b), choice);
                continue;
            }

            for (int phase = x == y ? 1 : 0; phase < 2; phase++, (x, y) = (y, x))
            {
                if ((a.IsOpen || a == x) && (b.IsOpen || b == y) && (a != b || x == y))
                {
                    // What a person with no typed descendant inherits matters only where it fixes a
                    // founder's allele.
                    Branch branch = new(
                        a.Strand,
                        a == b ? NoStrand : b.Strand,
                        passesOn || a.IsOpen ? x : default,
                        passesOn || b.IsOpen ? y : default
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
    private Content Resolve(int slot)
    {
        Content content = slots[slot];
        return content.IsOpen && alleleOfStrand[content.Code] != 0
            ? Content.OfAllele(alleleOfStrand[content.Code])
            : content;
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

    /// <summary>
    /// What a slot holds: a known allele, or a founder strand whose allele is still open.
    /// </summary>
    /// <param name="Code">The strand, or minus the allele.</param>
    private readonly record struct Content(int Code)
    {
        public bool IsOpen => Code >= 0;

        public int Allele => -Code;

        public int Strand => Math.Max(Code, NoStrand);

        public static Content OfStrand(int strand) => new(strand);

        public static Content OfAllele(int allele) => new(-allele);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Equals(Content other) => Code == other.Code;

        public override int GetHashCode() => Code;
    }

    /// <summary>
    /// The founder strands that get an allele, if any, and what the person's slots then hold.
    /// </summary>
    private record struct Branch(
        int PaternalStrand,
        int MaternalStrand,
        Content Paternal,
        Content Maternal
    )
    {
        public byte Choices { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly bool HasSameEffect(Branch other) =>
            (
                (PaternalStrand ^ other.PaternalStrand)
                | (MaternalStrand ^ other.MaternalStrand)
                | (Paternal.Code ^ other.Paternal.Code)
                | (Maternal.Code ^ other.Maternal.Code)
            ) == 0;
    }
}
