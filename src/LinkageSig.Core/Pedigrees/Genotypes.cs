using LinkageSig.Numerics;

namespace LinkageSig.Pedigrees;

/// <summary>One family's genotypes, each as a <see cref="GenotypeCode"/>.</summary>
/// <remarks>
/// A genotype that was set aside counts as missing everywhere but in <see cref="AsRead"/>.
/// Studies share these objects, so only a <see cref="WritableCopy"/> may be changed.
/// </remarks>
internal sealed class Genotypes
{
    private static readonly Comparer<SetAsideGenotype> ByPlace = Comparer<SetAsideGenotype>.Create(
        (a, b) => (a.Marker, a.Person).CompareTo((b.Marker, b.Person))
    );

    private readonly uint[] codes;
    private readonly SetAsideGenotype[] setAside;

    /// <param name="codes">Marker by marker, one for each person. The array is not copied.</param>
    /// <param name="setAside">
    /// Those that are missing from the codes although they were read.
    /// </param>
    public Genotypes(int personCount, uint[] codes, IEnumerable<SetAsideGenotype>? setAside = null)
    {
        PersonCount = personCount;
        MarkerCount = personCount == 0 ? 0 : codes.Length / personCount;
        this.codes = codes;
        this.setAside = setAside is null ? [] : [.. setAside.Order(ByPlace)];
    }

    /// <summary>For any family of a study that has no markers.</summary>
    public static Genotypes None { get; } = new(0, []);

    public int PersonCount { get; }

    public int MarkerCount { get; }

    /// <summary>In order of marker, then person.</summary>
    public IReadOnlyList<SetAsideGenotype> SetAside => setAside;

    /// <summary>Whether anyone has a usable genotype.</summary>
    public bool Any => codes.AsSpan().ContainsAnyExcept(GenotypeCode.Missing);

    private bool IsWritable { get; init; }

    public uint this[int marker, int person] => codes[marker * PersonCount + person];

    /// <summary>One code for each person.</summary>
    public ReadOnlySpan<uint> At(int marker) => codes.AsSpan(marker * PersonCount, PersonCount);

    /// <summary>
    /// Consecutive markers, one after another, each as <see cref="At"/> gives it.
    /// </summary>
    public ReadOnlySpan<uint> Run(int firstMarker, int markerCount) =>
        codes.AsSpan(firstMarker * PersonCount, markerCount * PersonCount);

    /// <summary>
    /// The genotype in the file, even if it was set aside. It may lack one allele.
    /// </summary>
    public uint AsRead(int marker, int person)
    {
        SetAsideGenotype sought = default(SetAsideGenotype) with
        {
            Marker = marker,
            Person = person,
        };
        int index = Array.BinarySearch(setAside, sought, ByPlace);
        return index >= 0 ? setAside[index].Code : this[marker, person];
    }

    /// <summary>Whether the person has a usable genotype at any marker.</summary>
    public bool IsTyped(int person)
    {
        for (int i = person; i < codes.Length; i += PersonCount)
        {
            if (codes[i] != GenotypeCode.Missing)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The genotypes of some different people, in the order given.</summary>
    public Genotypes OfPeople(int[] people)
    {
        var chosen = new uint[MarkerCount * people.Length];
        int next = 0;
        for (int marker = 0; marker < MarkerCount; marker++)
        {
            ReadOnlySpan<uint> everyone = At(marker);
            foreach (int person in people)
            {
                chosen[next++] = everyone[person];
            }
        }

        IEnumerable<SetAsideGenotype> kept = setAside
            .Select(genotype => genotype with { Person = Array.IndexOf(people, genotype.Person) })
            .Where(genotype => genotype.Person >= 0);
        return new Genotypes(people.Length, chosen, kept);
    }

    /// <summary>The genotypes at some markers, which must be in ascending order.</summary>
    public Genotypes AtMarkers(int[] markers)
    {
        var chosen = new uint[markers.Length * PersonCount];
        for (int i = 0; i < markers.Length; i++)
        {
            At(markers[i]).CopyTo(chosen.AsSpan(i * PersonCount));
        }

        IEnumerable<SetAsideGenotype> kept = setAside
            .Select(genotype =>
                genotype with
                {
                    Marker = Array.BinarySearch(markers, genotype.Marker),
                }
            )
            .Where(genotype => genotype.Marker >= 0);
        return new Genotypes(PersonCount, chosen, kept);
    }

    /// <summary>Scan ids and random streams in saved files rest on this value.</summary>
    public Fingerprint AddTo(Fingerprint fingerprint) => fingerprint.Add<uint>(codes);

    /// <summary>The usable genotypes, for a simulation to overwrite.</summary>
    public Genotypes WritableCopy() => new(PersonCount, [.. codes]) { IsWritable = true };

    /// <summary>A <see cref="Run"/> of a <see cref="WritableCopy"/>.</summary>
    public Span<uint> WritableRun(int firstMarker, int markerCount)
    {
        if (!IsWritable)
        {
            throw new InvalidOperationException("Only a writable copy may be changed.");
        }

        return codes.AsSpan(firstMarker * PersonCount, markerCount * PersonCount);
    }
}

/// <summary>A genotype that was read, but cannot be used as it stands.</summary>
internal readonly record struct SetAsideGenotype(
    int Marker,
    int Person,
    uint Code,
    SetAsideReason Reason
);

internal enum SetAsideReason
{
    HalfGenotype,

    /// <summary>Someone in the family breaks Mendel's laws at this marker.</summary>
    MendelianError,
}
