using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;

namespace LinkageSig.Significance.Analytic;

/// <summary>The unlinked stretches over which a maximum is taken.</summary>
/// <param name="Lengths">In cM.</param>
/// <param name="Positions">
/// [chromosome]: the ascending positions that were tested, when rows gave them.
/// </param>
internal sealed record Genome(double[] Lengths, double[][]? Positions = null)
{
    private const int Autosomes = 22;
    private const double AutosomeLength = 3575;

    // No whole genome of interest is shorter, and no chromosome is so short unless its length is in
    // Morgans.
    private const double ShortestGenome = 2000;
    private const double ShortestChromosome = 5;

    public static Genome Human => Evenly(AutosomeLength, Autosomes);

    public int Count => Lengths.Length;

    public double Length => Lengths.Sum();

    /// <summary>
    /// The mean distance between neighbouring positions; null when there are none.
    /// </summary>
    public double? Spacing =>
        Positions?.Sum(chromosome => chromosome.Length - 1) is int gaps and > 0
            ? Length / gaps
            : null;

    /// <summary>Each chromosome runs from its first position to its last.</summary>
    public static Genome Spanning(IEnumerable<(int Chromosome, double Position)> loci)
    {
        double[][] positions =
        [
            .. loci.GroupBy(locus => locus.Chromosome, locus => locus.Position)
                .OrderBy(chromosome => chromosome.Key)
                .Select(chromosome => chromosome.Distinct().Order().ToArray()),
        ];
        return new Genome(
            [.. positions.Select(chromosome => chromosome[^1] - chromosome[0])],
            positions
        );
    }

    /// <summary>
    /// A study's markers, or the positions of its imported IBD; null when it has neither.
    /// </summary>
    public static Genome? MapOf(Study study, IReadOnlyList<int> chromosomes) =>
        study.Markers.Count == 0 && study.ImportedPositions is null
            ? null
            : Spanning(
                Grid.Of(study, 0, chromosomes)
                    .SelectMany(grid =>
                        grid.Positions.Select(position => (grid.Chromosome, position))
                    )
            );

    /// <summary>The genome that the bare parameters describe, or null.</summary>
    public static Genome? Given(AnalyticOptions options, Work work)
    {
        if (options.ChromosomeLengths.Count > 0)
        {
            return options.GenomeLength is null && options.ChromosomeCount is null
                ? Checked(new Genome([.. options.ChromosomeLengths]), "-ChromosomeLength", work)
                : throw new LinkageException(
                    "ConflictingParameters",
                    "Give either -ChromosomeLength, or -GenomeLength with "
                        + "-ChromosomeCount, but not both."
                );
        }

        if (options.GenomeLength is not { } length)
        {
            return options.ChromosomeCount switch
            {
                null => null,
                Autosomes => Human,
                _ => throw new LinkageException(
                    "MissingGenomeLength",
                    "-ChromosomeCount needs -GenomeLength, the total length of those "
                        + "chromosomes in cM."
                ),
            };
        }

        if (options.ChromosomeCount is null && length < ShortestGenome)
        {
            string morgans =
                length < 100 ? " Lengths are in cM: multiply one in Morgans by 100." : "";
            work.Warn(
                $"-GenomeLength {length} came without -ChromosomeCount, so it is taken as "
                    + $"one chromosome.{morgans}"
            );
            return Evenly(length, 1);
        }

        return Checked(Evenly(length, options.ChromosomeCount ?? Autosomes), "-GenomeLength", work);
    }

    /// <summary>Markers at this spacing from the start of each chromosome.</summary>
    public double[][] MarkersEvery(double spacing) =>
        Length / spacing + Count <= Grid.MaxPositions
            ?
            [
                .. Lengths.Select(length =>
                    Enumerable
                        .Range(0, (int)(length / spacing + 1e-9) + 1)
                        .Select(marker => marker * spacing)
                        .ToArray()
                ),
            ]
            : throw new LinkageException(
                "TooManyPositions",
                $"A spacing of {spacing} cM gives more than {Grid.MaxPositions:N0} markers. "
                    + "Give a larger -MarkerSpacing."
            );

    private static Genome Evenly(double length, int count) =>
        new([.. Enumerable.Repeat(length / count, count)]);

    private static Genome Checked(Genome genome, string parameter, Work work)
    {
        double longest = genome.Lengths.Max();
        if (longest is > 0 and < ShortestChromosome)
        {
            work.Warn(
                $"{parameter} looks like Morgans: it makes no chromosome longer than "
                    + $"{longest:0.###} cM. Lengths are in cM, so multiply Morgans by 100."
            );
        }

        return genome;
    }
}
