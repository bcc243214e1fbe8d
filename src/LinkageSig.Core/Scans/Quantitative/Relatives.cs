using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// How the measured people of one family are related. Matrices are row-major over those people.
/// </summary>
internal sealed class Relatives
{
    private readonly int[] places;
    private double[]? fraternity;

    public Relatives(Family family, int[] people)
    {
        Family = family;
        People = people;
        places = new int[family.Pedigree.Count];
        Array.Fill(places, Person.Nobody);
        for (int i = 0; i < people.Length; i++)
        {
            places[people[i]] = i;
        }

        VaryingPairs = family.Pedigree.VaryingPairs(people);
        Additive = Matrix((first, second) => 2 * family.Pedigree.Kinship(first, second));
    }

    public Family Family { get; }

    public int[] People { get; }

    /// <summary>
    /// The pairs, as people of the pedigree, whose IBD sharing is not settled by the pedigree
    /// alone.
    /// </summary>
    public List<(int First, int Second)> VaryingPairs { get; }

    /// <summary>2Φ.</summary>
    public double[] Additive { get; }

    /// <summary>Δ, which holds only without inbreeding.</summary>
    public double[] Fraternity => fraternity ??= Matrix(Family.Pedigree.BothShared);

    public bool HasInbred => Array.Exists(People, Family.Pedigree.HasRelatedParents);

    public static Relatives[] Of(Phenotypes trait) =>
        [
            .. trait.Families.Select(family => new Relatives(
                trait.Study.Families[family.Index],
                family.People
            )),
        ];

    /// <summary>
    /// Refuses the families for which a dominance variance would need more than Δ.
    /// </summary>
    public static void RefuseInbred(IEnumerable<Relatives> families, string parameter)
    {
        string[] inbred =
        [
            .. families
                .Where(family => family.HasInbred)
                .Select(family => family.Family.Id)
                .Distinct(),
        ];
        if (inbred.Length > 0)
        {
            throw new LinkageException(
                "InbredDominance",
                $"{parameter} does not apply to inbred people, who are measured in "
                    + $"{Phrases.Families(inbred.Length)}: {Phrases.List(inbred)}. Leave out "
                    + $"{parameter}, or those families."
            );
        }
    }

    /// <summary>The matrix of a function of two people of the pedigree.</summary>
    public double[] Matrix(Func<int, int, double> element)
    {
        int n = People.Length;
        var matrix = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[i * n + j] = matrix[j * n + i] = element(People[j], People[i]);
            }
        }

        return matrix;
    }

    /// <summary>The terms of ½ tr(DW), for a symmetric matrix W over the measured people.</summary>
    /// <param name="index">The family's, in the study.</param>
    public IEnumerable<SharingTerm> Terms(int index, double[] matrix) =>
        VaryingPairs.Select(pair =>
        {
            double weight = matrix[places[pair.First] * People.Length + places[pair.Second]];
            return new SharingTerm(
                index,
                pair.First,
                pair.Second,
                pair.First == pair.Second ? weight / 2 : weight
            );
        });

    /// <summary>
    /// The varying pairs of two different people, by their places among the measured. The variance
    /// of a pair's sharing is between a quarter and a half of its Relatedness, 2Φ.
    /// </summary>
    public IEnumerable<(int A, int B, double Relatedness)> PlacedPairs() =>
        VaryingPairs
            .Where(pair => pair.First != pair.Second)
            .Select(pair => (A: places[pair.First], B: places[pair.Second]))
            .Select(pair => (pair.A, pair.B, Additive[pair.A * People.Length + pair.B]));

    /// <summary>The rows of IBD that belong to pairs of measured people.</summary>
    public PairRow[] Rows(FamilyIbd ibd, bool withDominance)
    {
        var rows = new PairRow[ibd.Pairs.Count];
        int count = 0;
        for (int pair = 0; pair < rows.Length; pair++)
        {
            (int first, int second) = ibd.Pairs[pair];
            int a = places[first];
            int b = places[second];
            int cell = a * People.Length + b;
            if (a != Person.Nobody && b != Person.Nobody)
            {
                double expected =
                    ibd.Kind == ChromosomeKind.X
                        ? 2 * Family.Pedigree.KinshipOnX(first, second)
                        : Additive[cell];
                rows[count++] = new PairRow(
                    a,
                    b,
                    pair,
                    ibd.Sharing[pair],
                    expected,
                    withDominance ? ibd.Both![pair] : null,
                    withDominance ? Fraternity[cell] : 0
                )
                {
                    Shift = Additive[cell] - expected,
                };
            }
        }

        return count == rows.Length ? rows : rows[..count];
    }
}

/// <summary>One pair's π̂ and κ̂ along a grid, with what the pedigree predicts of each.</summary>
/// <param name="A">
/// With B, the two people's places among the measured. They are equal for an inbred person's own
/// row.
/// </param>
/// <param name="Pair">The place in <see cref="FamilyIbd.Pairs"/>.</param>
internal readonly record struct PairRow(
    int A,
    int B,
    int Pair,
    float[] Sharing,
    double ExpectedSharing,
    float[]? Both,
    double ExpectedBoth
)
{
    /// <summary>
    /// A mean squared deviation below this is rounding: the markers say nothing there.
    /// </summary>
    public const double NoInformation = 1e-10;

    /// <summary>
    /// What takes π̂ to the locus's matrix, whose mean is the polygenes' 2Φ. It is 0 except on X.
    /// </summary>
    public double Shift { get; init; }

    /// <summary>
    /// The pair's element of a symmetric matrix W, weighted so that its sum with the deviations D
    /// is ½ tr(DW).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weight(double[] matrix, int n) =>
        A == B ? matrix[A * n + B] / 2 : matrix[A * n + B];

    /// <summary>π̂ − 2Φ for component 0, and κ̂ − Δ for component 1, at four positions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Deviation(int component, int start) =>
        DoubleLanes.Load(component == 0 ? Sharing : Both!, start)
        - Vector256.Create(component == 0 ? ExpectedSharing : ExpectedBoth);
}
