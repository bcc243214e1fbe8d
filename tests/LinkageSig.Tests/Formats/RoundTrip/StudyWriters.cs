using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

/// <summary>Writes a study in each format, as that format's documentation describes it.</summary>
/// <param name="stem">A path with no extension.</param>
internal sealed class StudyWriters(RandomStudy study, Spelling spelling, string stem)
{
    private readonly RandomPerson[] people = spelling.Shuffled(study.People);
    private readonly RandomMarker[] markers = study.Markers;

    public ImportOptions Merlin()
    {
        bool inWords = spelling.OneOf(true, false);
        string Type(string word) => inWords ? word : word[..1];
        spelling.WriteWords(
            stem + ".dat",
            [
                [Type("Affection"), "disease"],
                [Type("Trait"), "height"],
                .. markers.Select(marker => new[] { Type("Marker"), marker.Name }),
            ]
        );
        WriteMap(stem + ".map");
        string between = spelling.OneOf("/", " ", "/ ");
        string unknown = spelling.OneOf("0", "x");
        object?[] Row(RandomPerson person) =>
            [
                .. Pedigree(person),
                person.IsAffected is null ? unknown : Status(person),
                person.Height ?? spelling.OneOf<object>("x", -99.999),
                .. Genotypes(person, between, unknown),
            ];
        return At(
            spelling.WriteWords(stem + ".ped", [.. people.Select(Row), [spelling.OneOf("", "end")]])
        );
    }

    public ImportOptions Linkage()
    {
        static object?[][] Locus(RandomMarker marker) =>
            [
                [3, marker.Alleles.Length, "#", marker.Name],
                [.. marker.Alleles.Select(_ => (object)(1.0 / marker.Alleles.Length))],
            ];
        static object Fraction(RandomMarker left, RandomMarker right) =>
            left.Chromosome == right.Chromosome
                ? (1 - Math.Exp((left.Position - right.Position) / 50)) / 2
                : 0.5;
        spelling.WriteWords(
            stem + ".dat",
            [
                [markers.Length + 1, 0, 0, 5, "<< NO. OF LOCI"],
                [0, 0.0, 0.0, 0],
                [.. Enumerable.Range(1, markers.Length + 1).Cast<object>()],
                [1, 2],
                [0.99, 0.01],
                [1],
                [0, 0, 1],
                .. markers.SelectMany(Locus),
                [0, 0],
                [0.5, .. markers.Zip(markers.Skip(1), Fraction)],
                [1, 0.1, 0.45],
            ]
        );
        object?[] Row(RandomPerson person) =>
            [.. Pedigree(person), Status(person) ?? 0, .. Genotypes(person, " ", "0")];
        return At(spelling.WriteWords(stem + ".pre", people.Select(Row)));
    }

    public ImportOptions PlinkText()
    {
        string between = spelling.OneOf(" ", "\t", "");
        spelling.WriteWords(stem + ".map", markers.Select(PlinkMapRow));
        object?[] Row(RandomPerson person) =>
            [.. Sample(person), .. Genotypes(person, between, "0")];
        return At(spelling.WriteWords(stem + ".ped", people.Select(Row)));
    }

    public ImportOptions PlinkTransposed()
    {
        object?[] Row(RandomMarker marker, int i) =>
            [.. PlinkMapRow(marker), .. people.Select(person => Genotypes(person, " ", "0")[i])];
        string samples = spelling.WriteWords(stem + ".tfam", people.Select(Sample));
        return At(
            spelling.OneOf(samples, spelling.WriteWords(stem + ".tped", markers.Select(Row)))
        );
    }

    public ImportOptions PlinkBinary()
    {
        static int Bits(int[]? pair) =>
            pair is null ? 0b01
            : pair.Sum() is > 0 and int copies ? copies + 1
            : 0b00;
        IEnumerable<byte> Block(int marker) =>
            people
                .Chunk(4)
                .Select(four =>
                    (byte)
                        four.Select((person, i) => Bits(person.Genotypes[marker]) << (2 * i)).Sum()
                );
        spelling.WriteWords(stem + ".fam", people.Select(Sample));
        spelling.WriteWords(
            stem + ".bim",
            markers.Select(marker => (object?[])[.. PlinkMapRow(marker), .. marker.Alleles])
        );
        File.WriteAllBytes(
            stem + ".bed",
            [0x6c, 0x1b, 1, .. Enumerable.Range(0, markers.Length).SelectMany(Block)]
        );
        return At(stem + spelling.OneOf(".bed", ""));
    }

    public ImportOptions Solar()
    {
        string Write(string name, string[] header, Func<RandomPerson, object?[]> cells) =>
            spelling.WriteTable(
                stem + name,
                ["famid", "id", .. header],
                spelling
                    .Shuffled(people)
                    .Select(person => (object?[])[person.Family, person.Id, .. cells(person)])
            );
        string WriteChromosome(IGrouping<int, RandomMarker> own) =>
            spelling.WriteWords(
                $"{stem}-map{own.Key}",
                [
                    [own.Key, "Haldane"],
                    .. own.Select(marker => new object[] { marker.Name, marker.Position }),
                ]
            );
        string between = spelling.OneOf("/", " ", "");
        return At(
            Write("-ped", ["fa", "mo", "sex"], person =>
                [person.Father, person.Mother, person.Sex == Sex.Male ? "M" : "F"]
            )
        ) with
        {
            PhenotypePaths =
            [
                Write("-phen", ["disease", "height"], person => [Status(person), person.Height]),
            ],
            MarkerPaths =
            [
                Write("-mrk", [.. markers.Select(marker => marker.Name)], person =>
                    Genotypes(person, between, null)
                ),
            ],
            MapPaths = [.. markers.GroupBy(marker => marker.Chromosome).Select(WriteChromosome)],
        };
    }

    public ImportOptions Table(bool isWorkbook)
    {
        string[] header =
        [
            spelling.OneOf("FID", "Family", "Kindred_ID", "Pedigree No.", "familyId"),
            spelling.OneOf("IID", "ID", "Individual ID", "subject_number", "SampleName"),
            spelling.OneOf("PAT", "Father", "Paternal_ID", "dadid", "Father's ID"),
            spelling.OneOf("MAT", "Mother", "Maternal_ID", "momid", "Mother's ID"),
            spelling.OneOf("Sex", "GENDER", "Sex (1=M)"),
            spelling.OneOf("disease", "Affected", "Status"),
            "height",
            .. markers.Select(marker => marker.Name),
        ];
        bool inWords = spelling.OneOf(true, false);
        object?[] Row(RandomPerson person) =>
            [
                person.Family,
                person.Id,
                person.Father,
                person.Mother,
                inWords ? $"{person.Sex}" : (int)person.Sex,
                inWords && person.IsAffected is { } isAffected
                    ? (isAffected ? "yes" : "no")
                    : Status(person),
                person.Height,
                .. Genotypes(person, "/", null),
            ];

        // The pedigree's columns come in any order.
        int[] order =
        [
            .. spelling.Shuffled(Enumerable.Range(0, 5)),
            .. Enumerable.Range(5, header.Length - 5),
        ];
        T[] Ordered<T>(T[] cells) => Array.ConvertAll(order, column => cells[column]);
        IEnumerable<object?[]> rows = people.Select(person => Ordered(Row(person)));
        WriteMap(stem + ".map");
        return At(
            isWorkbook
                ? Spelling.WriteWorkbook(stem + ".xlsx", rows.Prepend(Ordered(header)))
                : spelling.WriteTable(stem + ".csv", Ordered(header), rows)
        );
    }

    private static ImportOptions At(string path) => new() { Path = path };

    private static int? Status(RandomPerson person) =>
        person.IsAffected is { } isAffected ? (isAffected ? 2 : 1) : null;

    private static object?[] Pedigree(RandomPerson person) =>
        [person.Family, person.Id, person.Father ?? "0", person.Mother ?? "0", (int)person.Sex];

    private static object?[] PlinkMapRow(RandomMarker marker) =>
        [marker.Chromosome, marker.Name, marker.Position, marker.BasePair + 1];

    private object?[] Sample(RandomPerson person) =>
        [.. Pedigree(person), Status(person) ?? spelling.OneOf(0, -9)];

    /// <param name="unknown">A missing allele; null where the whole cell is missing.</param>
    private object?[] Genotypes(RandomPerson person, string between, string? unknown) =>
        [.. markers.Zip(person.Genotypes, (marker, pair) => pair is not null
                    ? string.Join(between, pair.Select(allele => marker.Alleles[allele]))
                : unknown is null ? null
                : unknown + between + unknown)];

    private void WriteMap(string path)
    {
        RandomMarker[] rows = spelling.Shuffled(markers);
        string prefix = spelling.OneOf("", "chr");
        if (spelling.OneOf(true, false))
        {
            spelling.WriteWords(
                path,
                rows.Select(marker =>
                    new object[] { prefix + marker.Chromosome, marker.Name, marker.Position }
                )
            );
            return;
        }

        spelling.WriteTable(
            path,
            [
                spelling.OneOf("SNP", "Marker name"),
                spelling.OneOf("Physical_bp", "Position"),
                spelling.OneOf("Chr", "CHROM"),
                spelling.OneOf("Genetic_cM", "Sex-averaged map"),
            ],
            rows.Select(marker =>
                new object[]
                {
                    marker.Name,
                    marker.BasePair + 1,
                    prefix + marker.Chromosome,
                    marker.Position,
                }
            )
        );
    }
}
