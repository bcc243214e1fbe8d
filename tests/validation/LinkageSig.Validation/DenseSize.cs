using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Power;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>Whether disequilibrium and errors look like linkage, in sib pairs without parents.</summary>
internal static class DenseSize
{
    private const int Pairs = 200;
    private const double Spacing = 0.02;
    private const int Multipliers = 999;

    public static IEnumerable<Table> Measure(Run run)
    {
        Table table = new(
            "**`NplAll` without linkage.** The mean of Z, and the size at 0.05, with their standard errors.",
            "D′ falls to 1/e in",
            "Markers",
            "Studies",
            "SNPs used",
            "Error rate",
            "Mean Z",
            "Size"
        );
        var places = MarkerMaps.Evenly([30, 30], Spacing);
        foreach (
            (double reach, bool allMarkers, int count) in new[]
            {
                (0.05, false, 400),
                (0.2, false, 400),
                (0.2, true, 40),
            }
        )
        {
            string name = $"{reach} cM, {allMarkers}";
            int seed = run.SeedOf(name);
            StudySimulator simulator = new(
                new StudyDesign(
                    FamilyTemplate.OfShapes([("Sibs2", Pairs)], absentParents: 1),
                    MarkerMaps.WithAlleles(places, 2, new RandomStream(seed, 0))
                )
                {
                    Locus = new TraitLocus { IsLinked = false },
                    Affection = new AffectionDesign("disease", [1, 1, 1]),
                    Disequilibrium = reach,
                    ErrorRate = 0.005,
                    MissingRate = 0.01,
                }
            );
            Outcome[] outcomes = run.Each(name, run.Scaled(count), (number, work) =>
            {
                Study study = simulator.Simulate(seed, number, work);
                return Judge(
                    study with
                    {
                        MarkerOptions = MarkerOptions.For(study.Markers, allMarkers),
                    },
                    PowerStudy.SeedOf(seed, number),
                    work
                );
            });
            table.Add(
                $"{reach} cM",
                allMarkers ? "`-AllMarkers`" : "Default",
                $"{outcomes.Length:N0}",
                $"{outcomes.Average(outcome => outcome.UsedSnps):N0}",
                $"{outcomes.Average(outcome => outcome.ErrorRate):0.####}",
                Table.Level(Run.Mean(outcomes.Select(outcome => outcome.MeanZ))),
                Table.Rate(Run.Share(outcomes, outcome => outcome.PValue <= NullDesigns.Alpha))
            );
        }

        return [table];
    }

    private static Outcome Judge(Study study, int seed, Work work)
    {
        Scan scan = new ScanPlan(study, new ScanOptions(), work).Run(work)[0];
        NullRequest request = new()
        {
            Method = NullMethod.Multiplier,
            Scans = [ScanSelection.Whole(scan)],
            Seed = seed,
            Replicates = Multipliers,
        };
        ScanPoint[] points = [.. Curve.Of(request, work).SelectMany(curve => curve.Points)];
        return new Outcome(
            points.Average(point => point.Z),
            NullCatalog
                .Build(request, work)
                .PValue(points.Max(point => point.ChiSquare), work)
                .Value,
            scan.Study.Panel!.UsedMarkerCount,
            scan.Study.Panel.ErrorRate
        );
    }

    private sealed record Outcome(double MeanZ, double PValue, int UsedSnps, double ErrorRate);
}
