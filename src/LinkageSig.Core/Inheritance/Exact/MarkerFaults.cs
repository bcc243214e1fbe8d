using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Genotypes that the model could not use as they stand, gathered from all threads for one
/// chromosome.
/// </summary>
internal sealed class MarkerFaults
{
    private readonly Lock adding = new();
    private readonly HashSet<(int Family, int Marker)> inconsistent = [];
    private readonly HashSet<int> improbable = [];

    public void AddInconsistent(int family, int marker)
    {
        lock (adding)
        {
            inconsistent.Add((family, marker));
        }
    }

    /// <param name="lanes">One bit for each lane at fault.</param>
    public void AddImprobable(FamilyBatch batch, uint lanes)
    {
        lock (adding)
        {
            improbable.UnionWith(
                batch
                    .Members.Where((_, lane) => (lanes >> lane & 1) != 0)
                    .Select(member => member.Role.Family)
            );
        }
    }

    public void Report(Study study, int chromosome, Work work)
    {
        if (inconsistent.Count > 0)
        {
            IEnumerable<string> places = inconsistent
                .Order()
                .Select(fault =>
                    $"{study.Markers[fault.Marker].Name} in family {study.Families[fault.Family].Id}"
                );
            work.Warn(
                "No inheritance pattern explains these genotypes, so the marker was left "
                    + $"out for that family: {Phrases.List(places)}."
            );
        }

        if (improbable.Count > 0)
        {
            work.Warn(
                $"On chromosome {chromosome}, the genotypes of these families need several "
                    + "crossovers between very close markers, and the map was treated as broken "
                    + "there: "
                    + $"{Phrases.List(improbable.Order().Select(family => study.Families[family].Id))}. "
                    + "Check their genotypes and the marker order."
            );
        }
    }
}
