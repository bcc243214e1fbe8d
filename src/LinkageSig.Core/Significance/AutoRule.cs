using System.Globalization;
using LinkageSig.Scans;
using LinkageSig.Significance.Multiplier;
using LinkageSig.Significance.Resampling;

namespace LinkageSig.Significance;

internal sealed record AutoChoice(NullMethod Method, string Reason)
{
    public bool IsCalibrated { get; init; } = true;
}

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

    private const double MostFixedShare = 0.2;

    // With fewer, the permutations and not the replicates set the least p-value.
    private const double PlentyOfPermutations = 1e4;

    /// <summary>Explains the choice, and warns if no method suits the scans.</summary>
    public static AutoChoice ChooseAloud(NullRequest request, Work work)
    {
        AutoChoice choice = Choose(request.Scans, request.Scale);
        work.Explain($"Auto chose {choice.Method}: {choice.Reason}.");
        if (!choice.IsCalibrated)
        {
            bool ofAffection = request.Scans.All(selection =>
                AnalysisCatalog.NeedsAffection(selection.Scan.Analysis.Statistic)
            );
            string otherwise = ofAffection
                ? ", or use -Method FullInformation, which is strict"
                : "";
            work.Warn(
                $"The genome-wide p-values are from {choice.Method}, and may be far off: "
                    + $"{choice.Reason}. Import the markers without -IbdPath{otherwise}."
            );
        }

        return choice;
    }

    public static AutoChoice Choose(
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
            return new(
                NullMethod.Multiplier,
                string.Join("; ", verdicts.Select(verdict => verdict.Why))
            );
        }

        string doubt = verdicts.First(verdict => !verdict.Suits).Why;
        bool Allows(NullMethod method) =>
            scans.All(scan => ResamplingNulls.Objection(method, scan.Scan) is null);
        if (Allows(NullMethod.GeneDrop))
        {
            return new(NullMethod.GeneDrop, doubt);
        }

        doubt += ", and imported IBD leaves no genes to drop";
        bool Permutes(Func<ExchangeableFamilies, bool> suits) =>
            Allows(NullMethod.Permutation) && ExchangeableFamilies.Of(scans).Values.All(suits);

        // Permutation is exact, but a family with no like takes its evidence out of the test.
        if (
            Permutes(sets => sets.Fixed.Count == 0 && sets.PermutationCount >= PlentyOfPermutations)
        )
        {
            return new(NullMethod.Permutation, doubt);
        }

        if (Allows(NullMethod.Residuals))
        {
            return new(NullMethod.Residuals, $"{doubt}; too few families are alike to permute it");
        }

        return Permutes(sets => sets.CanPermute && sets.FixedShare <= MostFixedShare)
            ? new(NullMethod.Permutation, doubt)
            : new(
                NullMethod.Multiplier,
                $"{doubt}; no other method applies, so the result is rough"
            )
            {
                IsCalibrated = false,
            };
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
