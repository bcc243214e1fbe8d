using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>The ascending positions, in cM, at which one chromosome is analysed.</summary>
internal sealed record Grid(int Chromosome, double[] Positions)
{
    public const int MaxPositions = 1_000_000;

    private const int HumanAutosomes = 22;

    /// <summary>
    /// A grid from each chromosome's first marker until it covers the last. A step of 0 gives the
    /// markers' own positions; imported IBD keeps its own.
    /// </summary>
    /// <param name="chromosomes">Empty for all.</param>
    public static Grid[] Of(Study study, double step, IReadOnlyList<int> chromosomes)
    {
        chromosomes = [.. chromosomes.Select(study.NumberOf)];
        int[] present = study.ImportedPositions is { } imported
            ? [.. imported.Keys.Order()]
            : [.. study.Chromosomes.Select(c => c.Number)];
        if (present.Length == 0)
        {
            throw new LinkageException(
                "NoMarkers",
                "The study has no usable markers and no imported IBD. Import it with "
                    + "its genotypes and map, or with -IbdPath."
            );
        }

        // 1..22 means the autosomes, of which a study may have only some.
        int[] autosomes = [.. Enumerable.Range(1, HumanAutosomes)];
        bool meansAutosomes =
            autosomes.All(chromosomes.Contains) && autosomes.Any(present.Contains);
        int[] absent = [.. chromosomes.Except(present).Except(meansAutosomes ? autosomes : [])];
        if (absent.Length > 0)
        {
            throw new LinkageException(
                "UnknownChromosome",
                "The study has nothing on chromosome "
                    + $"{string.Join(", ", absent.Select(study.NameOf))}. It covers: "
                    + $"{string.Join(", ", present.Select(study.NameOf))}."
            );
        }

        bool Wanted(int number) => chromosomes.Count == 0 || chromosomes.Contains(number);
        if (study.ImportedPositions is { } positions)
        {
            return [.. present.Where(Wanted).Select(number => new Grid(number, positions[number]))];
        }

        Chromosome[] chosen = [.. study.Chromosomes.Where(c => Wanted(c.Number))];
        if (
            !double.IsFinite(step)
            || step < 0
            || (step > 0 && chosen.Sum(c => c.Length / step + 1) > MaxPositions)
        )
        {
            throw new LinkageException(
                "TooManyPositions",
                $"A step of {step} cM is not usable: a scan has at most {MaxPositions:N0} "
                    + "positions. Give a larger -Step, or 0 for the markers alone."
            );
        }

        return
        [
            .. chosen.Select(c => new Grid(
                c.Number,
                step == 0 ? AtMarkers(study, c) : Evenly(c, step)
            )),
        ];
    }

    /// <summary>One position for each marker of a chromosome, so some may be equal.</summary>
    public static Grid AtEveryMarker(Study study, int number)
    {
        Chromosome chromosome = study.ChromosomeNumbered(number);
        IEnumerable<int> markers = Enumerable.Range(chromosome.FirstMarker, chromosome.MarkerCount);
        return new Grid(number, [.. markers.Select(marker => study.Markers[marker].Position)]);
    }

    /// <summary>Where the positions lie on the map of each sex.</summary>
    public BySex[] Places(Study study) =>
        Array.ConvertAll(Positions, study.ModelOf(Chromosome).Locate);

    private static double[] AtMarkers(Study study, Chromosome chromosome) =>
        [.. AtEveryMarker(study, chromosome.Number).Positions.Distinct()];

    // Rounding lets a position compare equal to the decimal that a user types.
    private static double[] Evenly(Chromosome chromosome, double step) =>
        [
            .. Enumerable
                .Range(0, (int)Math.Ceiling(chromosome.Length / step - 1e-9) + 1)
                .Select(i => Math.Round(chromosome.Start + i * step, 9)),
        ];
}
