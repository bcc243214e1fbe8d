using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Inheritance.Multipoint;

namespace LinkageSig.Scans;

/// <summary>Reads the first row of the engine's results, one number for each family.</summary>
internal static class FamilyLanes
{
    /// <summary>Positions are fitted in runs of this many, to keep a thread on neighbouring memory.</summary>
    private const int PositionsPerRun = 16;

    /// <summary>Every family's value at one position, in the order of the batches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(MultipointResult result, int position, Span<float> values)
    {
        foreach (BatchResult batch in result.Batches)
        {
            int members = batch.Batch.Members.Length;
            if (members == 8)
            {
                Vector256.Create<float>(batch.At(position)).CopyTo(values);
            }
            else
            {
                batch.At(position)[..members].CopyTo(values);
            }

            values = values[members..];
        }
    }

    /// <summary>[place in <paramref name="families"/>][position].</summary>
    /// <param name="families">Ascending.</param>
    public static float[][] Rows(MultipointResult result, int[] families, Work work)
    {
        var rows = new float[families.Length][];
        work.For(result.Batches.Length, index =>
        {
            BatchResult batch = result.Batches[index];
            for (int lane = 0; lane < batch.Batch.Members.Length; lane++)
            {
                rows[Array.BinarySearch(families, batch.Batch.Members[lane].Role.Family)] =
                    batch.Row(0, lane);
            }
        });
        return rows;
    }

    /// <summary>Fits every position, each thread with its own scratch.</summary>
    public static ScanPoint[] Fit<TScratch>(
        int positions,
        Func<TScratch> createScratch,
        Func<int, TScratch, ScanPoint> fit,
        Work work
    )
    {
        var points = new ScanPoint[positions];
        work.For(
            (positions + PositionsPerRun - 1) / PositionsPerRun,
            createScratch,
            (run, scratch) =>
            {
                for (
                    int position = run * PositionsPerRun;
                    position < Math.Min(positions, (run + 1) * PositionsPerRun);
                    position++
                )
                {
                    points[position] = fit(position, scratch);
                }
            }
        );
        return points;
    }
}
