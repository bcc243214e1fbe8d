using System.Numerics;
using System.Runtime.CompilerServices;

namespace LinkageSig.Pedigrees;

/// <summary>A couple and their children. A monozygotic set appears as its first twin.</summary>
internal sealed record Mating(int Father, int Mother, int[] Children);

/// <summary>
/// Decides whether one marker's genotypes can be inherited through a pedigree. Threads may share
/// one.
/// </summary>
/// <remarks>
/// It never rejects possible genotypes, and passes impossible ones only beyond the bounds of
/// <see cref="GenotypeElimination"/>.
/// </remarks>
internal sealed class MendelianCheck
{
    private readonly Mating[] matings;
    private readonly int[] firstTwin;
    private readonly int[] twins;

    // People in more than one mating. When all of them are typed, the matings can be judged one at
    // a time.
    private readonly int[] links;

    // With these people's genotypes fixed, the pedigree has no loop.
    private readonly int[] loopBreakers;

    // [person], on X alone.
    private readonly bool[]? isMale;

    /// <param name="kind">On X, a typed male must be homozygous, and there is no screen.</param>
    public MendelianCheck(Pedigree pedigree, ChromosomeKind kind = ChromosomeKind.Autosome)
    {
        isMale =
            kind == ChromosomeKind.X
                ? [.. pedigree.People.Select(person => kind.IsHemizygous(person))]
                : null;
        Dictionary<long, List<int>> sibships = [];
        List<int> laterTwins = [];
        firstTwin = new int[pedigree.Count];
        for (int i = 0; i < pedigree.Count; i++)
        {
            firstTwin[i] = pedigree.FirstTwin(i);
            if (pedigree[i].IsLaterTwin)
            {
                laterTwins.Add(i);
            }
            else if (!pedigree[i].IsFounder)
            {
                long couple =
                    (long)firstTwin[pedigree[i].Father] << 32 | (uint)firstTwin[pedigree[i].Mother];
                (
                    sibships.TryGetValue(couple, out List<int>? sibs) ? sibs : sibships[couple] = []
                ).Add(i);
            }
        }

        twins = [.. laterTwins];
        matings =
        [
            .. sibships.Values.Select(sibs => new Mating(
                firstTwin[pedigree[sibs[0]].Father],
                firstTwin[pedigree[sibs[0]].Mother],
                [.. sibs]
            )),
        ];
        (links, loopBreakers) = FindLinks(matings, pedigree.Count);
    }

    /// <summary>
    /// Marks the markers of a block that need <see cref="FindConflict"/>, or that have a genotype
    /// with one allele. The rest are sound.
    /// </summary>
    /// <param name="block">
    /// [person × width + marker]: a genotype's two alleles as one value.
    /// </param>
    /// <param name="doubtful">Not 0 where marked. Its length is a multiple of the vector's.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Screen(ReadOnlySpan<uint> block, int width, Span<uint> doubtful)
    {
        for (int marker = 0; marker < doubtful.Length; marker += Vector<uint>.Count)
        {
            ReadOnlySpan<uint> lanes = block[marker..];
            Vector<uint> doubt = twins.Length > 0 ? Vector<uint>.AllBitsSet : Vector<uint>.Zero;
            for (int person = 0; person < firstTwin.Length; person++)
            {
                GenotypeLanes genotypes = new(lanes[(person * width)..]);
                doubt |= genotypes.Missing ^ Vector.Equals(genotypes.Second, Vector<uint>.Zero);
            }

            foreach (int link in links)
            {
                doubt |= new GenotypeLanes(lanes[(link * width)..]).Missing;
            }

            foreach (Mating mating in matings)
            {
                GenotypeLanes father = new(lanes[(mating.Father * width)..]),
                    mother = new(lanes[(mating.Mother * width)..]);
                Vector<uint> highest = Vector<uint>.Zero;
                foreach (int index in mating.Children)
                {
                    GenotypeLanes child = new(lanes[(index * width)..]);
                    doubt |= ~(
                        child.Missing
                        | (father.CanGive(child.First) & mother.CanGive(child.Second))
                        | (father.CanGive(child.Second) & mother.CanGive(child.First))
                    );
                    highest = Vector.Max(highest, Vector.Max(child.First, child.Second));
                }

                // An untyped parent can supply any two children, and any number who carry only
                // alleles 1 and 2.
                if (mating.Children.Length > 2)
                {
                    doubt |=
                        (father.Missing | mother.Missing)
                        & Vector.GreaterThan(highest, new Vector<uint>(2));
                }
            }

            doubt.CopyTo(doubtful[marker..]);
        }
    }

    /// <summary>
    /// Someone near whom the genotypes are impossible, or <see cref="Person.Nobody"/>.
    /// </summary>
    /// <param name="alleles">Two for each person, both 0 where missing.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FindConflict(ReadOnlySpan<ushort> alleles)
    {
        return twins.Length == 0 ? FindConflictInMatings(alleles) : FindConflictWithTwins(alleles);
    }

    private static (int[] Links, int[] LoopBreakers) FindLinks(Mating[] matings, int people)
    {
        List<int> links = [],
            breakers = [];
        DisjointSets joined = new(people + matings.Length);
        var roles = new int[people];
        for (int i = 0; i < matings.Length; i++)
        {
            int[] members = [matings[i].Father, matings[i].Mother, .. matings[i].Children];
            foreach (int person in members)
            {
                if (++roles[person] == 2)
                {
                    links.Add(person);
                }

                if (!joined.Join(person, people + i))
                {
                    breakers.Add(person);
                }
            }
        }

        return ([.. links], [.. breakers]);
    }

    private int FindConflictWithTwins(ReadOnlySpan<ushort> alleles)
    {
        ushort[] merged = [.. alleles];
        foreach (int later in twins)
        {
            int first = firstTwin[later];
            (ushort a, ushort b) = (alleles[2 * later], alleles[2 * later + 1]);
            (ushort c, ushort d) = (merged[2 * first], merged[2 * first + 1]);
            if (c == 0)
            {
                (merged[2 * first], merged[2 * first + 1]) = (a, b);
            }
            else if (a != 0 && (a, b) != (c, d) && (a, b) != (d, c))
            {
                return later;
            }
        }

        return FindConflictInMatings(merged);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FindConflictInMatings(ReadOnlySpan<ushort> alleles)
    {
        foreach (Mating mating in matings)
        {
            int f1 = alleles[2 * mating.Father],
                f2 = alleles[2 * mating.Father + 1];
            int m1 = alleles[2 * mating.Mother],
                m2 = alleles[2 * mating.Mother + 1];
            if (isMale is not null)
            {
                if (!XLinkedMating.IsPossible(mating, isMale, alleles))
                {
                    return mating.Children[0];
                }
            }
            else if (f1 != 0 && m1 != 0)
            {
                foreach (int child in mating.Children)
                {
                    // Genotypes are too random to branch on, so these operators do not
                    // short-circuit.
                    int a = alleles[2 * child],
                        b = alleles[2 * child + 1];
                    if (
                        !(
                            (a == 0)
                            | (((a == f1) | (a == f2)) & ((b == m1) | (b == m2)))
                            | (((b == f1) | (b == f2)) & ((a == m1) | (a == m2)))
                        )
                    )
                    {
                        return child;
                    }
                }
            }
            else if (
                (mating.Children.Length > 2 || (f1 | m1) != 0)
                && !ParentsExist(alleles, mating.Children, new Parent(f1, f2), new Parent(m1, m2))
            )
            {
                return mating.Children[0];
            }
        }

        foreach (int link in links)
        {
            if (alleles[2 * link] == 0)
            {
                return GenotypeElimination.FindConflict(matings, loopBreakers, alleles, isMale);
            }
        }

        return Person.Nobody;
    }

    /// <summary>
    /// Searches for the parents' unknown alleles. Each step fills one of four places, so the search
    /// is shallow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool ParentsExist(
        ReadOnlySpan<ushort> alleles,
        ReadOnlySpan<int> children,
        Parent father,
        Parent mother
    )
    {
        for (int i = 0; i < children.Length; i++)
        {
            int a = alleles[2 * children[i]],
                b = alleles[2 * children[i] + 1];
            if (!((a == 0) | (father.Has(a) & mother.Has(b)) | (father.Has(b) & mother.Has(a))))
            {
                ReadOnlySpan<int> rest = children[(i + 1)..];
                return (
                        father.CanHave(a) & mother.CanHave(b)
                        && ParentsExist(alleles, rest, father.With(a), mother.With(b))
                    )
                    || (
                        father.CanHave(b) & mother.CanHave(a)
                        && ParentsExist(alleles, rest, father.With(b), mother.With(a))
                    );
            }
        }

        return true;
    }

    /// <summary>One person's genotypes at a vector of markers. Each test gives a mask.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct GenotypeLanes(ReadOnlySpan<uint> pairs)
    {
        public Vector<uint> First { get; } =
            new Vector<uint>(pairs) & new Vector<uint>(ushort.MaxValue);

        public Vector<uint> Second { get; } = new Vector<uint>(pairs) >> 16;

        public Vector<uint> Missing => Vector.Equals(First, Vector<uint>.Zero);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<uint> CanGive(Vector<uint> allele) =>
            Missing | Vector.Equals(allele, First) | Vector.Equals(allele, Second);
    }

    /// <summary>
    /// A parent's alleles so far; 0 is one that is still open, and Second is filled last.
    /// </summary>
    private readonly struct Parent(int first, int second)
    {
        public bool Has(int allele) => (allele == first) | (allele == second);

        public bool CanHave(int allele) => (second == 0) | Has(allele);

        public Parent With(int allele) =>
            Has(allele) ? this
            : first == 0 ? new Parent(allele, 0)
            : new Parent(first, allele);
    }
}
