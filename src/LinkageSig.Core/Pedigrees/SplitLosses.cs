namespace LinkageSig.Pedigrees;

/// <summary>Gathers what cutting pedigrees loses, and warns of it.</summary>
internal sealed class SplitLosses
{
    private const string ParametricLoss =
        "Splitting can lose most of a parametric LOD, which draws on unaffected relatives and on "
        + "the links between pieces. Scan the whole pedigrees for that.";

    private readonly List<string> emptyFamilies = [];
    private readonly List<string> leftOut = [];
    private readonly List<string> relationsCut = [];
    private bool hasCut;

    /// <summary>For a study that was split with no thought of a disease.</summary>
    public static void WarnOfParametricScan(Study study, Work work)
    {
        if (
            study.Families.Any(family => family.Origin is not null)
            && !study.SplitWarnings.Any(said =>
                said.EndsWith(ParametricLoss, StringComparison.Ordinal)
            )
        )
        {
            work.Warn(ParametricLoss);
        }
    }

    /// <summary>Notes a family that does not stay whole.</summary>
    public void Add(Family family, List<int[]> pieces, bool[] subjects)
    {
        if (pieces.Count == 0)
        {
            emptyFamilies.Add(family.Id);
            return;
        }

        hasCut = true;
        leftOut.AddRange(
            Enumerable
                .Range(0, family.Pedigree.Count)
                .Except(pieces.SelectMany(members => members))
                .Where(person => subjects[person] || family.IsTyped(person))
                .Select(person => $"{family.Id}/{family.Pedigree[person].Id}")
        );
    }

    public void AddCutLoop(string piece) => relationsCut.Add(piece);

    public void Report(bool isForDisease, Work work)
    {
        if (emptyFamilies.Count > 0)
        {
            work.Warn(
                $"{Phrases.Families(emptyFamilies.Count)} gave no piece that is informative for "
                    + $"linkage: {Phrases.List(emptyFamilies)}."
            );
        }

        List<string> sentences = [];
        if (leftOut.Count > 0)
        {
            sentences.Add(
                $"The pieces leave out {Phrases.Count(leftOut.Count, "person", "people")} with "
                    + $"data: {Phrases.List(leftOut)}."
            );
        }

        if (hasCut && isForDisease)
        {
            sentences.Add(ParametricLoss);
        }

        if (sentences.Count > 0)
        {
            work.Warn(string.Join(' ', sentences));
        }

        if (relationsCut.Count > 0)
        {
            work.Warn(
                $"A loop was cut in {Phrases.Count(relationsCut.Count, "piece")} "
                    + $"({Phrases.List(relationsCut)}), so some people there are closer kin than "
                    + "the piece shows. That can inflate sharing, "
                    + "and imported IBD is dropped for those pairs. "
                    + "Scan the markers themselves, and judge peaks with -Method GeneDrop."
            );
        }
    }
}
