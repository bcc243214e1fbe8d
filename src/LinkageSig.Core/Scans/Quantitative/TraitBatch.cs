using LinkageSig.Numerics;
using Lane = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// Up to four families of like size, one in each lane. A smaller one is padded with people whose
/// every number is 0.
/// </summary>
internal sealed class TraitBatch
{
    private TraitBatch(VarianceModel model, int[] members)
    {
        int n = Size = model.Families[members[0]].People.Length;
        Members = members;
        Values = new Lane[n];
        Design = new Lane[model.Tail * n];
        Padding = new Lane[n];
        Terms = new Lane[model.Terms.Length][];
        Array.Fill(Padding, Lane.One);
        for (int term = 0; term < Terms.Length; term++)
        {
            Terms[term] = new Lane[n * n];
        }

        for (int lane = 0; lane < members.Length; lane++)
        {
            MeasuredFamily family = model.Phenotypes.Families[members[lane]];
            Counts[lane] = family.Count;
            Place(family.Values, Values, lane);
            Place(family.Design, Design, lane);
            for (int term = 0; term < Terms.Length; term++)
            {
                Place(model.Matrices[members[lane]][term], Terms[term], lane);
            }

            for (int i = 0; i < family.Count; i++)
            {
                DoubleLanes.At(Padding, i, lane) = 0;
            }
        }
    }

    /// <summary>[lane]: the model's family.</summary>
    public int[] Members { get; }

    /// <summary>The number of people, padding included.</summary>
    public int Size { get; }

    /// <summary>[lane]: the number of real people.</summary>
    public int[] Counts { get; } = new int[DoubleLanes.Count];

    public Lane[] Values { get; }

    /// <summary>[column × size + person].</summary>
    public Lane[] Design { get; }

    /// <summary>
    /// [person]: 1 for padding. Added to the diagonal of Ω, it changes neither the determinant nor
    /// the rest of the inverse.
    /// </summary>
    public Lane[] Padding { get; }

    /// <summary>[term][cell]: the null model's matrices.</summary>
    public Lane[][] Terms { get; }

    /// <summary>Largest first.</summary>
    public static TraitBatch[] Of(VarianceModel model) =>
        [
            .. Enumerable
                .Range(0, model.Families.Length)
                .OrderByDescending(family => model.Families[family].People.Length)
                .Chunk(DoubleLanes.Count)
                .Select(members => new TraitBatch(model, members)),
        ];

    private void Place(double[] rows, Lane[] padded, int lane)
    {
        for (int count = Counts[lane], row = 0; row * count < rows.Length; row++)
        {
            for (int i = 0; i < count; i++)
            {
                DoubleLanes.At(padded, row * Size + i, lane) = rows[row * count + i];
            }
        }
    }
}
