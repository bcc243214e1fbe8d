namespace LinkageSig.Pedigrees;

/// <summary>The typed people from whom a panel's SNPs are judged.</summary>
internal sealed class PanelSample
{
    // More would add time and no useful precision.
    private const int MostPeople = 1000;

    public PanelSample(Study study, IEnumerable<TypedPerson> typed)
    {
        Study = study;
        TypedPerson[][] all =
        [
            .. typed
                .GroupBy(person => person.Family.Cluster)
                .Select(kin => kin.DistinctBy(person => person.PlaceInWhole).ToArray()),
        ];
        int step = 1 + all.Sum(kin => kin.Length) / MostPeople;
        Kindreds = [.. all.Where((_, i) => i % step == 0)];
        People = [.. Kindreds.SelectMany(kin => kin)];

        // Two people's genotypes have correlation 2Φ.
        double sum = 0;
        double sumOfSquares = 0;
        foreach (TypedPerson[] kin in Kindreds)
        {
            foreach (double kinship in kin.SelectMany(_ => kin, (a, b) => a.KinshipWith(b)))
            {
                sum += 2 * kinship;
                sumOfSquares += 4 * kinship * kinship;
            }
        }

        double pairs = (double)People.Length * People.Length;
        EffectiveSize = pairs == 0 ? 0 : pairs / sum;
        ChanceCorrelation = pairs == 0 ? 1 : sumOfSquares / pairs;
    }

    public Study Study { get; }

    /// <summary>The people of each pedigree, as it was before any split.</summary>
    public TypedPerson[][] Kindreds { get; }

    public TypedPerson[] People { get; }

    /// <summary>The number of unrelated people who would give a frequency as precisely.</summary>
    public double EffectiveSize { get; }

    /// <summary>The mean r² of two SNPs that are in equilibrium.</summary>
    public double ChanceCorrelation { get; }
}
