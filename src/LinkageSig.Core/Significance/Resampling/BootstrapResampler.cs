using LinkageSig.Numerics;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Resampling;

/// <summary>New phenotypes from the fitted null model, with the IBD fixed.</summary>
internal sealed class BootstrapResampler : Resampler
{
    private readonly ChromosomeData[] observed;

    public BootstrapResampler(NullRequest request, Work work)
        : base(NullMethod.Bootstrap, request)
    {
        string[] notNormal =
        [
            .. Scans
                .Select(selection => selection.Scan.Analysis)
                .Where(analysis => analysis.Statistic != Statistic.StudentT)
                .SelectMany(analysis => analysis.Measurements)
                .Where(trait => trait.IsFarFromNormal)
                .Select(trait => $"'{trait.Name}'")
                .Distinct(),
        ];
        if (notNormal.Length > 0)
        {
            work.Warn(
                $"Bootstrap draws normal traits, unlike {Phrases.List(notNormal)}, so its "
                    + "p-values may be much too small. Use -Method Residuals."
            );
        }

        observed = LoadObserved(work);
    }

    protected override void Raise(double[] maxima, int replicate, Analysis?[] analyses, Work work)
    {
        // The stream is named after the traits, so that every statistic of one trait sees the same
        // phenotypes.
        Analysis?[] refitted = Array.ConvertAll(analyses, analysis =>
            analysis?.Resample(
                new RandomStream(
                    Seed,
                    replicate,
                    (long)default(Fingerprint).Add(string.Join('+', analysis.Traits)).Value
                ),
                work
            )
        );
        for (int p = 0; p < Parts.Length; p++)
        {
            work.ThrowIfCancelled();
            Parts[p].Raise(maxima, observed[p], refitted, Scale, work);
        }
    }
}
