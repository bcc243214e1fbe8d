using LinkageSig.Numerics;
using LinkageSig.Scans.Quantitative;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Scans.Multivariate;

/// <summary>A few families side by side, one in each vector lane.</summary>
/// <remarks>
/// Row trait × <see cref="Size"/> + i is the trait of the person in seat i. A missing value, or a
/// person whom a smaller family lacks, is masked.
/// </remarks>
internal sealed class JointBatch
{
    private JointBatch(IReadOnlyList<Phenotypes> traits, Member[] members)
    {
        Members = members;
        Size = members.Max(member => member.People.Length);
        Varying = members.Max(member => member.Varying);
        Rows = traits.Count * Size;
        TraitOfCoefficient = [.. traits.SelectMany((trait, p) => trait.Columns.Select(_ => p))];
        Present = new Lanes[Rows];
        Values = new Lanes[Rows];
        Design = new Lanes[TraitOfCoefficient.Length * Size];
        Relationship = new Lanes[Size * Size];
        for (int lane = 0; lane < members.Length; lane++)
        {
            Fill(traits, lane);
        }
    }

    public Member[] Members { get; }

    /// <summary>The most people in any lane.</summary>
    public int Size { get; }

    /// <summary>Π − 2Φ is zero beyond this many seats.</summary>
    public int Varying { get; }

    public int Rows { get; }

    public int[] TraitOfCoefficient { get; }

    /// <summary>[row]: 1 where measured, otherwise 0.</summary>
    public Lanes[] Present { get; }

    public Lanes[] Values { get; }

    /// <summary>[coefficient × size + i].</summary>
    public Lanes[] Design { get; }

    /// <summary>2Φ.</summary>
    public Lanes[] Relationship { get; }

    /// <summary>
    /// Batches every family in which anyone has any of the traits, like sizes together.
    /// </summary>
    public static JointBatch[] Of(IReadOnlyList<Phenotypes> traits) =>
        [
            .. traits
                .SelectMany(
                    (trait, p) => trait.Families.Select(family => (Trait: p, Family: family))
                )
                .GroupBy(entry => entry.Family.Index)
                .OrderBy(entries => entries.Key)
                .Select(
                    (entries, place) =>
                        new Member(
                            entries.Key,
                            place,
                            new Relatives(
                                traits[0].Study.Families[entries.Key],
                                [
                                    .. entries
                                        .SelectMany(entry => entry.Family.People)
                                        .Distinct()
                                        .Order(),
                                ]
                            ),
                            [.. entries]
                        )
                )
                .OrderByDescending(member => member.People.Length)
                .ThenByDescending(member => member.Varying)
                .Chunk(Lanes.Count)
                .Select(members => new JointBatch(traits, members)),
        ];

    private void Fill(IReadOnlyList<Phenotypes> traits, int lane)
    {
        int[] people = Members[lane].People;
        int[] seats = Members[lane].Seats;
        for (int i = 0; i < people.Length; i++)
        {
            for (int j = 0; j < people.Length; j++)
            {
                DoubleLanes.At(Relationship, seats[i] * Size + seats[j], lane) = Members[lane]
                    .Relatives
                    .Additive[i * people.Length + j];
            }
        }

        foreach ((int trait, MeasuredFamily family) in Members[lane].Measured)
        {
            int firstCoefficient = Array.IndexOf(TraitOfCoefficient, trait);
            for (int k = 0; k < family.Count; k++)
            {
                int i = seats[Array.BinarySearch(people, family.People[k])];
                DoubleLanes.At(Present, trait * Size + i, lane) = 1;
                DoubleLanes.At(Values, trait * Size + i, lane) = family.Values[k];
                for (int column = 0; column < traits[trait].Columns.Count; column++)
                {
                    DoubleLanes.At(Design, (firstCoefficient + column) * Size + i, lane) =
                        family.Column(column)[k];
                }
            }
        }
    }

    /// <summary>One family.</summary>
    public sealed class Member
    {
        public Member(
            int index,
            int place,
            Relatives relatives,
            (int Trait, MeasuredFamily Family)[] measured
        )
        {
            Index = index;
            Place = place;
            Relatives = relatives;
            Measured = measured;
            var varies = new bool[relatives.Family.Pedigree.Count];
            foreach ((int first, int second) in relatives.VaryingPairs)
            {
                varies[first] = varies[second] = true;
            }

            Varying = varies.AsSpan().Count(true);
            int front = 0;
            int back = Varying;
            Seats = Array.ConvertAll(People, person => varies[person] ? front++ : back++);
        }

        /// <summary>Its place in the study.</summary>
        public int Index { get; }

        /// <summary>Its place among the families of the analysis.</summary>
        public int Place { get; }

        /// <summary>Those who have any of the traits.</summary>
        public Relatives Relatives { get; }

        public (int Trait, MeasuredFamily Family)[] Measured { get; }

        public int[] People => Relatives.People;

        /// <summary>How many of the people belong to a pair whose sharing can vary.</summary>
        public int Varying { get; }

        /// <summary>
        /// [place in <see cref="People"/>]. Those whose sharing can vary sit first, so that work at
        /// a position can stop at them.
        /// </summary>
        public int[] Seats { get; }
    }
}
