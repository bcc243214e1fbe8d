using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Turns packed tables, marker by marker, into each person's bits in map order, and describes the
/// markers on the way.
/// </summary>
internal sealed class SnpTransposer
{
    private const int Width = SnpCalls.WordBits;
    private const int SamplesPerWord = 32;
    private const int WordsPerTask = 64;

    private readonly StudyDraft draft;
    private readonly List<PlacedMarker> placed;

    // [table][word]: the low bit of each sample that is in the study, and of each male.
    private readonly ulong[][] everyone;
    private readonly ulong[][] males;

    // [table][sample]: the person row, or Nobody for a sample that has no calls.
    private readonly int[][] people;

    public SnpTransposer(StudyDraft draft, List<PlacedMarker> placed, HashSet<int> maleRows)
    {
        (this.draft, this.placed) = (draft, placed);
        Markers = new Marker[placed.Count];
        Heterozygotes = new uint[placed.Count];
        everyone = [.. draft.Genotypes.Select(table => Mask(table, row => row != Person.Nobody))];
        males = [.. draft.Genotypes.Select(table => Mask(table, maleRows.Contains))];
        people = [.. draft.Genotypes.Select(TypedPeople)];
        HashSet<int> typed = [.. people.SelectMany(rows => rows)];
        ulong[] Bits(int row) =>
            typed.Contains(row) ? new ulong[SnpCalls.WordsFor(placed.Count)] : [];
        First = [.. Enumerable.Range(0, draft.People.Count).Select(Bits)];
        Second = [.. Enumerable.Range(0, draft.People.Count).Select(Bits)];
    }

    public Marker[] Markers { get; }

    /// <summary>As in <see cref="PackedGenotypes"/>.</summary>
    public uint[] Heterozygotes { get; }

    /// <summary>By person row, as in <see cref="SnpCalls"/>.</summary>
    public ulong[][] First { get; }

    public ulong[][] Second { get; }

    public void Run()
    {
        int words = SnpCalls.WordsFor(placed.Count);
        var problems = new Problem[(words + WordsPerTask - 1) / WordsPerTask][];
        int widest = everyone.Max(mask => mask.Length);
        draft.Work.For(
            problems.Length,
            () => (Describer: new SnpDescriber(draft), Block: new ulong[Width * widest]),
            (task, scratch) =>
            {
                draft.Work.Progress("Counting alleles", (double)task / problems.Length);
                for (
                    int word = task * WordsPerTask;
                    word < Math.Min(words, (task + 1) * WordsPerTask);
                    word++
                )
                {
                    MoveWord(word, scratch.Describer, scratch.Block);
                }

                problems[task] = [.. scratch.Describer.Problems];
                scratch.Describer.Problems.Clear();
            }
        );
        Array.ForEach(problems, draft.Log.AddRange);
    }

    /// <summary>A .fam lists the untyped relatives too, and they need no bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] TypedPeople(GenotypeTable table)
    {
        var anyCall = new byte[PackedSnps.BytesFor(table.People.Length)];
        for (int marker = 0; marker < table.Markers.Count; marker++)
        {
            ReadOnlySpan<byte> calls = table.Snps!.At(marker);
            for (int i = 0; i < anyCall.Length; i++)
            {
                anyCall[i] |= (byte)(calls[i] ^ PackedSnps.AllMissing);
            }
        }

        return
        [
            .. table.People.Select(
                (row, sample) => PackedSnps.Get(anyCall, sample) == 0 ? Person.Nobody : row
            ),
        ];
    }

    private static ulong[] Mask(GenotypeTable table, Func<int, bool> isChosen)
    {
        var mask = new ulong[(table.People.Length + SamplesPerWord - 1) / SamplesPerWord];
        for (int sample = 0; sample < table.People.Length; sample++)
        {
            mask[sample / SamplesPerWord] |=
                (isChosen(table.People[sample]) ? 1UL : 0) << 2 * sample;
        }

        return mask;
    }

    /// <summary>Moves the markers of a word, in runs that come from one table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveWord(int word, SnpDescriber describer, ulong[] block)
    {
        int end = Math.Min(placed.Count, (word + 1) * Width);
        for (int marker = word * Width; marker < end; )
        {
            int table = placed[marker].Table;
            PackedSnps snps = draft.Genotypes[table].Snps!;
            int length = everyone[table].Length;
            (ulong moved, ulong swapped) = (0, 0);
            for (; marker < end && placed[marker].Table == table; marker++)
            {
                Span<ulong> calls = block.AsSpan(marker % Width * length, length);
                snps.At(placed[marker].Column).CopyTo(MemoryMarshal.AsBytes(calls));
                (Markers[marker], uint both) = describer.Describe(
                    placed[marker],
                    snps,
                    calls,
                    everyone[table],
                    males[table]
                );
                Heterozygotes[marker] = both;
                moved |= 1UL << marker;
                swapped |=
                    (GenotypeCode.First(both) > GenotypeCode.Second(both) ? 1UL : 0) << marker;
            }

            Spread(block, table, word, moved, swapped);
        }
    }

    /// <param name="swapped">The markers whose first allele in the file has the higher number.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(ulong[] block, int table, int word, ulong moved, ulong swapped)
    {
        int length = everyone[table].Length;
        Span<ulong> square = stackalloc ulong[Width];
        for (int part = 0; part < length; part++)
        {
            for (int marker = 0; marker < Width; marker++)
            {
                square[marker] = block[marker * length + part];
            }

            BitMatrix.Transpose(square);
            ReadOnlySpan<int> rows = people[table].AsSpan(part * SamplesPerWord);
            for (int i = 0; i < Math.Min(SamplesPerWord, rows.Length); i++)
            {
                if (rows[i] != Person.Nobody)
                {
                    // A clear low bit is the file's first allele, and a set high bit its second.
                    (ulong first, ulong second) = (~square[2 * i], square[2 * i + 1]);
                    ulong exchanged = (first ^ second) & swapped;
                    First[rows[i]][word] |= (first ^ exchanged) & moved;
                    Second[rows[i]][word] |= (second ^ exchanged) & moved;
                }
            }
        }
    }
}
