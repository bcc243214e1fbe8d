using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Arranges collected IBD by family, chromosome and pair, and checks that it is complete.
/// </summary>
/// <param name="zerosAreOmitted">
/// Whether a pair that is not listed shares nothing, as in SOLAR's matrices.
/// </param>
internal sealed class IbdAssembler(Study study, StudyDraft draft, bool zerosAreOmitted)
{
    private readonly Place source = new(draft.Options.IbdPaths[0]);
    private readonly Dictionary<int, ImportedIbd>[] byFamily =
    [
        .. study.Families.Select(_ => new Dictionary<int, ImportedIbd>()),
    ];
    private long allocated;

    public Study Assemble(IbdCollector collector, int[] chromosomesOfRuns)
    {
        var loci = new IbdLocus[collector.Loci.Count];
        foreach ((IbdLocus locus, int index) in collector.Loci)
        {
            loci[index] =
                locus.Chromosome < 0
                    ? locus with
                    {
                        Chromosome = chromosomesOfRuns[~locus.Chromosome],
                    }
                    : locus;
        }

        ChromosomeNames names = new(
            draft.AutosomeCount,
            plinkNumbering: loci.Any(locus => locus.Chromosome == 23)
        );
        int x = NumberX(loci, names);
        Dictionary<int, double[]> positions = Positions(loci, names, x);
        for (int family = 0; family < byFamily.Length; family++)
        {
            foreach (IbdValue value in collector.Values[family])
            {
                draft.Work.ThrowIfCancelled();
                if (positions.TryGetValue(loci[value.Locus].Chromosome, out double[]? grid))
                {
                    Store(family, value, loci[value.Locus], grid, collector.HasBoth);
                }
            }

            collector.Values[family] = [];
            Complete(family, positions, collector.HasBoth);
        }

        Dictionary<int, ChromosomeModel> models = new(study.Models);
        if (positions.ContainsKey(x) && SettleX(x, positions, collector.HasKinship))
        {
            models[x] = ChromosomeModel.X;
        }

        return study with
        {
            Models = models,
            Families =
            [
                .. study.Families.Select((family, i) => family with { ImportedIbd = byFamily[i] }),
            ],
            ImportedPositions = positions,
        };
    }

    /// <summary>Gives the loci of X its number, and returns that.</summary>
    private int NumberX(IbdLocus[] loci, ChromosomeNames names)
    {
        int x = study.NumberOf(Study.AnyX);
        if (x == Study.AnyX)
        {
            IEnumerable<int> numbers = loci.Select(locus => locus.Chromosome)
                .Concat(study.Chromosomes.Select(chromosome => chromosome.Number));
            x = names.XAfter(numbers.Where(names.IsAutosome).DefaultIfEmpty().Max());
        }

        foreach (ref IbdLocus locus in loci.AsSpan())
        {
            bool isOnX = locus.Chromosome == Study.AnyX || locus.Chromosome == names.XNumber;
            locus = isOnX ? locus with { Chromosome = x } : locus;
        }

        return x;
    }

    /// <summary>False when what was taken for X cannot be, and so is skipped.</summary>
    private bool SettleX(int x, Dictionary<int, double[]> positions, bool hasKinship)
    {
        string? pair = study
            .Families.Select((family, i) => XLinkedIbd.ImpossiblePair(family, byFamily[i][x]))
            .FirstOrDefault(found => found is not null);
        if (pair is not null)
        {
            string message =
                $"The IBD on chromosome {x} is taken for X's, where {pair} cannot share as it "
                + "says. Check their sexes. If it is an autosome, give -AutosomeCount.";
            positions.Remove(x);
            Array.ForEach(byFamily, chromosomes => chromosomes.Remove(x));
            draft.Log.Warn(source, "NotAutosomal", $"{message} It is skipped.");
            return positions.Count > 0 ? false : throw source.Fault("IbdMismatch", message);
        }

        for (int i = 0; !hasKinship && i < byFamily.Length; i++)
        {
            XLinkedIbd.Rescale(study.Families[i].Pedigree, byFamily[i][x]);
        }

        return true;
    }

    private Dictionary<int, double[]> Positions(IbdLocus[] loci, ChromosomeNames names, int x)
    {
        Dictionary<int, double[]> positions = loci.Distinct()
            .GroupBy(locus => locus.Chromosome, locus => locus.Position)
            .ToDictionary(group => group.Key, group => group.Order().ToArray());

        // SOLAR has no multipoint IBD on X, so the scale of such a matrix is unknown.
        bool IsKept(int number) => number == x ? !zerosAreOmitted : names.IsAutosome(number);
        foreach (int chromosome in positions.Keys.Where(number => !IsKept(number)).ToArray())
        {
            positions.Remove(chromosome);
            string where = chromosome == 0 ? "Y and the mitochondria" : $"chromosome {chromosome}";
            draft.Log.Warn(
                source,
                "NotAutosomal",
                $"The IBD on {where} is skipped: only autosomes{(zerosAreOmitted ? "" : " and X")} are analysed."
            );
        }

        if (positions.Count == 0)
        {
            throw source.Fault(
                "IbdMismatch",
                "It has no usable IBD for any relatives in the pedigree. "
                    + "Check that the family and person ids are written alike in both."
            );
        }

        return positions;
    }

    private void Store(int family, IbdValue value, IbdLocus locus, double[] grid, bool hasBoth)
    {
        ImportedIbd ibd = IbdOf(family, locus.Chromosome, hasBoth);
        float[] sharing = ibd.Sharing[value.Pair] ??= NewRow(grid.Length);
        int at = Array.BinarySearch(grid, locus.Position);

        // Markers at one position repeat a row, and that is harmless.
        if (Math.Abs(sharing[at] - value.Sharing) > IbdCollector.Slack)
        {
            throw source.Fault(
                "InvalidIbd",
                $"A pair in family {study.Families[family].Id} has two different values at "
                    + $"{locus.Position} cM of chromosome {locus.Chromosome}."
            );
        }

        sharing[at] = value.Sharing;
        if (ibd.Both is { } both)
        {
            (both[value.Pair] ??= NewRow(grid.Length))[at] = value.Both;
        }
    }

    private void Complete(int index, Dictionary<int, double[]> positions, bool hasBoth)
    {
        Family family = study.Families[index];
        Pedigree pedigree = family.Pedigree;
        string? unlisted = null;
        foreach ((int chromosome, double[] grid) in positions)
        {
            draft.Work.ThrowIfCancelled();
            bool zeroFill = zerosAreOmitted && byFamily[index].ContainsKey(chromosome);
            ImportedIbd ibd = IbdOf(index, chromosome, hasBoth);
            foreach ((int first, int second) in RelatedPairs(pedigree))
            {
                int pair = Pedigree.PairIndex(first, second);
                string Names() => $"{pedigree[second].Id} and {pedigree[first].Id}";
                if (
                    zeroFill
                    && first != second
                    && (ibd.Sharing[pair] is not null || pedigree.SharingCanVary(first, second))
                )
                {
                    ibd.Sharing[pair] = Array.ConvertAll(
                        ibd.Sharing[pair] ?? NewRow(grid.Length),
                        value => float.IsNaN(value) ? 0 : value
                    );
                }

                if (ibd.Sharing[pair] is not { } row)
                {
                    unlisted ??=
                        first != second && pedigree.SharingCanVary(first, second)
                            ? $"{Names()} on chromosome {chromosome}"
                            : null;
                }
                else if (Array.FindIndex(row, float.IsNaN) is >= 0 and int gap)
                {
                    throw source.Fault(
                        "IncompleteIbd",
                        $"People {Names()} of family {family.Id} have no IBD at {grid[gap]} cM of "
                            + $"chromosome {chromosome}, where others do. Compute it on one grid."
                    );
                }
            }
        }

        if (unlisted is not null)
        {
            string message =
                $"Family {family.Id} has relatives with no IBD, such as {unlisted}. "
                + "They are taken to share what their kinship predicts.";
            draft.Log.Add(source.Warning("UnlistedPairs", message) with { Family = family.Id });
        }
    }

    private static IEnumerable<(int First, int Second)> RelatedPairs(Pedigree pedigree) =>
        from first in Enumerable.Range(0, pedigree.Count)
        from second in Enumerable.Range(0, first + 1)
        where pedigree.Kinship(first, second) > 0
        select (first, second);

    private ImportedIbd IbdOf(int family, int chromosome, bool hasBoth)
    {
        if (!byFamily[family].TryGetValue(chromosome, out ImportedIbd? ibd))
        {
            int pairs = Pedigree.PairIndex(study.Families[family].Pedigree.Count, 0);
            allocated += pairs;
            Limit.IbdValues.Check(allocated, source);
            ibd = new ImportedIbd(new float[]?[pairs], hasBoth ? new float[]?[pairs] : null);
            byFamily[family][chromosome] = ibd;
        }

        return ibd;
    }

    private float[] NewRow(int length)
    {
        allocated += length;
        Limit.IbdValues.Check(allocated, source);
        var row = new float[length];
        Array.Fill(row, float.NaN);
        return row;
    }
}
