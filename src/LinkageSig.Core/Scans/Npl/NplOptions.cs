using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Npl;

/// <summary>Kong and Cox's two allele-sharing models, and the score test that they share.</summary>
public enum KongCoxModel
{
    Linear,
    Exponential,
    EmpiricalVariance,
}

internal sealed record NplOptions
{
    public KongCoxModel Model { get; init; }

    /// <summary>
    /// By family id, or by the id of the pedigree that a piece was cut from. Other families weigh
    /// 1.
    /// </summary>
    public IReadOnlyDictionary<string, double> FamilyWeights { get; init; } =
        new Dictionary<string, double>();

    /// <summary>The parameters that differ from their defaults.</summary>
    public IEnumerable<string> Given =>
        new[]
        {
            Model == KongCoxModel.Linear ? null : "-Model",
            FamilyWeights.Count == 0 ? null : "-FamilyWeight",
        }.OfType<string>();

    public double WeightOf(Family family) =>
        FamilyWeights.TryGetValue(family.Id, out double own)
            ? own
            : FamilyWeights.GetValueOrDefault(family.Cluster, 1);

    public void Check(Study study)
    {
        string[] unknown =
        [
            .. FamilyWeights.Keys.Except(
                study.Families.SelectMany(family => new[] { family.Id, family.Cluster })
            ),
        ];
        if (unknown.Length > 0)
        {
            throw new LinkageException(
                "UnknownFamily",
                "-FamilyWeight names families that the study does not have: "
                    + $"{Phrases.List(unknown)}. It has: "
                    + $"{Phrases.List(study.Families.Select(family => family.Id))}."
            );
        }

        foreach (
            (string family, double weight) in FamilyWeights.Where(entry =>
                !double.IsFinite(entry.Value) || entry.Value < 0
            )
        )
        {
            throw new LinkageException(
                "InvalidWeight",
                $"Family {family} has the weight {weight}. A weight is a number, 0 or more."
            );
        }
    }
}
