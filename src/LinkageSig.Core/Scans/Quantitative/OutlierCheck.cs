using LinkageSig.Pedigrees;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace LinkageSig.Scans.Quantitative;

/// <summary>Names the few extreme people on whom a quantitative scan turns.</summary>
internal static class OutlierCheck
{
    private const int MostOutliers = 10;

    // The chance that a normal trait is found to have any.
    private const double FalseAlarm = 0.002;
    private const double DecisiveShare = 0.25;

    /// <summary>One pair's part in the variance of a score, on any scale.</summary>
    private readonly record struct Part(int Family, int A, int B, double Variance);

    private readonly record struct Outlier(int Family, int Place, double Residual);

    /// <summary>Once for each trait, by the first of its analyses that they decide.</summary>
    public static void Warn(IEnumerable<Analysis> analyses, Work work)
    {
        HashSet<string> warned = [];
        foreach (Analysis analysis in analyses)
        {
            foreach (Phenotypes trait in analysis.Measurements)
            {
                IEnumerable<Part> parts = analysis is QuantitativeAnalysis scored
                    ? PartsOf(scored)
                    : PartsOfProducts(trait);
                if (!warned.Contains(trait.Name) && Warn(trait, parts, work))
                {
                    warned.Add(trait.Name);
                }
            }
        }
    }

    /// <summary>For a statistic whose weights are about the products of residuals.</summary>
    public static void Warn(Phenotypes trait, Work work) =>
        Warn(trait, PartsOfProducts(trait), work);

    private static bool Warn(Phenotypes trait, IEnumerable<Part> parts, Work work)
    {
        double[] coefficients = trait.LeastSquares();
        Outlier[] people =
        [
            .. trait
                .Families.SelectMany(
                    (family, f) =>
                        family.Residuals(coefficients).Select((r, i) => new Outlier(f, i, r))
                )
                .OrderByDescending(person => Math.Abs(person.Residual)),
        ];
        int count = CountExtreme([.. people.Select(person => person.Residual)]);
        if (count == 0)
        {
            return false;
        }

        // They decide by the weight of their own pairs, or by setting the scale for everyone else.
        HashSet<(int, int)> extreme = [.. people[..count].Select(one => (one.Family, one.Place))];
        double ofScore = ShareOf(
            parts.Select(part =>
                (
                    extreme.Contains((part.Family, part.A))
                        || extreme.Contains((part.Family, part.B)),
                    part.Variance
                )
            )
        );
        double ofTrait = ShareOf(
            people.Select((person, rank) => (rank < count, person.Residual * person.Residual))
        );
        if (!(Math.Max(ofScore, ofTrait) >= DecisiveShare))
        {
            return false;
        }

        (double mean, double spread) = people[count..]
            .Select(person => person.Residual)
            .MeanStandardDeviation();
        string Describe(Outlier person)
        {
            MeasuredFamily measured = trait.Families[person.Family];
            Family family = trait.Study.Families[measured.Index];
            return $"{family.Id}/{family.Pedigree[measured.People[person.Place]].Id} "
                + $"({(person.Residual - mean) / spread:0.0} SD)";
        }

        string weight =
            ofScore >= DecisiveShare
                ? $"{100 * ofScore:0}% of the weight in the test"
                : $"{100 * ofTrait:0}% of its variance";
        string who = Phrases.Count(count, "extreme person carries", "extreme people carry");
        work.Warn(
            $"'{trait.Name}': {who} {weight}, which can make a peak or hide one: "
                + $"{Phrases.List(people[..count].Select(Describe))}. Check those values. If they "
                + "are right, scan with -Transform RankNormal."
        );
        return true;
    }

    /// <summary>
    /// Each is measured against those less extreme, so that outliers cannot hide one another.
    /// </summary>
    /// <param name="residuals">The furthest from 0 first.</param>
    private static int CountExtreme(double[] residuals)
    {
        int n = residuals.Length;
        for (int count = Math.Min(MostOutliers, (n + 5) / 10); count > 0; count--)
        {
            (double mean, double spread) = residuals[count..].MeanStandardDeviation();
            double limit = -StudentT.InvCDF(0, 1, n - count - 1, FalseAlarm / (2 * n));

            // Where the rest are all tied, the trait is a rare category and has no outliers.
            if (spread > 1e-9 && Math.Abs(residuals[count - 1] - mean) > limit * spread)
            {
                return count;
            }
        }

        return 0;
    }

    private static double ShareOf(IEnumerable<(bool IsExtreme, double Weight)> items)
    {
        double extreme = 0;
        double total = 0;
        foreach ((bool isExtreme, double weight) in items)
        {
            extreme += isExtreme ? weight : 0;
            total += weight;
        }

        return total > 0 ? extreme / total : 0;
    }

    private static IEnumerable<Part> PartsOf(QuantitativeAnalysis analysis) =>
        analysis.Weights.SelectMany(scored =>
        {
            Relatives family = analysis.Fit.Model.Families[scored.Family];
            double[] weights = scored.Weights.Score;
            return PartsOf(scored.Family, family, (a, b) => weights[a * family.People.Length + b]);
        });

    private static IEnumerable<Part> PartsOfProducts(Phenotypes trait)
    {
        double[] coefficients = trait.LeastSquares();
        foreach ((int f, Relatives family) in Relatives.Of(trait).Index())
        {
            double[] residuals = trait.Families[f].Residuals(coefficients);
            foreach (Part part in PartsOf(f, family, (a, b) => residuals[a] * residuals[b]))
            {
                yield return part;
            }
        }
    }

    private static IEnumerable<Part> PartsOf(
        int index,
        Relatives family,
        Func<int, int, double> weight
    ) =>
        family
            .PlacedPairs()
            .Select(pair => new Part(
                index,
                pair.A,
                pair.B,
                pair.Relatedness * Math.Pow(weight(pair.A, pair.B), 2)
            ));
}
