using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Laws;

/// <summary>The paths by which alleles can reach the affected, in a pedigree of any size.</summary>
internal sealed class SharingPaths
{
    public SharingPaths(Descent descent, int[] affected)
    {
        (Descent, Affected) = (descent, affected);

        // A crossover in a founder's only meiosis just renames an allele.
        Meioses =
        [
            .. descent
                .Meioses.GroupBy(descent.GenomeOf)
                .Where(from => !descent.Pedigree[from.Key].IsFounder || from.Count() > 1)
                .SelectMany(from => from)
                .Order(),
        ];
        Downstream = Array.ConvertAll(Meioses, SlotsBelow);
        IsAffected = new bool[descent.Pedigree.Count];
        Array.ForEach(affected, person => IsAffected[person] = true);
    }

    public Descent Descent { get; }

    public int[] Affected { get; }

    /// <summary>The slots whose meioses can matter, ascending.</summary>
    public int[] Meioses { get; }

    /// <summary>[meiosis]: its own slot and all that can inherit from it, ascending.</summary>
    public int[][] Downstream { get; }

    /// <summary>[person].</summary>
    public bool[] IsAffected { get; }

    public int[] SlotsBelow(int top)
    {
        var reached = new bool[Descent.SlotCount];
        reached[top] = true;
        for (int slot = top + 1; slot < reached.Length; slot++)
        {
            int source = Descent.Source[slot];
            reached[slot] = reached[source] || (Descent.HasMeiosis[slot] && reached[source + 1]);
        }

        return [.. Enumerable.Range(top, reached.Length - top).Where(slot => reached[slot])];
    }
}
