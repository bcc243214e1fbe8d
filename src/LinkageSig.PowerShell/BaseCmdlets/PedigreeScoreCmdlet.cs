using System.Collections;
using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Npl;
using LinkageSig.Significance.Analytic;

namespace LinkageSig.Commands;

/// <summary>A cmdlet that describes the NPL score from pedigrees alone: a study, a file, or piped rows.</summary>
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

    private protected LawOptions LawOptions =>
        new()
        {
            Statistic = Statistic,
            Method = Method,
            MaxBits = MaxBits,
            Seed = Seed,
            Vectors = Replicates,
        };

    private protected abstract object[] Describe(
        Study study,
        int trait,
        NplOptions weights,
        Work work
    );

    private protected sealed override void Read(ImportOptions options) =>
        Write(work => StudyImporter.Import(options, work));

    private protected sealed override void Take(LinkageStudy study) => Write(_ => study.Study);

    private void Write(Func<Work, Study> load)
    {
        NplOptions weights = new() { FamilyWeights = FamilyWeightArgument.Parse(FamilyWeight) };
        Study study = Run(load);
        WriteObject(
            Run(work => Describe(study, study.AffectionIndex(Trait), weights, work)),
            enumerateCollection: true
        );
    }
}
