using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LinkageSig.Formats;

/// <summary>
/// Counts and then renumbers the allele codes of a tile of neighbouring markers, row by row. One
/// for each thread.
/// </summary>
internal sealed class AlleleTally(int tileMarkers)
{
    // Up to this many codes, a vector pass for each beats one scalar pass for all.
    private const int FewCodes = 48;

    // [code][marker of the tile]: the code's copies, until its allele number replaces them.
    private readonly int[]?[] byCode = new int[]?[AlleleCodes.Count];
    private readonly List<ushort> codes = [];

    public void Clear()
    {
        foreach (ushort code in codes)
        {
            byCode[code] = null;
        }

        codes.Clear();
    }

    /// <param name="row">One person's two codes at each marker of the tile.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(ReadOnlySpan<ushort> row)
    {
        if (codes.Count > FewCodes)
        {
            for (int i = 0; i < row.Length; i++)
            {
                (byCode[row[i]] ?? Start(row[i]))[i >> 1]++;
            }

            return;
        }

        for (int index = 0, left = row.Length; left > 0; index++)
        {
            if (index == codes.Count)
            {
                StartNewCodes(row);
            }

            left -= CountCode(
                MemoryMarshal.Cast<ushort, int>(row),
                codes[index],
                byCode[codes[index]]
            );
        }
    }

    /// <summary>
    /// Lists the codes that were counted at one marker, without the missing code.
    /// </summary>
    public void Seen(int marker, List<SeenAllele> seen)
    {
        seen.Clear();
        foreach (ushort code in codes)
        {
            ref int copies = ref byCode[code]![marker];
            if (code != 0 && copies > 0)
            {
                seen.Add(new SeenAllele(code, copies));
            }

            copies = 0;
        }
    }

    public void SetNumber(int marker, ushort code, int number) => byCode[code]![marker] = number;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Renumber(Span<ushort> row)
    {
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = (ushort)byCode[row[i]]![i >> 1];
        }
    }

    /// <summary>
    /// Adds each genotype's copies of one code to its marker's tally, and returns their sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountCode(ReadOnlySpan<int> genotypes, ushort code, Span<int> tally)
    {
        ReadOnlySpan<Vector<ushort>> source = MemoryMarshal.Cast<int, Vector<ushort>>(genotypes);
        Span<Vector<int>> target = MemoryMarshal.Cast<int, Vector<int>>(tally)[..source.Length];
        Vector<ushort> wanted = new(code);
        Vector<int> total = Vector<int>.Zero;
        for (int i = 0; i < source.Length; i++)
        {
            Vector<int> matches = Vector.AsVectorInt32(Vector.Equals(source[i], wanted));
            Vector<int> copies = (matches & Vector<int>.One) + (matches >>> 31);
            target[i] += copies;
            total += copies;
        }

        int sum = Vector.Sum(total);
        for (int i = source.Length * Vector<int>.Count; i < genotypes.Length; i++)
        {
            int copies =
                ((ushort)genotypes[i] == code ? 1 : 0) + (genotypes[i] >>> 16 == code ? 1 : 0);
            tally[i] += copies;
            sum += copies;
        }

        return sum;
    }

    private void StartNewCodes(ReadOnlySpan<ushort> row)
    {
        foreach (ushort code in row)
        {
            _ = byCode[code] ?? Start(code);
        }
    }

    private int[] Start(ushort code)
    {
        codes.Add(code);
        return byCode[code] = new int[tileMarkers];
    }
}

/// <summary>A code that occurs at a marker.</summary>
internal sealed record SeenAllele(ushort Code, int Copies)
{
    /// <summary>Null for a letter that means missing at this marker.</summary>
    public string? Name { get; set; }
}
