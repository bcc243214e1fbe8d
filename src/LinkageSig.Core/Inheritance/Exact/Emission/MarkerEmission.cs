using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// P(genotypes | inheritance vector), up to a factor, for families of one shape. One thread uses it
/// at a time.
/// </summary>
internal sealed unsafe class MarkerEmission(InheritanceSpace space, PatternCache cache)
{
    public const int MaxMarkers = PatternKeys.Markers;

    private const int Lanes = 8;

    private readonly int[] genotypes = new int[2 * space.Pedigree.Count];
    private readonly LocusEmission general = new(space);
    private readonly SnpEmission snps = new(space);
    private readonly int[] codes = new int[MaxMarkers * space.Pedigree.Count * Lanes];
    private PatternCompiler? compiler;
    private float[]? scratch;

    /// <summary>
    /// Adds to zeroed memory, at emission[(k × vectors + vector) × stride] for the k-th of some
    /// consecutive markers. It passes over those that <see cref="FillSnps"/> takes.
    /// </summary>
    /// <param name="people">[person in this shape]: their place in the family.</param>
    /// <param name="loci">Up to <see cref="MaxMarkers"/> of them.</param>
    /// <returns>One bit for each marker whose genotypes no vector explains.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public uint Fill(
        Family family,
        int[] people,
        int firstMarker,
        ReadOnlySpan<LocusHandle> loci,
        float* emission,
        int stride,
        Work work
    )
    {
        // Larger families seldom repeat a pattern.
        Unsafe.SkipInit(out PatternKeys keys);
        int keyed = people.Length <= PatternKeys.MaxPeople ? loci.Length : 0;
        if (keyed > 0)
        {
            Genotypes own = family.Genotypes;
            PatternKeys.Fill(&keys, own.Run(firstMarker, keyed), own.PersonCount, people);
        }

        // Looking all of them up first lets the cache misses overlap.
        Patterns found = default;
        uint known = 0;
        uint impossible = 0;
        for (int k = 0; k < keyed; k++)
        {
            found[k] = cache.Find(keys.Key(k));
        }

        for (int k = 0; k < keyed; k++)
        {
            known |= (found[k].Code?.Length > 0 ? 1u : 0) << k;
        }

        for (int k = 0; k < loci.Length; k++, emission += (nint)space.Count * stride)
        {
            bool possible;
            if (
                k < keyed
                && loci[k].ExactFrequencies is { } frequencies
                && uint.PopCount(keys.NewSlots(k)) <= GenotypePattern.MaxAlleles
            )
            {
                GenotypePattern pattern = (known >> k & 1) != 0 ? found[k] : Compile(keys.Key(k));
                possible = pattern.AddTo(
                    emission,
                    stride,
                    PatternKeys.AllelesAt(&keys, k),
                    keys.NewSlots(k),
                    frequencies
                );
            }
            else
            {
                ReadOnlySpan<uint> observed = family.Genotypes.At(firstMarker + k);
                possible =
                    loci[k].IsSnps
                    || FillAny(loci[k].Locus, observed, people, emission, stride, work);
            }

            impossible |= (possible ? 0 : 1u) << k;
        }

        return impossible;
    }

    /// <summary>
    /// Writes the SNPs with errors and the clusters among some markers, for a whole batch at once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillSnps(
        FamilyBatch batch,
        IReadOnlyList<Family> families,
        int firstMarker,
        ReadOnlySpan<LocusHandle> loci,
        Vector256<float>* emission
    )
    {
        int people = space.Pedigree.Count;
        Span<Vector256<int>> byPerson = MemoryMarshal.Cast<int, Vector256<int>>(codes.AsSpan());
        byPerson[..(loci.Length * people)].Clear();
        for (int lane = 0; lane < batch.Members.Length; lane++)
        {
            Genotypes own = families[batch.Members[lane].Role.Family].Genotypes;
            ReadOnlySpan<uint> run = own.Run(firstMarker, loci.Length);
            int[] places = batch.Members[lane].People;
            for (int row = 0, at = lane; row < run.Length; row += own.PersonCount)
            {
                foreach (int place in places)
                {
                    codes[at] = (int)run[row + place];
                    at += Lanes;
                }
            }
        }

        for (int i = 0; batch.Lanes == 1 && i < loci.Length * people; i++)
        {
            byPerson[i] = Vector256.Create(byPerson[i].ToScalar());
        }

        for (int k = 0; k < loci.Length; k++, emission += batch.Registers)
        {
            if (loci[k].IsSnps)
            {
                snps.Fill(loci[k].Locus, byPerson.Slice(k * people, people), batch.Lanes, emission);
            }
        }
    }

    private GenotypePattern Compile(ulong key)
    {
        PatternKeys.Unpack(key, genotypes);
        GenotypePattern pattern = (compiler ??= new PatternCompiler(space)).Compile(genotypes);
        cache.Add(key, pattern);
        return pattern;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FillAny(
        ILocus locus,
        ReadOnlySpan<uint> observed,
        int[] people,
        float* emission,
        int stride,
        Work work
    )
    {
        Span<float> values =
            stride == 1
                ? new Span<float>(emission, space.Count)
                : scratch ??= new float[space.Count];
        double logFactor = general.Fill(locus, observed, people, values, work);
        for (int vector = 0; stride > 1 && vector < values.Length; vector++)
        {
            emission[vector * stride] = values[vector];
        }

        return !double.IsNegativeInfinity(logFactor);
    }

    [InlineArray(MaxMarkers)]
    private struct Patterns
    {
        private GenotypePattern first;
    }
}

/// <summary>A locus, with what the fast path needs of it one pointer away.</summary>
/// <param name="ExactFrequencies">Null unless the locus is exact.</param>
/// <param name="IsSnps">Whether <see cref="SnpEmission"/> serves it.</param>
internal readonly record struct LocusHandle(ILocus Locus, double[]? ExactFrequencies, bool IsSnps)
{
    public static LocusHandle Of(ILocus locus) =>
        new(locus, locus.IsExact ? locus.Frequencies : null, SnpEmission.Serves(locus));
}
