using System.Globalization;
using LinkageSig.Scans;
using LinkageSig.Significance.Multiplier;
using LinkageSig.Significance.Resampling;

namespace LinkageSig.Significance;

/// <summary>
/// Chooses the fastest null method that is calibrated for the scans. docs/validation.md holds the
/// evidence for its limits.
/// </summary>
internal static class AutoRule
{
    // With fewer, the scores cannot show their own skewness.
    private const int FewestFamilies = 50;
    private const int FewestEffectiveFamilies = 25;

    // Half of the way from 0.05 to the limits of 0.035 and 0.065.
    private const double MostError = 0.15;

    // Families that keep their own IBD take their evidence out of the test.
    private const double MostFixedShare = 0.2;

    public static (NullMethod Method, string Reason) Choose(
        IReadOnlyList<ScanSelection> scans,
        StatisticScale? scale = null
    )
    {
        double threshold = MultiplierError.Threshold(scans);
        (bool Suits, string Why)[] verdicts =
        [
            .. scans.Select(scan => JudgeMultipliers(scan, scale, threshold)),
        ];
        if (verdicts.All(verdict => verdict.Suits))
        {
            return (
                NullMethod.Multiplier,
                string.Join("; ", verdicts.Select(verdict => verdict.Why))
            );
        }

        string doubt = verdicts.First(verdict => !verdict.Suits).Why;
        bool Allows(NullMethod method) =>
            scans.All(scan => ResamplingNulls.Objection(method, scan.Scan) is null);
        if (Allows(NullMethod.GeneDrop))
        {
            return (NullMethod.GeneDrop, doubt);
        }

        doubt += ", and imported IBD leaves no genes to drop";
        static bool MostlyMove(ExchangeableFamilies families) =>
            families.CanPermute && families.FixedShare <= MostFixedShare;
        if (Allows(NullMethod.Permutation) && ExchangeableFamilies.Of(scans).Values.All(MostlyMove))
        {
            return (NullMethod.Permutation, doubt);
        }

        if (Allows(NullMethod.Bootstrap))
        {
            return (
                NullMethod.Bootstrap,
                $"{doubt}; too few families are alike to permute it, so the trait is "
                    + "taken to follow its fitted model"
            );
        }

        return (NullMethod.Multiplier, $"{doubt}; no other method applies, so the result is rough");
    }

    private static (bool Suits, string Why) JudgeMultipliers(
        ScanSelection selection,
        StatisticScale? scale,
        double threshold
    )
    {
        Analysis analysis = selection.Scan.Analysis;
        if (analysis.MultiplierObjection is not null)
        {
            return (false, $"{analysis.Name} is not the square of a score, which multipliers need");
        }

        ScoreProfile profile = ScoreProfile.Of(selection);
        if (profile.Clusters < FewestFamilies)
        {
            return (
                false,
                $"{analysis.Name} rests on {Phrases.Families(profile.Clusters)}, and "
                    + $"multipliers need {FewestFamilies}"
            );
        }

        string facts = string.Create(
            CultureInfo.InvariantCulture,
            $"{analysis.Name} rests on {Phrases.Families(profile.Clusters)} with the weight of "
                + $"{profile.EffectiveClusters:0.#} equal ones"
        );
        if (profile.EffectiveClusters < FewestEffectiveFamilies)
        {
            return (
                false,
                $"{facts}, and multipliers need the weight of {FewestEffectiveFamilies}"
            );
        }

        if (EffectLimitCheck.Objection(selection, scale, threshold) is string objection)
        {
            return (false, objection);
        }

        double error = MultiplierError.Of(analysis, scale, profile, threshold);
        return (
            error <= MostError,
            string.Create(
                CultureInfo.InvariantCulture,
                $"{facts}, and its score has a skewness of {profile.Skewness:0.000}, so "
                    + $"multipliers may misjudge a p-value of 0.05 by {100 * error:0}% "
                    + $"({100 * MostError:0}% is allowed)"
            )
        );
    }
}
