namespace LinkageSig.Pedigrees;

/// <summary>The least depth (DP) and genotype quality (GQ) of a call that is used.</summary>
internal sealed record CallThresholds(int Depth = 10, int Quality = 20);

/// <summary>How a study's VCF was read, so that its variants can be read again later.</summary>
/// <param name="Length">With Modified, tells quickly that the file is the same.</param>
/// <param name="Excluded">The samples that were left out on purpose.</param>
internal sealed record VcfOrigin(
    long Length,
    DateTime Modified,
    CallThresholds Thresholds,
    string? FrequencyField,
    IReadOnlySet<string> Excluded
);
