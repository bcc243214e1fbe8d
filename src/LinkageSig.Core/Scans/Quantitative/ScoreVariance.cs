namespace LinkageSig.Scans.Quantitative;

/// <summary>
/// The ways to estimate the variance of the summed score. The equations are those of Chen, Broman
/// and Liang.
/// </summary>
internal enum ScoreVariance
{
    /// <summary>The working model's information: equations (5) and (10).</summary>
    Information,

    /// <summary>The sum of squared cluster scores: (6). It is for one component.</summary>
    Empirical,

    /// <summary>The covariance of the imputed IBD, given the phenotypes: (7) and (11).</summary>
    Imputed,

    /// <summary>One variance of π̂ for all sib pairs: (8).</summary>
    Pooled,
}
