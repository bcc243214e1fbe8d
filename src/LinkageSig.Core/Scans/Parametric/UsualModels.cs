using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Parametric;

/// <summary>The numbers behind -DiseaseModel, and checks of a model against its meaning.</summary>
internal static class UsualModels
{
    public static DiseaseModel Of(ModeOfInheritance mode) =>
        mode == ModeOfInheritance.Dominant
            ? new DiseaseModel(
                0.0001,
                [
                    [0, 1, 1],
                ]
            )
            : new DiseaseModel(
                0.001,
                [
                    [0, 0, 1],
                ]
            );

    /// <summary>Recessive if a second copy adds more to the risk than the first does.</summary>
    public static ModeOfInheritance ModeOf(IReadOnlyList<double[]> classes) =>
        classes.Sum(risk => risk[2] - risk[1]) > classes.Sum(risk => risk[1] - risk[0])
            ? ModeOfInheritance.Recessive
            : ModeOfInheritance.Dominant;

    /// <summary>The mode names the analysis, so penetrances that refine it must bear it out.</summary>
    public static void RefuseOtherMode(ModeOfInheritance mode, IReadOnlyList<double[]> classes)
    {
        double firstCopy = classes.Sum(risk => risk[1] - risk[0]);
        double secondCopy = classes.Sum(risk => risk[2] - risk[1]);
        if (mode == ModeOfInheritance.Dominant ? firstCopy < secondCopy : firstCopy > secondCopy)
        {
            throw new LinkageException(
                "InvalidDiseaseModel",
                $"-Penetrance contradicts -DiseaseModel {mode}, whose own penetrances are "
                    + $"{string.Join(", ", Of(mode).Penetrances[0])}. They are for 0, 1 and 2 "
                    + "copies of the disease allele."
            );
        }
    }

    /// <summary>Penetrances in the reverse order give sound-looking LODs of another model.</summary>
    public static void WarnIfProtective(string analysis, DiseaseModel model, Work work)
    {
        if (model.MalePenetrances?.FirstOrDefault(risk => risk[1] < risk[0]) is { } ofMales)
        {
            work.Warn(
                $"{analysis}: the male penetrances {string.Join(", ", ofMales)} make the disease "
                    + "allele protective. They are for a male without it, and then with it."
            );
        }

        if (model.Penetrances.FirstOrDefault(risk => risk[2] < risk[0]) is { } reversed)
        {
            work.Warn(
                $"{analysis}: the penetrances {string.Join(", ", reversed)} make the disease "
                    + "allele protective. They are for 0, 1 and 2 copies, so you may mean "
                    + $"{string.Join(", ", Enumerable.Reverse(reversed))}."
            );
        }
    }
}
