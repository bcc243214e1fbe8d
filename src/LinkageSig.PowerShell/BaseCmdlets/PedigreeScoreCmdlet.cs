using System.Collections;
using System.Management.Automation;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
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
            Method = Method,
            MaxBits = MaxBits,
            Seed = Seed,
            Vectors = Replicates,
        };
}
