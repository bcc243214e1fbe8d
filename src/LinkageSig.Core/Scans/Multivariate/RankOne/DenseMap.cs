using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Scans.Multivariate.RankOne;

/// <summary>A small fixed matrix, laid out for millions of products with vectors.</summary>
internal sealed class DenseMap
{
    // [block of rows × columns + column]: one lane for each row of the block.
    private readonly Lanes[] blocks;
    private readonly int columns;

    public DenseMap(Matrix<double> matrix)
    {
        columns = matrix.ColumnCount;
        PaddedRows = (matrix.RowCount + Lanes.Count - 1) / Lanes.Count * Lanes.Count;
        blocks = new Lanes[PaddedRows / Lanes.Count * columns];
        for (int row = 0; row < matrix.RowCount; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                DoubleLanes.At(blocks, row / Lanes.Count * columns + column, row % Lanes.Count) =
                    matrix[row, column];
            }
        }
    }

    /// <summary>
    /// The length of a buffer that can take the product: its rows, rounded up to whole vectors.
    /// </summary>
    public int PaddedRows { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> vector, Span<double> product)
    {
        for (int row = 0, first = 0; row < PaddedRows; row += Lanes.Count, first += columns)
        {
            DoubleLanes
                .Dot(vector[..columns], blocks.AsSpan(first, columns))
                .CopyTo(product[row..]);
        }
    }

    /// <summary>That of the product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredLength(ReadOnlySpan<double> vector)
    {
        Lanes squares = Lanes.Zero;
        for (int first = 0; first < blocks.Length; first += columns)
        {
            Lanes product = DoubleLanes.Dot(vector[..columns], blocks.AsSpan(first, columns));
            squares += product * product;
        }

        return Vector256.Sum(squares);
    }
}
