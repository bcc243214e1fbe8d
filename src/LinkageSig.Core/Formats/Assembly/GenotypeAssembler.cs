using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Moves genotypes from the files' rows into the families' arrays, numbering alleles and checking
/// inheritance on the way.
/// </summary>
/// <remarks>
/// A genotype is handled as one 32-bit value. Each family is copied, screened and transposed a
/// cached block of markers at a time.
/// </remarks>
internal sealed class GenotypeAssembler(
    StudyDraft draft,
    List<CheckedFamily> families,
    List<PlacedMarker> placed
)
{
    private const int BlockGenotypes = 4096;
    private const int Lanes = 16;

    // [table][person row]: the person's row in that table, or Nobody.
    private readonly int[][] tableRows = new int[draft.Genotypes.Count][];

    // [marker]: how many markers from this one on are neighbours in their table too.
    private readonly int[] runLengths = new int[placed.Count];

    // The markers of X come after these.
    private readonly int autosomal = placed.Count(marker => !marker.IsOnX);
    private readonly ConcurrentDictionary<string, MendelianCheck> checksOnX = [];
    private readonly Marker[] markers = new Marker[placed.Count];
    private readonly Genotypes[] byFamily = new Genotypes[families.Count];

    public (Marker[] Markers, Genotypes[] ByFamily) Run()
    {
        if (placed.Count == 0)
        {
            Array.Fill(byFamily, Genotypes.None);
            return (markers, byFamily);
        }

        if (draft.Genotypes.TrueForAll(table => table.Snps is not null))
        {
            return new SnpAssembler(draft, families, placed).Run();
        }

        Limit.Genotypes.Check(
            (long)draft.People.Count * placed.Count,
            new Place(draft.Options.Path)
        );
        for (int table = 0; table < tableRows.Length; table++)
        {
            draft.Genotypes[table] = draft.Genotypes[table].Unpacked(draft);
        }

        MaleGenotypes.WriteOnce([.. placed.Skip(autosomal)], families, draft);
        for (int table = 0; table < tableRows.Length; table++)
        {
            NumberAlleles(table);
        }

        for (int i = placed.Count - 1; i >= 0; i--)
        {
            bool continues =
                i + 1 < placed.Count
                && placed[i + 1].Table == placed[i].Table
                && placed[i + 1].Column == placed[i].Column + 1;
            runLengths[i] = continues ? runLengths[i + 1] + 1 : 1;
        }

        MendelianCheck[] checks = ChecksByShape();
        GenotypeFaults faults = new(draft, markers, autosomal);
        int largest = families.Count == 0 ? 0 : families.Max(family => family.Rows.Length);
        var problems = new List<Problem>[families.Count];
        draft.Work.For(
            families.Count,
            () => new uint[Math.Max(BlockGenotypes, Lanes * (largest + 1))],
            (family, scratch) =>
            {
                draft.Work.Progress("Checking genotypes", (double)family / families.Count);
                problems[family] = Assemble(family, checks[family], faults, scratch);
            }
        );
        Array.ForEach(problems, draft.Log.AddRange);
        return (markers, byFamily);
    }

    private void NumberAlleles(int index)
    {
        GenotypeTable table = draft.Genotypes[index];
        int[] rowOf = tableRows[index] = new int[draft.People.Count];
        Array.Fill(rowOf, Person.Nobody);
        List<int> rows = new(table.People.Length);
        for (int row = 0; row < table.People.Length; row++)
        {
            if (table.People[row] != Person.Nobody)
            {
                rowOf[table.People[row]] = row;
                rows.Add(row);
            }
        }

        var byColumn = new PlacedMarker?[table.Markers.Count];
        foreach (PlacedMarker marker in placed)
        {
            if (marker.Table == index)
            {
                byColumn[marker.Column] = marker;
            }
        }

        Marker?[] described = new AlleleNumbering(table, rows, draft).Run(byColumn);
        for (int i = 0; i < placed.Count; i++)
        {
            markers[i] = placed[i].Table == index ? described[placed[i].Column]! : markers[i];
        }
    }

    private MendelianCheck[] ChecksByShape()
    {
        Dictionary<string, MendelianCheck> byShape = [];
        foreach (Pedigree pedigree in families.Select(family => family.Pedigree))
        {
            if (!byShape.ContainsKey(pedigree.Shape))
            {
                byShape[pedigree.Shape] = new MendelianCheck(pedigree);
            }
        }

        return [.. families.Select(family => byShape[family.Pedigree.Shape])];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Problem> Assemble(
        int index,
        MendelianCheck check,
        GenotypeFaults faults,
        uint[] scratch
    )
    {
        CheckedFamily family = families[index];
        int people = family.Rows.Length;
        int width = Math.Max(1, BlockGenotypes / Lanes / (people + 1)) * Lanes;
        uint[] codes = GC.AllocateUninitializedArray<uint>(people * placed.Count);
        FamilyFaults found = new(family);
        Span<uint> block = scratch.AsSpan(0, people * width);
        Span<uint> doubtful = scratch.AsSpan(people * width, width);
        for (int first = 0; first < placed.Count; first += width)
        {
            draft.Work.ThrowIfCancelled();
            int count = Math.Min(width, placed.Count - first);
            Span<uint> target = codes.AsSpan(first * people, count * people);
            for (int person = 0; person < people; person++)
            {
                Span<uint> row = block.Slice(person * width, count);
                Fetch(family.Rows[person], first, row);
                Spread(row, target[person..], people);
            }

            check.Screen(block, width, doubtful[..((count + Lanes - 1) / Lanes * Lanes)]);
            for (int i = 0; i < Math.Min(count, autosomal - first); i++)
            {
                if (doubtful[i] != 0)
                {
                    faults.Examine(found, first + i, check, target.Slice(i * people, people));
                }
            }
        }

        if (autosomal < placed.Count)
        {
            ExamineX(faults, found, codes.AsSpan(autosomal * people));
        }

        byFamily[index] = new Genotypes(people, codes, found.SetAside);
        return found.Problems;
    }

    private void ExamineX(GenotypeFaults faults, FamilyFaults found, Span<uint> codes)
    {
        faults.CheckSexes(found, codes);
        MendelianCheck check = checksOnX.GetOrAdd(
            found.Family.Pedigree.ShapeWithSexes,
            static (_, pedigree) => new MendelianCheck(pedigree, ChromosomeKind.X),
            found.Family.Pedigree
        );
        int people = found.Family.Rows.Length;
        for (int i = 0; autosomal + i < placed.Count; i++)
        {
            draft.Work.ThrowIfCancelled();
            faults.Examine(found, autosomal + i, check, codes.Slice(i * people, people));
        }
    }

    /// <summary>One person's genotypes from a marker on, in map order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fetch(int person, int marker, Span<uint> genotypes)
    {
        while (!genotypes.IsEmpty)
        {
            PlacedMarker head = placed[marker];
            int length = Math.Min(runLengths[marker], genotypes.Length);
            int row = tableRows[head.Table][person];
            if (row == Person.Nobody)
            {
                genotypes[..length].Clear();
            }
            else
            {
                MemoryMarshal
                    .Cast<ushort, uint>(draft.Genotypes[head.Table].Row(row))
                    .Slice(head.Column, length)
                    .CopyTo(genotypes);
            }

            marker += length;
            genotypes = genotypes[length..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Spread(ReadOnlySpan<uint> row, Span<uint> target, int stride)
    {
        for (int i = 0, at = 0; i < row.Length; i++, at += stride)
        {
            target[at] = row[i];
        }
    }
}
