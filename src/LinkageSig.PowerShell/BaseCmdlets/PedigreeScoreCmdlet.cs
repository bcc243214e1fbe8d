using System.Collections;
using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance.Analytic;

namespace LinkageSig.Commands;

/// <summary>The parameters that describe the NPL score from pedigrees alone.</summary>
public abstract class PedigreeScoreCmdlet : StudyFileCmdlet
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Trait { get; set; }

    [Parameter]
    [ValidateSet(nameof(Statistic.NplAll), nameof(Statistic.NplPairs))]
    public Statistic Statistic { get; set; } = Statistic.NplAll;

    [Parameter]
    [ValidateNotNull]
    public IDictionary FamilyWeight { get; set; } = new Hashtable();

    [Parameter]
    [ChromosomeArgument]
    [ValidateRange(1, Study.AnyX)]
    public override int[] Chromosome { get; set; } = [];

    [Parameter]
    public EnumerationMethod Method { get; set; }

    [Parameter]
    [ValidateRange(0, EngineOptions.MostBits)]
    public int MaxBits { get; set; } = LawOptions.DefaultMaxBits;

    [Parameter]
    public int Seed { get; set; } = RandomStream.NewSeed();

    [Parameter]
    [ValidateRange(LawOptions.FewestVectors, LawOptions.MostVectors)]
    public int Replicates { get; set; } = LawOptions.DefaultVectors;

    internal LawOptions LawOptions =>
        new()
        {
            Statistic = Statistic,
            Kind = AsksForX ? ChromosomeKind.X : ChromosomeKind.Autosome,
            Method = Method,
            MaxBits = MaxBits,
            Seed = Seed,
            Vectors = Replicates,
        };

    private bool AsksForX =>
        Chromosome.Contains(Study.AnyX)
        || (Chromosome is [int only] && only == new ChromosomeNames(AutosomeCount, false).XNumber);

    // X says which law is wanted, and not where the files' markers lie.
    internal override ImportOptions ImportOptions() =>
        base.ImportOptions() with
        {
            Chromosomes = AsksForX ? [] : Chromosome,
            IgnoresMarkers = true,
        };
}
