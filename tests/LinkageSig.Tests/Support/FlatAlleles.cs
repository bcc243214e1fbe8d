using System.Runtime.InteropServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests;

/// <summary>Genotypes as plain lists of alleles: marker by marker, two for each person.</summary>
internal static class FlatAlleles
{
    public static Genotypes ToGenotypes(int people, ushort[] alleles) =>
        new(people, [.. alleles.Chunk(2).Select(pair => GenotypeCode.Of(pair[0], pair[1]))]);

    public static ushort[] Alleles(this Genotypes genotypes) =>
        MemoryMarshal.Cast<uint, ushort>(genotypes.Run(0, genotypes.MarkerCount)).ToArray();

    public static ReadOnlySpan<ushort> AllelesAt(this Family family, int marker) =>
        MemoryMarshal.Cast<uint, ushort>(family.Genotypes.At(marker));
}
