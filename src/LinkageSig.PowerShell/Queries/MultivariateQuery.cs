using System.Globalization;
using LinkageSig.Formats;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Multivariate;
using LinkageSig.Scans.Multivariate.RankOne;

namespace LinkageSig.Commands;

/// <summary>
/// Answers questions about one model's joint test. Its null is drawn once, if needed.
/// </summary>
internal sealed class MultivariateQuery(SimulatingCmdlet cmdlet, RankOneMetric metric, int draws)
{
    private const int RawChunk = 10_000;

    private RankOneNull? law;

    public int TraitCount => metric.Order;

    private RankOneNull Law =>
        law ??= cmdlet.Run(work => RankOneNull.Simulate(metric, draws, cmdlet.Seed, work));

    public IEnumerable<object> Draws()
    {
        for (int first = 0; first < draws; first += RawChunk)
        {
            int count = Math.Min(RawChunk, draws - first);
            RankOneDraw[] chunk = cmdlet.Run(work =>
                RankOneNull.Draws(metric, first, count, cmdlet.Seed, work)
            );
            foreach ((int i, RankOneDraw draw) in chunk.Index())
            {
                yield return new MultivariateDraw
                {
                    TraitCount = TraitCount,
                    Draw = first + i + 1,
                    ChiSquare = draw.Statistic,
                    PositiveVariances = draw.PositiveVariances,
                    Seed = cmdlet.Seed,
                };
            }
        }
    }

    public object CriticalValue(double alpha)
    {
        Estimate level = Law.CriticalValue(alpha);
        WarnIfImprecise(Law.PValue(level.Value));
        MultivariateCriticalValue row = new()
        {
            TraitCount = TraitCount,
            Alpha = alpha,
            CriticalValue = level.Value,
            StandardError = level.StandardError,
            BinomialCriticalValue = BinomialMixture.CriticalValue(alpha, TraitCount),
            ZeroProbability = Law.ZeroProbability.Value,
            ZeroProbabilityStandardError = Law.ZeroProbability.StandardError,
            Replicates = draws,
            Seed = cmdlet.Seed,
        };
        return ExtraColumns.Attach(
            row,
            [.. Law.MixingProbabilities.Select((chance, nu) => ($"MixingProbability{nu}", chance))]
        );
    }

    /// <param name="source">The row that holds the statistic, and says where it was found.</param>
    public MultivariatePValue PValue(double chiSquare, InputRow? source = null)
    {
        int? chromosome = source?.Chromosome();
        Estimate p = Law.PValue(chiSquare);
        WarnIfImprecise(p);
        return new MultivariatePValue
        {
            Marker = source?.Text("Marker"),
            Chromosome = chromosome == Study.AnyX ? ChromosomeNames.HumanAutosomes + 1 : chromosome,
            Position = source?.OptionalPosition(),
            TraitCount = TraitCount,
            ChiSquare = chiSquare,
            PValue = p.Value,
            StandardError = p.StandardError,
            BinomialPValue = BinomialMixture.PValue(chiSquare, TraitCount),
            ZeroProbability = Law.ZeroProbability.Value,
            ZeroProbabilityStandardError = Law.ZeroProbability.StandardError,
            Replicates = draws,
            Seed = cmdlet.Seed,
        };
    }

    private void WarnIfImprecise(Estimate p)
    {
        if (p.StandardError > 0.2 * p.Value)
        {
            cmdlet.WriteWarning(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"A tail of {p.Value:G2} rests on very few draws, "
                        + $"and may be far too small. Give more -Replicates."
                )
            );
        }
    }
}
