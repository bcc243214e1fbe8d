using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>What is wrong with one family's genotypes.</summary>
internal sealed record FamilyFaults(CheckedFamily Family)
{
    public List<SetAsideGenotype> SetAside { get; } = [];

    public List<Problem> Problems { get; } = [];
}

/// <summary>Finds and describes the genotypes that cannot be. Threads may share one.</summary>
/// <param name="autosomal">The markers of X come after these.</param>
internal sealed class GenotypeFaults(StudyDraft draft, Marker[] markers, int autosomal)
{
    private readonly SexCheck sexes = new(markers, autosomal);
    private int count;

    /// <param name="codes">The family's genotypes on X, marker by marker.</param>
    public void CheckSexes(FamilyFaults found, Span<uint> codes) =>
        sexes
            .Apply(found.Family.Pedigree, codes, person => RowOf(found, person), found.SetAside)
            .ForEach(problem => Report(found, problem));

    /// <summary>Sets aside those of a marker's genotypes that are half, or all if they conflict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Examine(FamilyFaults found, int marker, MendelianCheck check, Span<uint> codes)
    {
        for (int person = 0; person < codes.Length; person++)
        {
            if (GenotypeCode.IsHalf(codes[person]))
            {
                found.SetAside.Add(new(marker, person, codes[person], SetAsideReason.HalfGenotype));
                codes[person] = GenotypeCode.Missing;
                Report(found, HalfGenotype(RowOf(found, person), markers[marker]));
            }
        }

        int conflict = check.FindConflict(MemoryMarshal.Cast<uint, ushort>(codes));
        if (conflict == Person.Nobody)
        {
            return;
        }

        for (int person = 0; person < codes.Length; person++)
        {
            if (codes[person] != GenotypeCode.Missing)
            {
                found.SetAside.Add(
                    new(marker, person, codes[person], SetAsideReason.MendelianError)
                );
            }
        }

        codes.Clear();
        ReportError(found, marker, conflict);
    }

    /// <param name="near">Someone near whom the genotypes are impossible.</param>
    public void ReportError(FamilyFaults found, int marker, int near)
    {
        (PersonRow person, string name) = (RowOf(found, near), markers[marker].Name);
        string message =
            $"Marker {name} has a Mendelian inconsistency in family {found.Family.Id}, "
            + $"near person {person.Id}, {PanelWarnings.Blanked}";
        Report(
            found,
            person.Place.Warning("MendelianError", message) with
            {
                Family = found.Family.Id,
                Person = person.Id,
                Marker = name,
            }
        );
    }

    private static Problem HalfGenotype(PersonRow person, Marker marker) =>
        person.Warning(
            "HalfGenotype",
            $"has only one allele at marker {marker.Name}, so that genotype is blanked."
        ) with
        {
            Marker = marker.Name,
        };

    private PersonRow RowOf(FamilyFaults found, int person) =>
        draft.People[found.Family.Rows[person]];

    private void Report(FamilyFaults found, Problem problem)
    {
        Limit.Problems.Check(Interlocked.Increment(ref count), new Place(draft.Options.Path));
        found.Problems.Add(problem);
    }
}
