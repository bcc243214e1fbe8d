using LinkageSig.Pedigrees;

namespace LinkageSig.Simulation;

/// <summary>A pedigree to simulate, and who in it is genotyped and phenotyped.</summary>
/// <param name="Probands">The people who count towards ascertainment.</param>
internal sealed record FamilyTemplate(
    string Id,
    Pedigree Pedigree,
    bool[] Typed,
    bool[] Measured,
    int[] Probands
)
{
    public const int MaxFamilies = 1_000_000;

    /// <summary>
    /// The pieces into which the simulated pedigree is cut, or none to keep it whole.
    /// </summary>
    public IReadOnlyList<(string Id, Pedigree Pedigree, int[] People)> Pieces { get; init; } = [];

    /// <summary>
    /// Families F1, F2, … of named shapes, whose probands are the youngest generation.
    /// </summary>
    /// <param name="absentParents">
    /// The fraction of families whose founding couple has no genotypes and no phenotypes.
    /// </param>
    /// <param name="childrenOnly">Whether only the youngest generation has phenotypes.</param>
    public static FamilyTemplate[] OfShapes(
        IReadOnlyList<(string Shape, int Count)> shapes,
        double absentParents = 0,
        bool childrenOnly = false
    )
    {
        if (shapes.Sum(shape => (long)shape.Count) > MaxFamilies)
        {
            throw new LinkageException(
                "InvalidDesign",
                $"A simulated study has at most {MaxFamilies:N0} families."
            );
        }

        List<FamilyTemplate> templates = [];
        foreach ((string shape, int count) in shapes)
        {
            (Pedigree pedigree, int firstSeen) = FamilyShapes.Parse(shape);
            int[] everyone = [.. Enumerable.Range(0, pedigree.Count)];
            int[] youngest =
            [
                .. everyone.Except(
                    pedigree.People.SelectMany(person => new[] { person.Father, person.Mother })
                ),
            ];
            FamilyTemplate From(int first) =>
                new(
                    "",
                    pedigree,
                    [.. everyone.Select(i => i >= first)],
                    [.. everyone.Select(i => childrenOnly ? youngest.Contains(i) : i >= first)],
                    youngest
                );
            FamilyTemplate complete = From(firstSeen);
            FamilyTemplate orphaned = From(Math.Max(2, firstSeen));
            for (int i = 0; i < count; i++)
            {
                // Spreads the families with absent parents evenly.
                int number = templates.Count + 1;
                bool absent =
                    Math.Floor(number * absentParents + 1e-9)
                    > Math.Floor((number - 1) * absentParents + 1e-9);
                templates.Add((absent ? orphaned : complete) with { Id = $"F{number}" });
            }
        }

        return [.. templates];
    }

    /// <summary>
    /// A study's own pedigrees, with the same people typed and measured. Everyone measured is a
    /// proband.
    /// </summary>
    /// <param name="count">
    /// Null for each pedigree once; otherwise they are taken in turn until there are this many.
    /// </param>
    public static FamilyTemplate[] OfStudy(Study study, int? count)
    {
        static bool IsMeasured(Family family, int person) =>
            family.Values.Any(values => !double.IsNaN(values[person]));
        bool Anyone(Func<Family, int, bool> has) =>
            study.Families.Any(family =>
                Enumerable.Range(0, family.Pedigree.Count).Any(person => has(family, person))
            );
        bool anyTyped = Anyone((family, person) => family.IsTyped(person)),
            anyMeasured = Anyone(IsMeasured);
        FamilyTemplate[] distinct =
        [
            .. study
                .Families.GroupBy(family => family.Cluster)
                .Select(pieces =>
                {
                    Pedigree whole = pieces.First().Origin?.Pedigree ?? pieces.First().Pedigree;
                    bool[] typed = new bool[whole.Count],
                        measured = new bool[whole.Count];
                    foreach (Family piece in pieces)
                    {
                        for (int person = 0; person < piece.Pedigree.Count; person++)
                        {
                            int place = piece.Origin?.People[person] ?? person;
                            typed[place] |= !anyTyped || piece.IsTyped(person);
                            measured[place] |= !anyMeasured || IsMeasured(piece, person);
                        }
                    }

                    return new FamilyTemplate(
                        pieces.Key,
                        whole,
                        typed,
                        measured,
                        [.. Enumerable.Range(0, whole.Count).Where(person => measured[person])]
                    )
                    {
                        Pieces =
                        [
                            .. pieces
                                .Where(piece => piece.Origin is not null)
                                .Select(piece => (piece.Id, piece.Pedigree, piece.Origin!.People)),
                        ],
                    };
                }),
        ];
        return
        [
            .. Enumerable
                .Range(0, count ?? distinct.Length)
                .Select(i => distinct[i % distinct.Length].Copy(i / distinct.Length)),
        ];
    }

    private FamilyTemplate Copy(int number) =>
        number == 0
            ? this
            : this with
            {
                Id = $"{Id}_{number + 1}",
                Pieces =
                [
                    .. Pieces.Select(piece => piece with { Id = $"{piece.Id}_{number + 1}" }),
                ],
            };
}
