namespace LinkageSig.Pedigrees;

internal enum Sex
{
    Unknown,
    Male,
    Female,
}

/// <summary>
/// One member of a pedigree. Relatives are indexes into it, or <see cref="Nobody"/>.
/// </summary>
/// <param name="Twin">
/// The first of this person's monozygotic set. That first one has <see cref="Nobody"/>.
/// </param>
internal sealed record Person(string Id, int Father, int Mother, Sex Sex, int Twin = Person.Nobody)
{
    public const int Nobody = -1;

    public bool IsFounder => Father == Nobody;

    public bool IsLaterTwin => Twin != Nobody;
}
