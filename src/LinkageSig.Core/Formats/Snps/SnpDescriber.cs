using System.Numerics;
using System.Runtime.CompilerServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Counts the alleles of packed SNPs, and makes their markers. One for each thread.</summary>
internal sealed class SnpDescriber(StudyDraft draft)
{
    private const int MostRemembered = 100_000;

    private readonly AlleleFrequencies frequencies = new(draft);

    // SNPs with the same evidence share their arrays of names and frequencies.
    private readonly Dictionary<Evidence, (Marker Marker, uint Heterozygote)> known = [];

    /// <summary>Those of the markers described since the list was last emptied.</summary>
    public List<Problem> Problems => frequencies.Problems;

    /// <param name="calls">32 samples to a word.</param>
    /// <param name="counted">The low bit of each sample that counts.</param>
    /// <param name="hemizygous">The same for those with one copy.</param>
    /// <returns>With the allele numbers of the file's first and second allele.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Marker Marker, uint Heterozygote) Describe(
        PlacedMarker placed,
        PackedSnps snps,
        ReadOnlySpan<ulong> calls,
        ReadOnlySpan<ulong> counted,
        ReadOnlySpan<ulong> hemizygous
    )
    {
        (int first, int second) = (0, 0);
        for (int word = 0; word < calls.Length; word++)
        {
            (ulong low, ulong high) = (calls[word], calls[word] >> 1);
            ulong twice = counted[word] & ~(placed.IsOnX ? hemizygous[word] : 0);
            first +=
                BitOperations.PopCount(~low & counted[word])
                + BitOperations.PopCount(~low & ~high & twice);
            second +=
                BitOperations.PopCount(high & counted[word])
                + BitOperations.PopCount(low & high & twice);
        }

        Evidence evidence = new(snps.Alleles[placed.Column], first, second, double.NaN);
        if (draft.Frequencies.Count > 0 && draft.Frequencies.ContainsKey(placed.Name))
        {
            return Describe(placed, snps, evidence);
        }

        if (snps.Frequencies?[placed.Column] is > 0 and < 1 and double given)
        {
            evidence = new Evidence(evidence.Alleles, 1, 1, given);
        }
        else if (draft.Frequencies.Count > 0)
        {
            return Describe(placed, snps, evidence);
        }

        if (!known.TryGetValue(evidence, out (Marker Marker, uint Heterozygote) like))
        {
            like = Describe(placed, snps, evidence);
            if (known.Count < MostRemembered)
            {
                known[evidence] = like;
            }

            return like;
        }

        return (
            placed.ToMarker(
                like.Marker.Alleles,
                like.Marker.Frequencies,
                like.Marker.FrequencySource
            ),
            like.Heterozygote
        );
    }

    private (Marker, uint) Describe(PlacedMarker placed, PackedSnps snps, Evidence evidence)
    {
        SeenAllele first = Seen(GenotypeCode.First(evidence.Alleles), evidence.FirstCopies);
        SeenAllele second = Seen(GenotypeCode.Second(evidence.Alleles), evidence.SecondCopies);
        ListedFrequencies? given = double.IsNaN(evidence.Frequency)
            ? null
            : snps.Listed(placed.Column, placed.Marker.Place, draft.Alleles);
        Marker marker = frequencies.Describe(placed, [first, second], given);

        // An allele that nobody has gets whichever of 1 and 2 is free.
        (int a, int b) = (frequencies.NumberOf(first.Name), frequencies.NumberOf(second.Name));
        a = a != 0 ? a : (b == 1 ? 2 : 1);
        b = b != 0 ? b : (a == 1 ? 2 : 1);
        return (marker, GenotypeCode.Of(a, b));
    }

    private SeenAllele Seen(int code, int copies) =>
        new((ushort)code, copies)
        {
            Name = copies == 0 ? null : draft.Alleles.NameOf((ushort)code),
        };

    private readonly record struct Evidence(
        uint Alleles,
        int FirstCopies,
        int SecondCopies,
        double Frequency
    );
}
