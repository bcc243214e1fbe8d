using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Significance;

/// <summary>
/// Runs the main job once on a toy study, so that the runtime compiles its kernels while the user's
/// files are still being read.
/// </summary>
internal static class WarmUp
{
    private static int started;

    /// <summary>
    /// Starts it on a spare thread, once in a process. Nothing waits for it, or depends on it.
    /// </summary>
    public static void Start()
    {
        if (Interlocked.Exchange(ref started, 1) == 0)
        {
            _ = Task.Run(Run);
        }
    }

    public static List<Peak> Run()
    {
        Work work = Work.Default.Inner();
        Marker[] markers =
        [
            new("A", 1, 0, ["1", "2"], [0.5, 0.5]),
            new("B", 1, 20, ["1", "2"], [0.5, 0.5]),
        ];

        // The pair goes through the model in a lane, and the larger sibship alone.
        Study study = new(
            [Sibship(2), Sibship(4)],
            markers,
            [new Trait("toy", TraitKind.Affection)]
        );
        Scan scan = new ScanPlan(study, new ScanOptions(), work).Run(work)[0];
        NullRequest request = new()
        {
            Method = NullMethod.Multiplier,
            Scans = ScanSelection.Of(scan.Loci),
            Replicates = 20,
        };
        return Peaks.Find(
            Curve.Of(request, work),
            NullCatalog.Build(request, work),
            request.Alpha,
            all: false,
            work
        );
    }

    /// <summary>
    /// Heterozygous parents whose children are all affected, and share both alleles.
    /// </summary>
    private static Family Sibship(int sibs)
    {
        var people = new Person[2 + sibs];
        var statuses = new double[people.Length];
        var genotypes = new uint[people.Length];
        for (int i = 0; i < people.Length; i++)
        {
            people[i] =
                i < 2
                    ? new Person($"{i}", Person.Nobody, Person.Nobody, Sex.Unknown)
                    : new Person($"{i}", 0, 1, Sex.Unknown);
            (statuses[i], genotypes[i]) =
                i < 2
                    ? (Trait.Unaffected, GenotypeCode.Of(1, 2))
                    : (Trait.Affected, GenotypeCode.Of(1, 1));
        }

        return new Family(
            $"{sibs}",
            new Pedigree(people),
            [statuses],
            new Genotypes(people.Length, [.. genotypes, .. genotypes])
        );
    }
}
