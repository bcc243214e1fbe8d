using System.Runtime.CompilerServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Answers from the distribution over every inheritance vector (Lander and Green).
/// </summary>
internal sealed class ExactProvider(Study study) : IInheritanceProvider
{
    private static readonly ConditionalWeakTable<Descent, InheritanceSpace> Spaces = [];

    /// <summary>Groups of one shape get the same object, and so share their kernels.</summary>
    public static InheritanceSpace SpaceOf(ShapeGroup group) =>
        Spaces.GetValue(group.Descent, descent => new(descent, group.Members[0].Couples));

    public static void RefuseLarge(Study study, IEnumerable<ShapeGroup> groups, int maxBits) =>
        RefuseLarge(
            groups
                .Where(group => group.Descent.Bits > maxBits)
                .SelectMany(
                    group => group.Families,
                    (group, family) => (family, group.Descent.Bits)
                )
                .Order()
                .Select(large => (study.Families[large.family].Id, large.Bits)),
            maxBits
        );

    public static void RefuseLarge(IEnumerable<(string Id, int Bits)> families, int maxBits)
    {
        string[] tooLarge =
        [
            .. families
                .Where(family => family.Bits > maxBits)
                .Select(f => $"{f.Id} ({f.Bits} bits)"),
        ];
        if (tooLarge.Length > 0)
        {
            throw new LinkageException(
                "FamilyTooLarge",
                $"{Phrases.Families(tooLarge.Length)} too large for exact multipoint analysis at "
                    + $"-MaxBits {maxBits}: {Phrases.List(tooLarge)}. Leave out -Engine Exact to "
                    + $"sample them whole, or raise -MaxBits, up to {EngineOptions.MostBits}: each bit "
                    + "doubles the time and the memory. Cutting them, with Split-LinkageStudy "
                    + $"-MaxBits {Math.Min(maxBits, 16)} or -Nuclear, can lose most of their evidence."
            );
        }
    }

    public IPairSource Pairs(IReadOnlyList<ShapeGroup> groups, IbdDetail detail, Work work) =>
        new ExactPairs(study, groups, detail, work);

    public IMeanSource Means(IReadOnlyList<DescentFunction> functions, Work work) =>
        new ExactMeanSource(study, functions, work);
}
