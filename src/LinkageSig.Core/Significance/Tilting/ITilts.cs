using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Tilting;

/// <summary>
/// Some ways to bend inheritance toward linkage, for one analysis on one kind of chromosome.
/// Threads may share them.
/// </summary>
internal interface ITilts
{
    int Count { get; }

    /// <summary>Draws the meioses at one position again, under one tilt.</summary>
    /// <param name="dropped">[family].</param>
    void Bend(int tilt, double position, DroppedDescent[] dropped, RandomStream random);

    /// <summary>
    /// The analysis along a grid, and at [tilt][position] how many times likelier that tilt there
    /// makes the data.
    /// </summary>
    (ScanPoint[] Points, double[][] Ratios) Evaluate(ChromosomeData data, Work work);

    /// <summary>What an estimated scale of a tilt adds to the variance of a log p-value.</summary>
    double RelativeVariance(int tilt);
}
