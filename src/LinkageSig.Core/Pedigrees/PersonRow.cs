namespace LinkageSig.Pedigrees;

/// <summary>A person as a file lists them, before any check.</summary>
/// <param name="Family">Empty when the file has no family column.</param>
internal sealed record PersonRow(
    string Family,
    string Id,
    string? Father,
    string? Mother,
    Sex Sex,
    Place Place
)
{
    /// <summary>Sibs with the same label are monozygotic twins.</summary>
    public string? TwinLabel { get; init; }

    /// <summary>"person 3 of family F1".</summary>
    public string Name => Family.Length == 0 ? $"person {Id}" : $"person {Id} of family {Family}";

    public Problem Warning(string kind, string predicate) =>
        About(Place.Warning(kind, Sentence(predicate)));

    public Problem Error(string kind, string predicate) =>
        About(Place.Error(kind, Sentence(predicate)));

    private string Sentence(string predicate) => $"P{Name[1..]} {predicate}";

    private Problem About(Problem problem) =>
        problem with
        {
            Family = Family.Length == 0 ? null : Family,
            Person = Id,
        };
}

/// <summary>A valid pedigree, and the row that each of its people came from.</summary>
internal sealed record CheckedFamily(string Id, Pedigree Pedigree, int[] Rows);
