using System.Collections.Concurrent;
using LinkageSig.Formats;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>Study <paramref name="number"/> of a design, as an import would hand it over.</summary>
internal delegate Study StudySource(int number, Work work);

/// <summary>Studies without linkage, typed along the 22 autosomes and X.</summary>
internal static class PipelineDesigns
{
    private const double LengthOfX = 180;
    private const double ErrorRate = 0.005;

    // In cM. D′ falls to 1/e over a block, and a clump's SNPs lie closer than that.
    private const double BlockLength = 0.1;
    private const double WithinClump = 0.05;
    private const double BetweenClumps = 2;

    private const double IbdStep = 10;
    private const int TraitsPerIbd = 100;

    private static readonly string[] UnlikeShapes =
    [
        .. "Sibs2 Sibs3 Sibs4 Sibs5 Sibs6 Brothers3 Sisters3 HalfSibs1+2 HalfSibs2+2".Split(),
        .. "HalfSibs3+1 HalfSibs3+3 Cousins1+1 Cousins1+2 Cousins2+2 Cousins3+1 Cousins3+2".Split(),
    ];

    /// <summary>
    /// SNPs in clumps, which have an array's disequilibrium and errors at a fraction of its cost.
    /// </summary>
    public static Marker[] ArraySnps(int clump, int seed) =>
        Snps(
            from place in Places(BetweenClumps)
            from snp in Enumerable.Range(0, clump)
            select (place.Chromosome, place.Position + snp * WithinClump),
            seed
        );

    public static Marker[] SpacedSnps(double spacing, int seed) => Snps(Places(spacing), seed);

    public static Marker[] Microsatellites(int seed) =>
        MarkerMaps.WithAlleles(Places(10), 8, new RandomStream(seed));

    /// <summary>The youngest generation is affected, and the founding couples are untyped.</summary>
    public static StudySource Affected(string shape, int count, Marker[] markers, int seed)
    {
        bool isArray = MarkerOptions.AreDense(markers);
        FamilyTemplate[] families = FamilyTemplate.OfShapes(
            [(shape, count)],
            1,
            childrenOnly: true
        );
        StudySimulator simulator = new(
            Unlinked(families, markers) with
            {
                Affection = new AffectionDesign("disease", [1, 1, 1]),
                Disequilibrium = isArray ? BlockLength : 0,
                ErrorRate = isArray ? ErrorRate : 0,
            }
        );
        return (number, work) => simulator.Simulate(seed, number, work);
    }

    /// <summary>Read back from files that have no frequencies.</summary>
    public static StudySource Counted(StudySource source) =>
        (number, work) =>
        {
            DirectoryInfo folder = Directory.CreateTempSubdirectory("linkagesig-size-");
            try
            {
                string[] paths = MerlinWriter.Paths(Path.Combine(folder.FullName, "study.ped"));
                new MerlinWriter(source(number, work), work).Write(paths[0], noClobber: true);
                File.Delete(paths.Single(path => Path.GetExtension(path) == ".freq"));
                return StudyImporter.Import(new ImportOptions { Path = paths[0] }, work);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        };

    /// <summary>
    /// A log-normal trait in unlike pedigrees. Without linkage any trait may meet any IBD, so one
    /// set of IBD serves many studies.
    /// </summary>
    public static StudySource SkewedWithImportedIbd(int seed)
    {
        FamilyTemplate[] families = FamilyTemplate.OfShapes(
            [.. UnlikeShapes.Select(s => (s, 2))],
            0.5
        );
        TraitDesign[] traits = [AwkwardTraits.Designs.Single(trait => trait.Name == "log-normal")];
        StudyDesign typed = Unlinked(families, Microsatellites(seed)) with { Traits = traits };
        ScanOptions options = new() { Statistics = [Statistic.HigherMoment], Step = IbdStep };
        Scanner scanner = new(typed, options, seed, Work.Default);
        ConcurrentDictionary<int, Study> frames = [];
        StudySimulator phenotypes = new(typed with { Markers = [typed.Markers[0]] });
        return (number, work) =>
        {
            Study drawn = phenotypes.Simulate(seed + 1, number, work);
            Study bent = AwkwardTraits.Bend(drawn, new RandomStream(seed, ~number));
            Study frame = frames.GetOrAdd(number / TraitsPerIbd, set =>
                WithImportedIbd(scanner, set, work)
            );
            return frame with
            {
                Families =
                [
                    .. frame.Families.Zip(bent.Families, (own, other) =>
                        own with
                        {
                            Values = other.Values,
                        }
                    ),
                ],
            };
        };
    }

    private static Study WithImportedIbd(Scanner scanner, int set, Work work)
    {
        Study study = scanner.Simulate(set, work);
        ChromosomeData[] data = scanner.Load(study, ScanDetail.StatisticOnly, work);
        ImportedIbd Imported(FamilyIbd ibd, Pedigree pedigree)
        {
            var rows = new float[]?[Pedigree.PairIndex(0, pedigree.Count)];
            foreach (((int first, int second), float[] sharing) in ibd.Pairs.Zip(ibd.Sharing))
            {
                rows[Pedigree.PairIndex(first, second)] = sharing;
            }

            return new(rows, null);
        }

        Family WithIbd(Family family, int index) =>
            family with
            {
                ImportedIbd = data.ToDictionary(
                    each => each.Grid.Chromosome,
                    each => Imported(each.Ibd!.Families[index], family.Pedigree)
                ),
            };

        return study with
        {
            Families = [.. study.Families.Select(WithIbd)],
            ImportedPositions = data.ToDictionary(
                each => each.Grid.Chromosome,
                each => each.Grid.Positions
            ),
        };
    }

    private static StudyDesign Unlinked(FamilyTemplate[] families, Marker[] markers) =>
        new(families, markers)
        {
            Locus = new TraitLocus { IsLinked = false },
            Models = new Dictionary<int, ChromosomeModel> { [MarkerMaps.X] = ChromosomeModel.X },
        };

    private static (int Chromosome, double Position)[] Places(double spacing) =>
        MarkerMaps.Evenly([.. HumanChromosomes.Autosomes, LengthOfX], spacing);

    /// <summary>With minor allele frequencies from 0.05 to 0.5.</summary>
    private static Marker[] Snps(IEnumerable<(int, double)> places, int seed)
    {
        RandomStream random = new(seed);
        Marker WithFrequency(Marker marker)
        {
            double first = 0.05 + 0.9 * random.NextDouble();
            return marker with { Frequencies = [first, 1 - first] };
        }

        return [.. MarkerMaps.WithAlleles(places, 2).Select(WithFrequency)];
    }
}
