namespace LinkageSig.Reports;

/// <summary>The plots of a scan.</summary>
public enum PlotKind
{
    /// <summary>Chromosome where there is only one to show, and otherwise Genome.</summary>
    Auto,

    /// <summary>The statistic along the chromosomes, end to end.</summary>
    Genome,

    /// <summary>
    /// The same, with the markers, the support intervals and the information content.
    /// </summary>
    Chromosome,

    /// <summary>The null distribution of the scan's maximum, with the observed one.</summary>
    Null,

    /// <summary>The pedigrees behind the highest peak, with their haplotypes.</summary>
    Haplotypes,
}
