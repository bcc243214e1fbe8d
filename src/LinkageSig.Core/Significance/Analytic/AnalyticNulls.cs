using LinkageSig.Numerics;
using LinkageSig.Scans;
using MathNet.Numerics;

namespace LinkageSig.Significance.Analytic;

/// <summary>
/// The null distributions that need no genotypes: formulas, and simulations of fully informative
/// markers.
/// </summary>
internal static class AnalyticNulls
{
    // The spacing of Feng, Chen and Thompson's simulations.
    private const double TriangleSpacing = 1;

    /// <summary>
    /// Dense, Sparse, Adjusted, FullInformation, ChiSquareMixture; and Auto when there is no linked
    /// scan.
    /// </summary>
    public static GenomewideNull Build(NullRequest request, Work work)
    {
        request.Analytic.Check();
        AnalyticSubject[] subjects = AnalyticSubject.Of(request, work);
        (NullMethod method, string? reason) =
            request.Method == NullMethod.Auto ? Choose(subjects, request) : (request.Method, null);
        if (reason is not null)
        {
            work.Explain($"Auto chose {method}: {reason}.");
        }

        foreach (AnalyticSubject subject in subjects)
        {
            if (Objection(method, subject) is { } objection)
            {
                throw new LinkageException(
                    "MethodNotValid",
                    $"-Method {method} does not suit {subject.Name}: {objection}."
                );
            }
        }

        if (Array.Find(subjects, subject => subject.IsTableOfParametricLods) is { } parametric)
        {
            work.Warn(
                $"{parametric.Name} is a LOD under a fixed model, which has no chi-square "
                    + "distribution, so its thresholds and p-values are only a guide. For exact "
                    + "ones, pipe the rows of Invoke-LinkageScan."
            );
        }

        bool ofNplScore =
            method is NullMethod.Adjusted or NullMethod.FullInformation && subjects[0].IsNpl;
        if (ofNplScore && request.Scale == StatisticScale.ChiSquare)
        {
            work.Warn(
                $"{method} judges the NPL score Z, not the Kong-Cox LOD, so a LOD or "
                    + "chi-square here stands for Z squared. Give -Z."
            );
        }

        if (request.Analytic.IdleUnder(method, subjects[0].IsNpl).ToArray() is { Length: > 0 } idle)
        {
            work.Warn($"-Method {method} makes no use of {string.Join(" or ", idle)} here.");
        }

        GenomewideNull distribution =
            method == NullMethod.FullInformation
                ? Simulate(subjects, request, work)
                : Formula(method, subjects, request, work);
        distribution.Reason = reason;
        return distribution;
    }

    private static (NullMethod, string?) Choose(AnalyticSubject[] subjects, NullRequest request)
    {
        if (subjects[0].Law == PointwiseLaw.Triangle)
        {
            return (
                NullMethod.FullInformation,
                "it holds for the triangle statistic at any length"
            );
        }

        if (
            subjects.All(subject => subject.HasNplFamilies)
            && request.Scale != StatisticScale.ChiSquare
        )
        {
            return (NullMethod.Adjusted, "the pedigrees give the distribution of the NPL score");
        }

        return request.Analytic.MarkerSpacing is not null
            ? (NullMethod.Sparse, "a marker spacing was given")
            : (NullMethod.Dense, "it needs only a crossover rate and the length of the genome");
    }

    private static string? Objection(NullMethod method, AnalyticSubject subject) =>
        (subject.Law, method) switch
        {
            (PointwiseLaw.None, _) =>
                "a LOD under a fixed model has no chi-square distribution. Use GeneDrop on "
                    + "the rows of the scan",
            (PointwiseLaw.OtherCone, _) =>
                "it has several components. Use Multiplier on the rows of the scan",
            (PointwiseLaw.Triangle, NullMethod.FullInformation or NullMethod.ChiSquareMixture) =>
                null,
            (PointwiseLaw.Triangle, _) =>
                "the triangle statistic has two components. Use FullInformation or "
                    + "ChiSquareMixture",
            (_, NullMethod.Dense or NullMethod.Sparse) => null,
            (_, NullMethod.ChiSquareMixture) =>
                "it is a fit to the statistic TriangleAsp alone. Name that with "
                    + "-Statistic, or use Dense",
            _ when subject.HasNplFamilies => null,
            _ when subject.IsNpl || subject.Statistic is null =>
                "it needs the families. Pipe a study with an affection status, or give "
                    + "-PairCount and -RelativeType. Dense and Sparse need only a crossover rate",
            _ => "it needs the distribution of an NPL score. Use Dense or Sparse",
        };

    /// <summary>
    /// The analyses' expected numbers of peaks are added, which is exact for independent ones and
    /// otherwise conservative.
    /// </summary>
    private static FormulaNull Formula(
        NullMethod method,
        AnalyticSubject[] subjects,
        NullRequest request,
        Work work
    )
    {
        PeakCount Count(AnalyticSubject part) =>
            method switch
            {
                NullMethod.Adjusted => Adjusted(part, request.Analytic, work),
                NullMethod.ChiSquareMixture => part.IsOnX ? SibPairsOnX(part) : Mixture(part, work),
                _ => Gaussian(part, method == NullMethod.Sparse),
            };
        PeakCount[] counts = Array.ConvertAll(subjects, subject =>
            Sum(subject.Genome, Array.ConvertAll(subject.Parts, Count))
        );
        AnalyticSubject[] parts = [.. subjects.SelectMany(subject => subject.Parts)];
        bool ofNplScore =
            method == NullMethod.Adjusted
            || (request.Scale == StatisticScale.NplScore && subjects.Any(subject => subject.IsNpl));
        ScoreCeiling ceiling = ofNplScore
            ? new(parts.Max(part => (part.KnownFamilies?.Ceiling ?? ScoreCeiling.None).Z))
            : ScoreCeiling.None;
        return new FormulaNull(
            method,
            ofNplScore ? StatisticScale.NplScore : StatisticScale.ChiSquare,
            chiSquare => counts.Sum(count => count.Above(chiSquare)),
            ceiling,
            [
                .. counts
                    .SelectMany(count => count.Settings)
                    .GroupBy(setting => setting.Name, setting => setting.Value)
                    .Select(values => (values.Key, values.Average())),
            ],
            parts
                .Select(part => part.KnownFamilies)
                .FirstOrDefault(families => families is { IsExact: false })
                ?.Options
        );
    }

    /// <summary>
    /// The autosomes and X together. The settings are the autosomes', over it all.
    /// </summary>
    private static PeakCount Sum(Genome genome, PeakCount[] parts)
    {
        if (parts is not [PeakCount autosomes, PeakCount x])
        {
            return parts[0];
        }

        Dictionary<string, double> whole = Describe(genome, null).ToDictionary();
        return new PeakCount(
            chiSquare => autosomes.Above(chiSquare) + x.Above(chiSquare),
            [
                .. autosomes.Settings.Select(setting =>
                    (setting.Name, whole.GetValueOrDefault(setting.Name, setting.Value))
                ),
                .. x
                    .Settings.Where(setting => setting.Name == "CrossoverRate")
                    .Select(setting => ("XCrossoverRate", setting.Value)),
            ]
        );
    }

    /// <summary>The mixture was not fitted to X, which takes the formula for peaks.</summary>
    private static PeakCount SibPairsOnX(AnalyticSubject subject)
    {
        PeakRate peaks = new(subject.Genome, PairwiseRate.OfSibs, TriangleSpacing);
        int[] pairs = subject.PairsOnX();
        return new PeakCount(
            chiSquare => XSibPairProcess.Peaks(peaks, pairs, chiSquare),
            Describe(subject.Genome, null)
        );
    }

    private static PeakCount Gaussian(AnalyticSubject subject, bool sparse)
    {
        double? spacing = !sparse
            ? null
            : subject.Spacing
                ?? throw new LinkageException(
                    "MissingMarkerSpacing",
                    "-Method Sparse needs the distance between markers in cM, such as "
                        + "-MarkerSpacing 10."
                );
        double rate = subject.CrossoverRate();
        PeakRate peaks = new(subject.Genome, rate, spacing);
        return new PeakCount(
            chiSquare => peaks.Above(Math.Sqrt(chiSquare)),
            [("CrossoverRate", rate), .. Describe(subject.Genome, spacing)]
        );
    }

    /// <summary>Ängquist and Hössjer's (17) to (20), and §4.6 when there are no terms.</summary>
    private static PeakCount Adjusted(AnalyticSubject subject, AnalyticOptions options, Work work)
    {
        NplDistribution distribution = new(
            subject.Families(),
            NplDistribution.DefaultBinWidth,
            work
        );
        HermiteExpansion hermite = HermiteExpansion.Of(distribution, options.HermiteTerms, work);
        if (hermite.Explained < HermiteExpansion.WantedExplained && options.HermiteTerms is null)
        {
            work.Warn(
                $"The score of {subject.Name} is so coarse or so skewed that "
                    + $"{hermite.Terms} Hermite terms hold only {hermite.Explained:0.0%} of its "
                    + "variance, and Adjusted is rough. -Method FullInformation has no such "
                    + "limit."
            );
        }

        double rate = subject.CrossoverRate();
        double adjusted =
            options.HermiteTerms == 0
                ? NormalScores.CrossoverRate(subject.Families(), work)
                    * (rate / subject.Families().CrossoverRate.Value)
                : hermite.Adjust(rate);
        PeakRate peaks = new(subject.Genome, adjusted, options.MarkerSpacing);
        return new PeakCount(
            chiSquare =>
                peaks.Above(
                    Tails.NormalQuantile(
                        Math.Clamp(
                            distribution.Tail(Math.Sqrt(chiSquare)),
                            Tails.Smallest,
                            1 - 1e-12
                        )
                    )
                ),
            [
                ("CrossoverRate", rate),
                ("AdjustedCrossoverRate", adjusted),
                ("HermiteTerms", hermite.Terms),
                ("HermiteSum", hermite.Explained),
                .. Describe(subject.Genome, options.MarkerSpacing),
            ]
        );
    }

    private static PeakCount Mixture(AnalyticSubject subject, Work work)
    {
        if (subject.Genome.Lengths.Max() is > TriangleMixture.LongestFitted and double longest)
        {
            work.Warn(
                "ChiSquareMixture was fitted to chromosomes of up to "
                    + $"{TriangleMixture.LongestFitted} cM, and one here has {longest:0.#} cM. "
                    + "Beyond that its p-values are too large. -Method FullInformation holds at "
                    + "any length."
            );
        }

        return new PeakCount(
            chiSquare =>
                subject.Genome.Lengths.Sum(length =>
                    -SpecialFunctions.Log1p(-new TriangleMixture(length).Tail(chiSquare))
                ),
            Describe(subject.Genome, null)
        );
    }

    private static FullInformationNull Simulate(
        AnalyticSubject[] subjects,
        NullRequest request,
        Work work
    )
    {
        if (subjects is not [AnalyticSubject subject])
        {
            throw new LinkageException(
                "SeveralAnalyses",
                "FullInformation simulates one analysis, and the rows hold "
                    + $"{Phrases.List(subjects.Select(each => each.Name))}. Pipe one at a time."
            );
        }

        Genome genome = subject.Genome;
        double? spacing = request.Analytic.MarkerSpacing;
        if (subject.IsNpl)
        {
            NplFamilies[] families = Array.ConvertAll(subject.Parts, part => part.Families());
            Func<RandomStream, double> ProcessOf(AnalyticSubject part)
            {
                double[][]? markers = spacing is null
                    ? null
                    : part.Genome.MarkersEvery(spacing.Value);
                return part.Families().Process(part.Genome, markers, work).Maximum;
            }

            return new(
                StatisticScale.NplScore,
                request.Seed,
                FullInformationNull.Draw(
                    request,
                    () => Highest(Array.ConvertAll(subject.Parts, ProcessOf)),
                    work
                ),
                new ScoreCeiling(families.Max(each => each.Ceiling.Z)),
                [("CrossoverRate", families[0].CrossoverRate.Value), .. Describe(genome, spacing)]
            );
        }

        AnalyticSubject first = subject.Parts[0];
        int pairs = first.IsOnX ? first.PairsOnX().Sum() : first.TrianglePairs();
        spacing ??= genome.Positions is null ? subject.Spacing ?? TriangleSpacing : null;
        Func<RandomStream, double> PairProcessOf(AnalyticSubject part)
        {
            double[][] markers = spacing is null
                ? part.Genome.Positions!
                : part.Genome.MarkersEvery(spacing.Value);
            return part.IsOnX
                ? new XSibPairProcess(part.PairsOnX(), markers[0]).Maximum
                : new TriangleProcess(pairs, markers).Maximum;
        }

        Func<RandomStream, double> process = Highest(
            Array.ConvertAll(subject.Parts, PairProcessOf)
        );
        return new(
            StatisticScale.ChiSquare,
            request.Seed,
            FullInformationNull.Draw(request, () => process, work),
            ScoreCeiling.None,
            [("PairCount", pairs), .. Describe(genome, spacing ?? genome.Spacing)]
        );
    }

    private static Func<RandomStream, double> Highest(Func<RandomStream, double>[] processes) =>
        random => processes.Max(maximum => maximum(random));

    private static (string Name, double Value)[] Describe(Genome genome, double? spacing) =>
        [
            ("GenomeLength", genome.Length),
            ("ChromosomeCount", genome.Count),
            .. spacing is { } known ? [("MarkerSpacing", known)] : Array.Empty<(string, double)>(),
        ];

    /// <param name="Above">μ: the expected number of peaks above a chi-square.</param>
    private sealed record PeakCount(
        Func<double, double> Above,
        (string Name, double Value)[] Settings
    );
}
