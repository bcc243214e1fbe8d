using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Simulation;

namespace LinkageSig.Tests;

/// <summary>Unlinked studies typed at evenly spaced SNPs, and ways to spoil their genotypes.</summary>
internal static class SnpArrays
{
    public static StudyDesign Of(
        string shape,
        int count,
        double spacing,
        double[] lengths,
        double absentParents = 0
    ) =>
        new(
            FamilyTemplate.OfShapes(
                [(shape, count)],
                absentParents: absentParents,
                childrenOnly: true
            ),
            MarkerMaps.WithAlleles(MarkerMaps.Evenly(lengths, spacing), 2, new RandomStream(1, 0))
        )
        {
            Locus = new TraitLocus { IsLinked = false },
            Affection = new AffectionDesign("disease", [1, 1, 1]),
        };

    /// <param name="code">By family, marker and person.</param>
    public static Study Retyped(this Study study, Func<int, int, int, uint> code)
    {
        Family Retype(Family family, int f)
        {
            int people = family.Pedigree.Count;
            uint[] codes =
            [
                .. Enumerable
                    .Range(0, people * study.Markers.Count)
                    .Select(i => code(f, i / people, i % people)),
            ];
            return family with { Genotypes = new Genotypes(people, codes) };
        }

        return study with
        {
            Families = [.. study.Families.Select(Retype)],
        };
    }

    public static uint CodeOf(this Study study, int family, int marker, int person) =>
        study.Families[family].Genotypes.AsRead(marker, person);
}
