using LinkageSig.Pedigrees;

namespace LinkageSig.Scans;

/// <summary>
/// Leaves out the families that can say nothing to an analysis, and names them in a warning.
/// </summary>
internal sealed class FamilyScreen(Study study, string analysis, Work work)
{
    private readonly List<string> reasons = [];

    public int[] Remaining { get; private set; } = [.. Enumerable.Range(0, study.Families.Count)];

    /// <param name="reason">Completes "families with ...".</param>
    public void Drop(Func<int, bool> isUseless, string reason)
    {
        ILookup<bool, int> split = Remaining.ToLookup(isUseless);
        if (split[true].Any())
        {
            reasons.Add(
                $"{Phrases.Families(split[true].Count())} with {reason} "
                    + $"({Phrases.List(split[true].Select(family => study.Families[family].Id))})"
            );
            Remaining = [.. split[false]];
        }
    }

    public void DropUntyped()
    {
        if (study.ImportedPositions is null)
        {
            Drop(family => !study.Families[family].Genotypes.Any, "no genotypes");
        }
        else
        {
            Drop(
                family => study.Families[family].ImportedIbd is null or { Count: 0 },
                "no imported IBD"
            );
        }
    }

    /// <param name="advice">A sentence that names what would use the families left out.</param>
    public void Report(string? advice = null)
    {
        string summary = $"{string.Join("; ", reasons)}. {advice}".TrimEnd();
        if (Remaining.Length == 0)
        {
            throw new LinkageException(
                "NoInformativeFamily",
                $"{analysis} has no family to analyse. It left out {summary}"
            );
        }

        if (reasons.Count > 0)
        {
            work.Warn($"{analysis} leaves out {summary}");
        }
    }
}
