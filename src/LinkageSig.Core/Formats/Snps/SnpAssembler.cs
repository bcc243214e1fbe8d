using System.Numerics;
using System.Runtime.InteropServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Does the work of <see cref="GenotypeAssembler"/> for a study whose genotypes are all packed,
/// and leaves them so.
/// </summary>
internal sealed class SnpAssembler(
    StudyDraft draft,
    List<CheckedFamily> families,
    List<PlacedMarker> placed
)
{
    private readonly int autosomal = placed.Count(marker => !marker.IsOnX);

    public (Marker[] Markers, Genotypes[] ByFamily) Run()
    {
        SnpTransposer bits = new(draft, placed, MaleGenotypes.Rows(families));
        bits.Run();
        GenotypeFaults faults = new(draft, bits.Markers, autosomal);
        var genotypes = new Genotypes[families.Count];
        var problems = new List<Problem>[families.Count];
        draft.Work.For(
            families.Count,
            () => new List<uint>(),
            (index, scratch) =>
            {
                draft.Work.Progress("Checking genotypes", (double)index / families.Count);
                CheckedFamily family = families[index];
                SnpCalls calls = new(
                    Array.ConvertAll(family.Rows, row => bits.First[row]),
                    Array.ConvertAll(family.Rows, row => bits.Second[row])
                );
                PackedGenotypes packed = new(
                    calls,
                    bits.Heterozygotes,
                    new ulong[SnpCalls.WordsFor(placed.Count)]
                );
                FamilyFaults found = new(family);
                CheckAutosomes(packed, faults, found);
                CheckX(packed, bits, faults, found, scratch);
                genotypes[index] = new Genotypes(packed, found.SetAside);
                problems[index] = found.Problems;
            }
        );
        Array.ForEach(problems, draft.Log.AddRange);
        return (bits.Markers, genotypes);
    }

    private void CheckAutosomes(PackedGenotypes packed, GenotypeFaults faults, FamilyFaults found)
    {
        Pedigree pedigree = found.Family.Pedigree;
        SnpMendelianCheck screen = new(pedigree, packed.Calls);
        for (int word = 0; word < SnpCalls.WordsFor(autosomal); word++)
        {
            draft.Work.ThrowIfCancelled();
            int count = Math.Min(SnpCalls.WordBits, autosomal - word * SnpCalls.WordBits);
            packed.Blanked[word] =
                screen.Conflicts(word) & ulong.MaxValue >> SnpCalls.WordBits - count;
            for (ulong rest = packed.Blanked[word]; rest != 0; rest &= rest - 1)
            {
                int bit = BitOperations.TrailingZeroCount(rest);
                faults.ReportError(
                    found,
                    word * SnpCalls.WordBits + bit,
                    screen.FirstInConflict(bit)
                );
            }
        }
    }

    /// <summary>X is unpacked for one family at a time, and held to the rules of any marker.</summary>
    private void CheckX(
        PackedGenotypes packed,
        SnpTransposer bits,
        GenotypeFaults faults,
        FamilyFaults found,
        List<uint> scratch
    )
    {
        int[] rows = found.Family.Rows;
        CollectionsMarshal.SetCount(scratch, (placed.Count - autosomal) * rows.Length);
        Span<uint> codes = CollectionsMarshal.AsSpan(scratch);
        if (codes.IsEmpty)
        {
            return;
        }

        for (int marker = autosomal; marker < placed.Count; marker++)
        {
            packed.CopyTo(marker, codes.Slice((marker - autosomal) * rows.Length, rows.Length));
        }

        faults.CheckSexes(found, codes);
        MendelianCheck check = new(found.Family.Pedigree, ChromosomeKind.X);
        for (int marker = autosomal; marker < placed.Count; marker++, codes = codes[rows.Length..])
        {
            draft.Work.ThrowIfCancelled();
            for (int person = 0; person < rows.Length; person++)
            {
                if (codes[person] == GenotypeCode.Missing && bits.First[rows[person]].Length > 0)
                {
                    bits.First[rows[person]][marker >> 6] &= ~(1UL << marker);
                    bits.Second[rows[person]][marker >> 6] &= ~(1UL << marker);
                }
            }

            int near = check.FindConflict(MemoryMarshal.Cast<uint, ushort>(codes[..rows.Length]));
            if (near != Person.Nobody)
            {
                packed.Blanked[marker >> 6] |= 1UL << marker;
                faults.ReportError(found, marker, near);
            }
        }
    }
}
