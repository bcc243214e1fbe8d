using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Finds where one chromosome ends and the next begins, in IBD files that do not say.
/// </summary>
/// <remarks>
/// A pair starts a new run of positions when its position falls, in a new file, or when its family
/// comes round again after others. The last matters when one region lies wholly beyond the one
/// before.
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
        if (family != lastFamily)
        {
            block++;
            lastFamily = family;
        }

        if (!pairs.TryGetValue((family, first, second), out Progress? pair))
        {
            pair = new Progress();
            pairs[(family, first, second)] = pair;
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

    /// <summary>
    /// The chromosome of each run: from -Chromosome, from the files' names, from the map, or else
    /// counted from 1.
    /// </summary>
    public int[] Chromosomes(Study study, StudyDraft draft)
    {
        int count = fileOfRun.Count;
        if (count == 0)
        {
            return [];
        }

        Place place = new(fileOfRun[0]);
        string? family = pairs.FirstOrDefault(pair => pair.Value.Run < count - 1).Key.Family;
        if (family is not null)
        {
            throw place.Fault(
                "IncompleteIbd",
                $"The positions make {count} chromosomes, but family {family} is not on all of "
                    + "them, so its rows cannot be placed. Add a Chromosome column."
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
        int[] known = [.. draft.Options.Chromosomes];
        if (known.Length == 0)
        {
            known = named.Length == count ? named : MappedChromosomes(study, draft);
        }

        if (known.Length == 0)
        {
            draft.Log.Warn(
                place,
                "UnnamedChromosome",
                $"It does not name its chromosomes, so they were numbered from 1 to {count}. "
                    + "-Chromosome names them."
            );
            return [.. Enumerable.Range(1, count)];
        }

        if (known.Length != count || known.Distinct().Count() != count)
        {
            throw place.Fault(
                "UnnamedChromosome",
                $"Its positions make {Phrases.Count(count, "chromosome")}, which cannot be "
                    + $"{string.Join(", ", known)}. Name each, in order, with -Chromosome."
            );
        }

        return known;
    }

    private static int[] MappedChromosomes(Study study, StudyDraft draft)
    {
        if (study.Chromosomes.Count > 0)
        {
            return [.. study.Chromosomes.Select(chromosome => chromosome.Number)];
        }

        IEnumerable<string> labels = draft
            .Maps.SelectMany(map => map.Entries)
            .Select(entry => entry.Chromosome);
        return [.. labels.Select(ChromosomeNames.NumberOrX).OfType<int>().Distinct().Order()];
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
