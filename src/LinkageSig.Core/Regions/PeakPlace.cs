using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Parametric;
using LinkageSig.Significance;

namespace LinkageSig.Regions;

/// <summary>A peak, with the study and the disease behind it.</summary>
internal sealed class PeakPlace
{
    /// <param name="mode">Null for that of the scan's disease model, if it has one.</param>
    public PeakPlace(Peak peak, ModeOfInheritance? mode = null)
    {
        Peak = peak;
        Scan = peak.Curve.Loci?[peak.Index].Scan ?? throw Detached();
        Study = Scan.Study.AsImported;
        int trait = Study.TraitIndex(Scan.Analysis.Traits[0]);
        Affection = Study.Traits[trait].Kind == TraitKind.Affection ? trait : null;
        if (Scan.Analysis.Statistic == Statistic.Parametric)
        {
            Model = Scan.Plan.Options.Parametric.ModelFor(Study.Traits[trait]);
        }

        ModeOfInheritance? scanned = Model is null ? null : UsualModels.ModeOf(Model.Penetrances);
        Mode = mode ?? scanned;
        Model = Mode == scanned ? Model : null;
    }

    public Peak Peak { get; }

    public Scan Scan { get; }

    /// <summary>With every marker.</summary>
    public Study Study { get; }

    public int Chromosome => Peak.Curve.Chromosome;

    /// <summary>The number of the trait. Null for a quantitative one.</summary>
    public int? Affection { get; }

    /// <summary>The scan's, unless another mode was asked for.</summary>
    public DiseaseModel? Model { get; }

    public ModeOfInheritance? Mode { get; }

    public static LinkageException Detached() =>
        new(
            "DetachedPeak",
            "This peak has no link to its study, as when it or its scan was read from a file. "
                + "Pipe it straight from: Invoke-LinkageScan | Get-LinkagePeak."
        );

    /// <summary>Whether a VCF's label names the peak's chromosome, as X or by its number.</summary>
    public bool IsChromosome(string? label) =>
        label == Study.NameOf(Chromosome) || label == $"{Chromosome}";

    /// <summary>NaN where it is unknown, and for everyone when the trait is quantitative.</summary>
    public double StatusOf(Family family, int person) =>
        Affection is int trait ? family.Values[trait][person] : double.NaN;
}
