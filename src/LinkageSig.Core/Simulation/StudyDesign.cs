using LinkageSig.Pedigrees;

namespace LinkageSig.Simulation;

/// <summary>How the two alleles of the trait locus combine in a quantitative trait.</summary>
public enum LocusInheritance
{
    Additive,
    Dominant,
    Recessive,
}

/// <summary>
/// The shape of a trait's unshared environment. Each is scaled to mean 0 and the stated variance.
/// </summary>
public enum ResidualDistribution
{
    Normal,
    ChiSquare,
    StudentT,
}

/// <summary>Everything about a simulated study but its random draws.</summary>
/// <param name="Markers">Sorted by chromosome, then position.</param>
internal sealed record StudyDesign(
    IReadOnlyList<FamilyTemplate> Families,
    IReadOnlyList<Marker> Markers
)
{
    /// <summary>As <see cref="Study.Models"/>.</summary>
    public IReadOnlyDictionary<int, ChromosomeModel> Models { get; init; } =
        new Dictionary<int, ChromosomeModel>();

    /// <summary>A real study whose markers these are. They are then modelled as its own are.</summary>
    public Study? MarkersOf { get; init; }

    public MarkerOptions? MarkerOptions =>
        MarkersOf is null ? MarkerOptions.For(Markers) : MarkersOf.MarkerOptions;

    public TraitLocus Locus { get; init; } = new();

    public AffectionDesign? Affection { get; init; }

    public IReadOnlyList<TraitDesign> Traits { get; init; } = [];

    /// <summary>
    /// Between the traits' polygenic values: one number for every pair, or the row-major matrix.
    /// </summary>
    public IReadOnlyList<double> PolygenicCorrelation { get; init; } = [0];

    /// <summary>The same, for the shared and the unshared environment.</summary>
    public IReadOnlyList<double> EnvironmentalCorrelation { get; init; } = [0];

    /// <summary>
    /// Unlinked loci with two equally common alleles, at most 64. With 0, polygenic values are
    /// normal.
    /// </summary>
    public int PolygeneCount { get; init; }

    /// <summary>Whether the study has a covariate "age", uniform from 20 to 70 years.</summary>
    public bool HasAge { get; init; }

    /// <summary>The chance that any one genotype of a typed person is missing.</summary>
    public double MissingRate { get; init; }

    /// <summary>The chance that any one genotype that is not missing is wrong.</summary>
    public double ErrorRate { get; init; }

    /// <summary>
    /// The distance in cM over which D′ between two markers falls to 1/e, or 0 for equilibrium.
    /// </summary>
    public double Disequilibrium { get; init; }
}

/// <summary>The two-allele locus behind every trait of a design.</summary>
internal sealed record TraitLocus
{
    public double AlleleFrequency { get; init; } = 0.3;

    /// <summary>The quantitative effect of 0, 1 and 2 copies, on any scale.</summary>
    public IReadOnlyList<double> GenotypeValues { get; init; } =
        ValuesOf(LocusInheritance.Additive);

    /// <summary>
    /// False for a locus that acts on the traits but lies on none of the marked chromosomes.
    /// </summary>
    public bool IsLinked { get; init; } = true;

    /// <summary>Null for the first.</summary>
    public int? Chromosome { get; init; }

    /// <summary>Null for the middle.</summary>
    public double? Position { get; init; }

    public static double[] ValuesOf(LocusInheritance inheritance) =>
        inheritance switch
        {
            LocusInheritance.Dominant => [0, 1, 1],
            LocusInheritance.Recessive => [0, 0, 1],
            _ => [0, 1, 2],
        };
}

/// <param name="Penetrances">The chance of being affected with 0, 1 and 2 copies.</param>
/// <param name="MinimumAffected">
/// A family enters the study only when this many of its probands are affected.
/// </param>
internal sealed record AffectionDesign(string Name, double[] Penetrances, int MinimumAffected = 0)
{
    /// <summary>For a male without and with the allele, when the locus is on X.</summary>
    public double[]? MalePenetrances { get; init; }

    public DiseaseModel Model(double alleleFrequency) =>
        new(alleleFrequency, [Penetrances])
        {
            MalePenetrances = MalePenetrances is null ? null : [MalePenetrances],
        };
}

/// <summary>A quantitative trait, as the sum of independent parts.</summary>
internal sealed record TraitDesign(string Name)
{
    public double Mean { get; init; }

    public double LocusVariance { get; init; }

    public double PolygenicVariance { get; init; }

    /// <summary>Of an environment that the whole pedigree shares.</summary>
    public double SharedVariance { get; init; }

    /// <summary>Null for what brings the total to 1.</summary>
    public double? ResidualVariance { get; init; }

    public ResidualDistribution Residual { get; init; }

    /// <summary>Null for 1 with chi-square residuals, and 5 with t.</summary>
    public double? DegreesOfFreedom { get; init; }

    /// <summary>The change per year of age.</summary>
    public double AgeEffect { get; init; }
}
