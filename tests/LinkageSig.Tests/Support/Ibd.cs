using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests;

internal static class Ibd
{
    public static InheritanceSource Source(Study study, int chromosome = 1) =>
        new(study, study.ModelOf(chromosome).Kind, new EngineOptions());

    public static StudyIbd Of(
        Study study,
        IbdRequest request,
        Grid grid,
        bool withInformation = false
    ) =>
        Source(study, grid.Chromosome)
            .Pairs(request, Work.Default)
            .Compute(
                new Evidence(study.Families, grid) { WithInformation = withInformation },
                Work.Default
            );
}
