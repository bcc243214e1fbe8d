using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Imported;

/// <summary>Answers from the pairwise IBD that another program computed.</summary>
internal sealed class ImportedProvider(Study study) : IInheritanceProvider
{
    public IPairSource Pairs(IReadOnlyList<ShapeGroup> groups, IbdDetail detail, Work work) =>
        new ImportedPairs(study, groups, detail);

    public IMeanSource Means(IReadOnlyList<DescentFunction> functions, Work work) =>
        throw new InvalidOperationException(
            $"An analysis must call {nameof(InheritanceSource.RequireGenotypes)} first."
        );
}
