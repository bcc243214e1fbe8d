namespace LinkageSig.Pedigrees;

/// <summary>Some members of a family, in pedigree order, with their data.</summary>
internal sealed class FamilyPiece(Family whole, int[] members)
{
    private readonly Pedigree pedigree = whole.Pedigree.Subset(members);

    /// <summary>Whether two members are related by a path that the piece lacks.</summary>
    public bool LosesRelationships => Pairs().Any(pair => !KeepsKinship(pair));

    public Family ToFamily(string id) =>
        new(
            id,
            pedigree,
            [.. whole.Values.Select(values => members.Select(person => values[person]).ToArray())],
            whole.Genotypes.OfPeople(members)
        )
        {
            Origin = whole.Origin is { } origin
                ? origin with
                {
                    People = [.. members.Select(person => origin.People[person])],
                }
                : new FamilyOrigin(whole.Id, whole.Pedigree, members),
            ImportedIbd = whole.ImportedIbd?.ToDictionary(
                entry => entry.Key,
                entry => new ImportedIbd(
                    Rows(entry.Value.Sharing),
                    entry.Value.Both is { } both ? Rows(both) : null
                )
            ),
        };

    // Sharing through a path that was cut would exceed the piece's expectation everywhere, and pass
    // for linkage.
    private float[]?[] Rows(float[]?[] rows) =>
        [
            .. Pairs()
                .Select(pair =>
                    KeepsKinship(pair)
                        ? rows[Pedigree.PairIndex(members[pair.First], members[pair.Second])]
                        : null
                ),
        ];

    /// <summary>In the order of <see cref="Pedigree.PairIndex"/>.</summary>
    private IEnumerable<(int First, int Second)> Pairs() =>
        Enumerable
            .Range(0, members.Length)
            .SelectMany(first => Enumerable.Range(0, first + 1).Select(second => (first, second)));

    private bool KeepsKinship((int First, int Second) pair) =>
        Math.Abs(
            pedigree.Kinship(pair.First, pair.Second)
                - whole.Pedigree.Kinship(members[pair.First], members[pair.Second])
        ) < 1e-12;
}
