namespace LinkageSig.Scans;

internal static class PositionFit
{
    // Positions are fitted in runs of this many, to keep a thread on neighbouring memory.
    private const int RunLength = 16;

    /// <summary>Fits every position, each thread with its own scratch.</summary>
    public static ScanPoint[] All<TScratch>(
        int positions,
        Func<TScratch> createScratch,
        Func<int, TScratch, ScanPoint> fit,
        Work work
    )
    {
        var points = new ScanPoint[positions];
        work.For((positions + RunLength - 1) / RunLength, createScratch, (run, scratch) =>
        {
            int end = Math.Min(positions, (run + 1) * RunLength);
            for (int position = run * RunLength; position < end; position++)
            {
                points[position] = fit(position, scratch);
            }
        });
        return points;
    }
}
