using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Significance;

/// <summary>Finds X among the chromosomes of rows that have no study behind them.</summary>
internal static class XInRows
{
    public const int Human = ChromosomeNames.HumanAutosomes + 1;

    /// <summary>
    /// The number of X, or null. Rows may call it X, which is read as <see cref="Study.AnyX"/>.
    /// A 23 is X where it ends a list of several, and otherwise may be another species' autosome.
    /// </summary>
    public static int? Number(IEnumerable<int> chromosomes)
    {
        int[] present = [.. chromosomes.Distinct().Order()];
        return present switch
        {
            [.., >= Human and var last, Study.AnyX] => last == Human ? Human : last + 1,
            [.., Study.AnyX] or [_, .., Human] => Human,
            _ => null,
        };
    }
}
