using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

internal enum PedField
{
    Trait,
    Genotypes,
    Zygosity,
    Skipped,
}

/// <summary>The program whose conventions a pedigree file follows.</summary>
internal enum PedFormat
{
    Merlin,
    Linkage,
    Plink,
}

/// <summary>What follows the first five columns of a pedigree file that has no header.</summary>
/// <param name="source">Completes "... calls for 25 values" in messages.</param>
internal sealed class PedLayout(string source, PedFormat format)
{
    public string Source => source;

    public PedFormat Format => format;

    /// <summary>Whether each genotype is one word of two letters, as PLINK allows.</summary>
    public bool JoinedAlleles { get; init; }

    /// <summary>Runs of like columns, in order. A genotype counts once.</summary>
    public List<(PedField Field, int Count)> Runs { get; } = [];

    /// <summary>With no texts yet.</summary>
    public List<TraitColumn> Traits { get; } = [];

    public List<MarkerName> Markers { get; } = [];

    /// <summary>The values in a row, counting each allele.</summary>
    public long Width =>
        5
        + Runs.Sum(run =>
            (run.Field == PedField.Genotypes && !JoinedAlleles ? 2L : 1L) * run.Count
        );

    public void AddTrait(TraitColumn trait)
    {
        Limit.Traits.Check(Traits.Count + 1, trait.Place);
        Traits.Add(trait);
        Add(PedField.Trait);
    }

    public void AddTrait(string name, TraitKind? kind, Place place) =>
        AddTrait(new TraitColumn(name, kind, place, [], []));

    public void AddMarker(string name, Place place)
    {
        Limit.Markers.Check(Markers.Count + 1, place);
        Markers.Add(new MarkerName(name, place));
        Add(PedField.Genotypes);
    }

    public void Add(PedField field, int count = 1)
    {
        if (Runs.Count > 0 && Runs[^1].Field == field)
        {
            Runs[^1] = (field, Runs[^1].Count + count);
        }
        else
        {
            Runs.Add((field, count));
        }
    }
}
