namespace LinkageSig.Pedigrees;

/// <summary>How a study's markers become the loci that are analysed.</summary>
/// <param name="IsDense">Whether its SNPs are close enough to be in disequilibrium.</param>
internal sealed record MarkerOptions(bool IsDense)
{
    /// <summary>SNPs closer than this, in cM, make a panel dense.</summary>
    public const double DenseSpacing = 0.3;

    private const int FewestDenseGaps = 5;

    /// <summary>Whether to use every marker of a dense panel, as if in equilibrium.</summary>
    public bool AllMarkers { get; init; }

    /// <summary>The share of genotypes that are wrong. Null estimates it.</summary>
    public double? ErrorRate { get; init; }

    public bool AllowsClusters { get; init; } = true;

    /// <summary>The most SNPs to take from a cM. Null suits it to the families.</summary>
    public double? Density { get; init; }

    public bool ChoosesSnps => IsDense && !AllMarkers;

    /// <summary>Null when the markers are to be used as they are.</summary>
    public static MarkerOptions? For(
        IReadOnlyList<Marker> markers,
        bool allMarkers = false,
        double? errorRate = null
    )
    {
        bool isDense = AreDense(markers);
        MarkerOptions options = new(isDense)
        {
            AllMarkers = allMarkers,
            ErrorRate = errorRate ?? (isDense ? null : 0),
        };
        return markers.Count > 0 && (options.ChoosesSnps || options.ErrorRate != 0)
            ? options
            : null;
    }

    public static bool AreDense(IReadOnlyList<Marker> markers) =>
        DenseGaps(markers).Skip(FewestDenseGaps - 1).Any();

    /// <summary>The SNPs that lie close after another.</summary>
    public static IEnumerable<int> DenseGaps(IReadOnlyList<Marker> markers) =>
        Enumerable
            .Range(1, Math.Max(0, markers.Count - 1))
            .Where(i =>
                markers[i].Chromosome == markers[i - 1].Chromosome
                && markers[i].Position - markers[i - 1].Position < DenseSpacing - 1e-9
                && markers[i].Alleles.Count == 2
                && markers[i - 1].Alleles.Count == 2
            );
}
