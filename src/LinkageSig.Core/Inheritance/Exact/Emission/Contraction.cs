using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>Where an entry of a product lies in each of the two tables, and in the result.</summary>
internal readonly record struct Offsets(int Left, int Right, int Result)
{
    /// <summary>Every combination of the values of some variables, the first varying fastest.</summary>
    public static Offsets[] Expand(Offsets origin, IEnumerable<(int Size, Offsets Stride)> axes)
    {
        List<Offsets> all = [origin];
        foreach ((int size, Offsets stride) in axes)
        {
            for (int i = 0, added = all.Count * (size - 1); i < added; i++)
            {
                (int left, int right, int result) = all[i];
                all.Add(new(left + stride.Left, right + stride.Right, result + stride.Result));
            }
        }

        return [.. all];
    }
}

/// <summary>
/// The product of two tables, summed over some variables, as a product of matrices whose entries
/// are registers. The left table does not vary along a row.
/// </summary>
internal sealed unsafe class Contraction(Offsets[] rows, Offsets[] columns, Offsets[] terms)
{
    // Every sum starts from this, so that no product is a denormal number, which is slow.
    private const float Floor = 1e-18f;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Floats* tables, Floats* result)
    {
        Floats floor = Vector256.Create(Floor);
        fixed (
            Offsets* firstColumn = columns,
                firstTerm = terms
        )
        {
            Offsets* lastColumn = firstColumn + columns.Length;
            Offsets* lastTerm = firstTerm + terms.Length;
            foreach (Offsets row in rows)
            {
                Floats* left = tables + row.Left;
                Floats* right = tables + row.Right;
                Floats* target = result + row.Result;
                Offsets* column = firstColumn;
                for (; column + 4 <= lastColumn; column += 4)
                {
                    Floats* right0 = right + column[0].Right;
                    Floats* right1 = right + column[1].Right;
                    Floats* right2 = right + column[2].Right;
                    Floats* right3 = right + column[3].Right;
                    (Floats sum0, Floats sum1, Floats sum2, Floats sum3) = (
                        floor,
                        floor,
                        floor,
                        floor
                    );
                    for (Offsets* term = firstTerm; term < lastTerm; term++)
                    {
                        Floats factor = left[term->Left];
                        nint at = term->Right;
                        sum0 = Vector256.MultiplyAddEstimate(factor, right0[at], sum0);
                        sum1 = Vector256.MultiplyAddEstimate(factor, right1[at], sum1);
                        sum2 = Vector256.MultiplyAddEstimate(factor, right2[at], sum2);
                        sum3 = Vector256.MultiplyAddEstimate(factor, right3[at], sum3);
                    }

                    target[column[0].Result] = sum0;
                    target[column[1].Result] = sum1;
                    target[column[2].Result] = sum2;
                    target[column[3].Result] = sum3;
                }

                for (; column < lastColumn; column++)
                {
                    Floats* own = right + column->Right;
                    Floats sum = floor;
                    for (Offsets* term = firstTerm; term < lastTerm; term++)
                    {
                        sum = Vector256.MultiplyAddEstimate(
                            left[term->Left],
                            own[term->Right],
                            sum
                        );
                    }

                    target[column->Result] = sum;
                }
            }
        }
    }
}
