using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Finds where one chromosome ends and the next begins, in IBD files that do not say.</summary>
/// <remarks>
/// A pair starts a new run of positions when its position falls, in a new file, or when its family comes round again after others.
/// The last matters when one region lies wholly beyond the one before.
/// </remarks>
internal sealed class IbdRuns
{
    private readonly Dictionary<(string Family, string, string), Progress> pairs = [];
    private readonly Dictionary<int, string> fileOfRun = [];
    private string file = "";
    private string? lastFamily;
    private int block;

    public void StartFile(string path) => (file, lastFamily) = (path, null);

    /// <summary>The run that a row belongs to, as ~run.</summary>
    public int Next(string family, string first, string second, double position)
    {
        (block, lastFamily) = (family == lastFamily ? block : block + 1, family);
        if (!pairs.TryGetValue((family, first, second), out Progress? pair))
        {
            pairs[(family, first, second)] = pair = new Progress();
        }
        else if (
            position < pair.Position
            || file != pair.File
            || (block != pair.Block && (pair.RowsInBlock > 1 || position == pair.Position))
        )
        {
            pair.Run++;
        }

        pair.RowsInBlock = block == pair.Block ? pair.RowsInBlock + 1 : 1;
        (pair.Position, pair.Block, pair.File) = (position, block, file);
        fileOfRun.TryAdd(pair.Run, file);
        return ~pair.Run;
    }

    /// <summary>The chromosome of each run: from -Chromosome, from the files' names, from the map, or else counted from 1.</summary>
    public int[] Chromosomes(Study study, StudyDraft draft)
    {
        int count = fileOfRun.Count;
        if (count == 0)
        {
            return [];
        }

        Place place = new(fileOfRun[0]);
        if (
            pairs
                .Where(pair => pair.Value.Run < count - 1)
                .Select(pair => pair.Key.Family)
                .FirstOrDefault() is
            { } family
        )
        {
            throw place.Fault(
                "IncompleteIbd",
                $"The positions make {count} chromosomes, but family {family} is not on all of them, so its rows cannot be placed. Add a Chromosome column."
            );
        }

        int[] named =
        [
            .. Enumerable
                .Range(0, count)
                .Select(run => ChromosomeNames.InFileName(fileOfRun[run]))
                .OfType<string>()
                .Distinct()
                .Select(label => ChromosomeNames.NumberOrZero(label, place)),
        ];
        int[] mapped =
            study.Chromosomes.Count > 0
                ? [.. study.Chromosomes.Select(chromosome => chromosome.Number)]
                :
                [
                    .. draft
                        .Maps.SelectMany(map => map.Entries)
                        .Select(entry => ChromosomeNames.Number(entry.Chromosome))
                        .OfType<int>()
                        .Distinct()
                        .Order(),
                ];
        int[] known =
            draft.Options.Chromosomes.Count > 0 ? [.. draft.Options.Chromosomes]
            : named.Length == count ? named
            : mapped;
        if (known.Length == 0)
        {
            draft.Log.Add(
                place.Warning(
                    "UnnamedChromosome",
                    $"It does not name its chromosomes, so they were numbered from 1 to {count}. -Chromosome names them."
                )
            );
            return [.. Enumerable.Range(1, count)];
        }

        return known.Length == count && known.Distinct().Count() == count
            ? known
            : throw place.Fault(
                "UnnamedChromosome",
                $"Its positions make {Phrases.Count(count, "chromosome")}, which cannot be {string.Join(", ", known)}. Name each, in order, with -Chromosome."
            );
    }

    private sealed class Progress
    {
        public int Run { get; set; }

        public double Position { get; set; }

        public int Block { get; set; }

        public int RowsInBlock { get; set; }

        public string? File { get; set; }
    }
}
