using System.Runtime.CompilerServices;
using LinkageSig.Numerics;

namespace LinkageSig.Pedigrees;

/// <summary>One family's genotypes, each as a <see cref="GenotypeCode"/>.</summary>
/// <remarks>
/// A genotype that was set aside counts as missing everywhere but in <see cref="AsRead"/>.
/// Studies share these objects, so only a <see cref="WritableCopy"/> may be changed.
/// Those from a .bed or VCF are packed. The first <see cref="At"/> or <see cref="Run"/> unpacks all
/// of them, to sixteen times the size, so a pass over a whole array reads <see cref="Snps"/>.
/// </remarks>
internal sealed class Genotypes
{
    private static readonly Comparer<SetAsideGenotype> ByPlace = Comparer<SetAsideGenotype>.Create(
        (a, b) => (a.Marker, a.Person).CompareTo((b.Marker, b.Person))
    );

    private readonly PackedGenotypes? packed;

    // When packed, all but the Mendelian errors.
    private readonly SetAsideGenotype[] setAside;
    private uint[]? codes;
    private SetAsideGenotype[]? allSetAside;
    private SnpCalls? snps;
    private bool[]? typed;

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

    /// <param name="setAside">Those that were read, but are missing from the calls.</param>
    public Genotypes(PackedGenotypes packed, IEnumerable<SetAsideGenotype> setAside)
    {
        PersonCount = packed.Calls.PersonCount;
        MarkerCount = packed.Heterozygotes.Length;
        this.packed = packed;
        this.setAside = [.. setAside.Order(ByPlace)];
    }

    /// <summary>For any family of a study that has no markers.</summary>
    public static Genotypes None { get; } = new(0, []);

    public int PersonCount { get; }

    public int MarkerCount { get; }

    /// <summary>In order of marker, then person.</summary>
    public IReadOnlyList<SetAsideGenotype> SetAside =>
        allSetAside ??= packed is null
            ? setAside
            :
            [
                .. packed
                    .BlankedMarkers()
                    .SelectMany(packed.SetAsideAt)
                    .Concat(setAside)
                    .Order(ByPlace),
            ];

    /// <summary>The SNPs as read, with those that are set aside for Mendelian errors.</summary>
    public SnpCalls Snps =>
        packed?.Calls ?? (IsWritable ? SnpCalls.Of(this) : snps ??= SnpCalls.Of(this));

    /// <summary>The markers that are set aside for Mendelian errors, in order.</summary>
    public IEnumerable<int> BlankedMarkers =>
        packed?.BlankedMarkers()
        ?? setAside
            .Where(genotype => genotype.Reason == SetAsideReason.MendelianError)
            .Select(genotype => genotype.Marker)
            .Distinct();

    /// <summary>Whether anyone has a usable genotype.</summary>
    public bool Any =>
        packed is null
            ? Codes.AsSpan().ContainsAnyExcept(GenotypeCode.Missing)
            : Enumerable.Range(0, PersonCount).Any(packed.IsTyped);

    private bool IsWritable { get; init; }

    private uint[] Codes => codes ?? Unpack();

    public uint this[int marker, int person]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            packed is null ? codes![marker * PersonCount + person] : packed.Usable(marker, person);
    }

    /// <summary>One code for each person.</summary>
    public ReadOnlySpan<uint> At(int marker) => Codes.AsSpan(marker * PersonCount, PersonCount);

    /// <summary>
    /// Consecutive markers, one after another, each as <see cref="At"/> gives it.
    /// </summary>
    public ReadOnlySpan<uint> Run(int firstMarker, int markerCount) =>
        Codes.AsSpan(firstMarker * PersonCount, markerCount * PersonCount);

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
        return index >= 0
            ? setAside[index].Code
            : packed?.AsRead(marker, person) ?? this[marker, person];
    }

    /// <summary>Whether the person has a usable genotype at any marker.</summary>
    public bool IsTyped(int person)
    {
        if (packed is not null)
        {
            return packed.IsTyped(person);
        }

        if (IsWritable || PersonCount == 0)
        {
            return HasCode(person);
        }

        return (typed ??= [.. Enumerable.Range(0, PersonCount).Select(HasCode)])[person];
    }

    /// <summary>The genotypes of some different people, in the order given.</summary>
    public Genotypes OfPeople(int[] people)
    {
        IEnumerable<SetAsideGenotype> kept = setAside
            .Select(genotype => genotype with { Person = Array.IndexOf(people, genotype.Person) })
            .Where(genotype => genotype.Person >= 0);
        if (packed is not null)
        {
            return new Genotypes(packed with { Calls = packed.Calls.OfPeople(people) }, kept);
        }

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

        return new Genotypes(people.Length, chosen, kept);
    }

    /// <summary>The genotypes at some markers, which must be in ascending order.</summary>
    public Genotypes AtMarkers(int[] markers)
    {
        var chosen = new uint[markers.Length * PersonCount];
        for (int i = 0; i < markers.Length; i++)
        {
            CopyTo(markers[i], chosen.AsSpan(i * PersonCount, PersonCount));
        }

        IEnumerable<SetAsideGenotype> blanked = packed is null
            ? []
            : markers
                .Where(marker => SnpCalls.IsSet(packed.Blanked, marker))
                .SelectMany(packed.SetAsideAt);
        IEnumerable<SetAsideGenotype> kept = setAside
            .Concat(blanked)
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
    public Fingerprint AddTo(Fingerprint fingerprint)
    {
        if (codes is not null)
        {
            return fingerprint.Add<uint>(codes);
        }

        // The same value without unpacking it all. Two markers always fill whole 64-bit words.
        fingerprint = fingerprint.Add((long)sizeof(uint) * MarkerCount * PersonCount);
        var two = new uint[2 * PersonCount];
        for (int marker = 0; marker < MarkerCount; marker += 2)
        {
            int count = Math.Min(2, MarkerCount - marker);
            for (int i = 0; i < count; i++)
            {
                CopyTo(marker + i, two.AsSpan(i * PersonCount, PersonCount));
            }

            fingerprint = fingerprint.Continue<uint>(two.AsSpan(0, count * PersonCount));
        }

        return fingerprint;
    }

    /// <summary>As <see cref="At"/>, but without unpacking the other markers.</summary>
    public void CopyTo(int marker, Span<uint> target)
    {
        if (codes is null)
        {
            packed!.CopyTo(marker, target[..PersonCount]);
        }
        else
        {
            At(marker).CopyTo(target);
        }
    }

    /// <summary>The usable genotypes, for a simulation to overwrite.</summary>
    public Genotypes WritableCopy() => new(PersonCount, [.. Codes]) { IsWritable = true };

    /// <summary>A <see cref="Run"/> of a <see cref="WritableCopy"/>.</summary>
    public Span<uint> WritableRun(int firstMarker, int markerCount)
    {
        if (!IsWritable)
        {
            throw new InvalidOperationException("Only a writable copy may be changed.");
        }

        return Codes.AsSpan(firstMarker * PersonCount, markerCount * PersonCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool HasCode(int person)
    {
        ReadOnlySpan<uint> all = Codes;
        int at = person;
        while (at < all.Length && all[at] == GenotypeCode.Missing)
        {
            at += PersonCount;
        }

        return at < all.Length;
    }

    private uint[] Unpack()
    {
        lock (packed!)
        {
            if (codes is null)
            {
                var all = new uint[checked(MarkerCount * PersonCount)];
                for (int marker = 0; marker < MarkerCount; marker++)
                {
                    packed.CopyTo(marker, all.AsSpan(marker * PersonCount, PersonCount));
                }

                Volatile.Write(ref codes, all);
            }

            return codes;
        }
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
