using LinkageSig.Inheritance.Errors;
using LinkageSig.Pedigrees;
using LinkageSig.Simulation;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests;

public class UnlikelyGenotypesTests
{
    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    public void Most_errors_are_found_and_nine_flags_in_ten_are_right(double spacing)
    {
        StudyDesign design = SnpArrays.Of(
            "Sibs3",
            30,
            spacing,
            [500 * spacing],
            absentParents: 0.5
        );
        Study clean = design.Draw();
        Study noisy = (design with { ErrorRate = 0.01 }).Draw();
        HashSet<(string?, string?)> wrong = [];
        HashSet<(string?, string?)> flagged =
        [
            .. UnlikelyGenotypes
                .Find(noisy, null, OneThread)
                .Select(problem => (problem.Family, problem.Marker)),
        ];
        foreach ((int f, Family family) in noisy.Families.Index())
        {
            bool IsWrong(int marker) =>
                Enumerable
                    .Range(0, family.Pedigree.Count)
                    .Any(person =>
                        SnpErrors.CallOf(noisy.CodeOf(f, marker, person))
                        != SnpErrors.CallOf(clean.CodeOf(f, marker, person))
                    );
            (string?, string?) Name(int marker) => (family.Id, noisy.Markers[marker].Name);
            wrong.UnionWith(Enumerable.Range(0, noisy.Markers.Count).Where(IsWrong).Select(Name));
            flagged.UnionWith(family.Genotypes.BlankedMarkers.Select(Name));
        }

        double right = flagged.Count(wrong.Contains);
        Assert.InRange(right / wrong.Count, 0.55, 1);
        Assert.InRange(right / flagged.Count, 0.9, 1);
    }

    [Fact]
    public void A_study_without_errors_has_no_flags() =>
        Assert.Empty(
            UnlikelyGenotypes.Find(SnpArrays.Of("Sibs3", 30, 0.5, [100]).Draw(), null, OneThread)
        );
}
