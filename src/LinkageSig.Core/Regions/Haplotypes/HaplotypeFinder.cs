using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Regions;

/// <summary>Finds the haplotypes of families on one chromosome.</summary>
internal static class HaplotypeFinder
{
    // Enough that an alternative with a chance of one in four is all but always named.
    private const int Draws = 40;

    /// <param name="families">Of the imported study. Those with no genotypes are left out.</param>
    public static FamilyHaplotypes[] Find(
        Study study,
        int chromosome,
        IReadOnlyList<Family> families,
        EngineOptions options,
        Work work
    )
    {
        Study analysed = study.AnalysedFinely(chromosome, work);
        InheritanceSource source = new(analysed, study.ModelOf(chromosome).Kind, options);
        source.RequireGenotypes("A haplotype");
        Chromosome run = analysed.ChromosomeNumbered(chromosome);
        Marker[] loci = [.. analysed.Markers.Skip(run.FirstMarker).Take(run.MarkerCount)];
        Dictionary<string, Family> byId = analysed.Families.ToDictionary(family => family.Id);
        Family[] typed = Typed(families, byId, study.NameOf(chromosome), work);
        string activity = $"Finding haplotypes on chromosome {study.NameOf(chromosome)}";
        var found = new FamilyHaplotypes[typed.Length];
        var done = new double[typed.Length];
        work.For(typed.Length, index =>
        {
            // The best path, the draws and the refinement each count as a third.
            Work Stage(int stage) =>
                work with
                {
                    Threads = Math.Max(1, work.Threads / typed.Length),
                    Progress = (_, fraction) =>
                    {
                        done[index] = (stage + fraction) / 3;
                        work.Progress(activity, done.Average());
                    },
                };

            Family family = typed[index];
            IDescentChain chain = source.Chain(byId[family.Id], chromosome, []);
            DescentPath best = chain.BestPath(Stage(0));
            long stream = (long)default(Fingerprint).Add(family.Id).Value;
            RandomStream random = new(options.Seed, stream, chromosome);
            CrossoverPath[] draws = Array.ConvertAll(
                chain.SamplePaths(Draws, random, Stage(1)),
                draw => CrossoverPath.Of(draw, loci)
            );
            MarkerTrack track = new(
                study,
                family,
                study.ChromosomeNumbered(chromosome),
                best.People
            );
            double errorRate = analysed.Panel?.ErrorRate ?? 0;
            CrossoverPath start = CrossoverPath.Of(best, loci);
            CrossoverPath path = PathRefiner.Refine(track, start, errorRate, Stage(2));
            PathDoubts doubts = new(path, draws, track.Typed);
            found[index] = new(study, family, chromosome, best.People, path, doubts, work);
        });
        return found;
    }

    private static Family[] Typed(
        IReadOnlyList<Family> families,
        Dictionary<string, Family> analysed,
        string chromosome,
        Work work
    )
    {
        ILookup<bool, Family> isTyped = families.ToLookup(f => analysed[f.Id].Genotypes.Any);
        if (isTyped[false].Any())
        {
            work.Warn(
                $"There are no haplotypes on chromosome {chromosome} for "
                    + $"{Phrases.Families(isTyped[false].Count())} with no genotypes: "
                    + $"{Phrases.List(isTyped[false].Select(family => family.Id))}."
            );
        }

        return [.. isTyped[true]];
    }
}
