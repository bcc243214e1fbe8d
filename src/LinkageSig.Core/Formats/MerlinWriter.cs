using System.Globalization;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Writes a study as MERLIN's .ped, .dat, .map and .freq files.</summary>
internal sealed class MerlinWriter(Study study, Work work)
{
    // [marker][allele number]
    private readonly string[][] alleleLabels = [.. study.Markers.Select(AlleleLabels)];
    private readonly bool hasTwins = study.Families.Any(family =>
        family.Pedigree.People.Any(person => person.IsLaterTwin)
    );

    /// <summary>The four files that a pedigree file's path, or a bare stem, stands for.</summary>
    public static string[] Paths(string path)
    {
        string stem = path.EndsWith(".ped", StringComparison.OrdinalIgnoreCase) ? path[..^4] : path;
        return [stem == path ? stem + ".ped" : path, stem + ".dat", stem + ".map", stem + ".freq"];
    }

    public void Write(string path, bool noClobber)
    {
        if (Directory.Exists(path) || path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase))
        {
            throw new LinkageException(
                "WriteFailed",
                $"'{path}' cannot name a MERLIN pedigree file. Give a path such as study.ped."
            );
        }

        CheckNames("family ids", study.Families.Select(family => family.Id));
        CheckNames(
            "person ids",
            study.Families.SelectMany(family =>
                family.Pedigree.People.Select(person => $"{family.Id}:{person.Id}")
            )
        );
        CheckNames("trait names", study.Traits.Select(trait => trait.Name));
        CheckNames("marker names", study.Markers.Select(marker => marker.Name));
        if (study.ImportedPositions is not null)
        {
            work.Warn(
                "Imported IBD is not written to MERLIN files. "
                    + "To keep it, pipe Get-IbdSharing to Export-Csv."
            );
        }

        if (study.Families.Any(family => family.Origin is not null))
        {
            work.Warn(
                "MERLIN files do not record which pedigree a piece was cut from, "
                    + "so the pieces will read back as independent families."
            );
        }

        Action<TextWriter>[] writers = [WritePedigree, WriteData, WriteMap, WriteFrequencies];
        SafeFile.WriteAll([.. Paths(path).Zip(writers)], noClobber);
    }

    /// <summary>A name as one word that does not begin a comment.</summary>
    public static string Word(string name) =>
        string.Concat(
            name.Select((c, i) => c <= ' ' || c == '/' || (i == 0 && c is '#' or '"') ? '_' : c)
        );

    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// MERLIN takes numbers and nucleotides as alleles. Other names are written as their numbers.
    /// </summary>
    public static bool NeedsNumbering(Marker marker) =>
        !marker.Alleles.All(name => Cells.TryWhole(name, out _))
        && !marker.Alleles.All(name => name is "A" or "C" or "G" or "T");

    private static string[] AlleleLabels(Marker marker) =>
        [
            "0",
            .. NeedsNumbering(marker)
                ? marker.Alleles.Select((_, i) => $"{i + 1}")
                : marker.Alleles,
        ];

    private void CheckNames(string what, IEnumerable<string> names)
    {
        string[] changed = [.. names.Where(name => Word(name) != name)];
        if (changed.Length == 0)
        {
            return;
        }

        if (names.GroupBy(Word).FirstOrDefault(group => group.Count() > 1) is { } clash)
        {
            throw new LinkageException(
                "NameClash",
                $"The {what} {Phrases.List(clash)} would be the same once written as single words. "
                    + "Rename one."
            );
        }

        work.Warn(
            $"MERLIN's {what} are single words, so these were written with underscores: "
                + $"{Phrases.List(changed)}."
        );
    }

    private void WritePedigree(TextWriter writer)
    {
        for (int index = 0; index < study.Families.Count; index++)
        {
            work.Progress("Writing the pedigree", (double)index / study.Families.Count);
            HashSet<int> firstTwins =
            [
                .. study.Families[index].Pedigree.People.Select(person => person.Twin),
            ];
            for (int person = 0; person < study.Families[index].Pedigree.Count; person++)
            {
                work.ThrowIfCancelled();
                WritePerson(writer, study.Families[index], person, firstTwins.Contains(person));
            }
        }
    }

    private void WritePerson(TextWriter writer, Family family, int index, bool isFirstTwin)
    {
        Pedigree pedigree = family.Pedigree;
        Person person = pedigree[index];
        string IdOf(int parent) => parent == Person.Nobody ? "0" : Word(pedigree[parent].Id);
        string parents = $"{IdOf(person.Father)} {IdOf(person.Mother)}";
        writer.Write($"{Word(family.Id)} {IdOf(index)} {parents} {(int)person.Sex}");
        if (hasTwins)
        {
            writer.Write(
                $" {(isFirstTwin || person.IsLaterTwin ? 2 * pedigree.FirstTwin(index) + 1 : 0)}"
            );
        }

        for (int trait = 0; trait < study.Traits.Count; trait++)
        {
            int firstCode = study.Traits[trait].Kind == TraitKind.Categorical ? 1 : 0;
            writer.Write($" {Phenotype(family.Values[trait][index] + firstCode)}");
        }

        for (int marker = 0; marker < alleleLabels.Length; marker++)
        {
            uint code = family.Genotypes[marker, index];
            writer.Write(' ');
            writer.Write(alleleLabels[marker][GenotypeCode.First(code)]);
            writer.Write('/');
            writer.Write(alleleLabels[marker][GenotypeCode.Second(code)]);
        }

        writer.WriteLine();
    }

    private static string Phenotype(double value) =>
        value switch
        {
            double.NaN => "x",

            // The decimals keep a true -9 from being read as a missing code.
            < 0 and > -1e5 when double.IsInteger(value) => $"{Number(value)}.00",
            _ => Number(value),
        };

    private void WriteData(TextWriter writer)
    {
        if (hasTwins)
        {
            writer.WriteLine("Z Zygosity");
        }

        foreach (Trait trait in study.Traits)
        {
            char type = trait.Kind switch
            {
                TraitKind.Affection => 'A',
                TraitKind.Quantitative => 'T',
                _ => 'C',
            };
            writer.WriteLine($"{type} {Word(trait.Name)}");
        }

        foreach (Marker marker in study.Markers)
        {
            writer.WriteLine($"M {Word(marker.Name)}");
        }

        writer.WriteLine("E END-OF-DATA");
        DataFileNotes.Write(writer, study);
    }

    private void WriteMap(TextWriter writer)
    {
        bool hasTwoMaps = study.Models.Values.Any(model =>
            model.Kind == ChromosomeKind.AutosomeWithTwoMaps
        );
        string sexes = hasTwoMaps ? " FEMALE_POSITION MALE_POSITION" : "";
        writer.WriteLine($"CHROMOSOME MARKER POSITION_CM{sexes}");
        foreach (Marker marker in study.Markers)
        {
            BySex own = study.ModelOf(marker.Chromosome).Locate(marker.Position);
            writer.Write($"{study.NameOf(marker.Chromosome)} {Word(marker.Name)} ");
            writer.Write(Number(marker.Position));
            writer.WriteLine(hasTwoMaps ? $" {Number(own.Female)} {Number(own.Male)}" : "");
        }
    }

    private void WriteFrequencies(TextWriter writer)
    {
        foreach ((Marker marker, string[] labels) in study.Markers.Zip(alleleLabels))
        {
            writer.WriteLine($"M {Word(marker.Name)}");
            foreach ((string allele, double frequency) in labels.Skip(1).Zip(marker.Frequencies))
            {
                writer.WriteLine($"A {allele} {Number(frequency)}");
            }
        }
    }
}
