using LinkageSig.Pedigrees;
using LinkageSig.Scans.Parametric;
using MathNet.Numerics.Distributions;

namespace LinkageSig.Regions;

/// <summary>The genotype that would put someone at risk from a variant.</summary>
public enum RiskGenotype
{
    /// <summary>One copy or two.</summary>
    Carrier,

    /// <summary>Two copies, or a male's one on X.</summary>
    Homozygous,

    /// <summary>One copy, and one of another variant.</summary>
    CompoundHeterozygous,
}

/// <summary>How well a variant would explain a disease.</summary>
/// <remarks>
/// Each family may have a variant of its own. So the affected who lack this one count against it
/// only in the families where another affected person has it.
/// </remarks>
/// <param name="Affected">The affected who have the risk genotype.</param>
/// <param name="Lacking">The affected who are called, and do not.</param>
/// <param name="Unaffected">The unaffected who do.</param>
internal sealed record Candidate(
    Variant Variant,
    RiskGenotype Genotype,
    int Families,
    int Affected,
    int Lacking,
    int Unaffected,
    bool Segregates
)
{
    // Of as many unaffected carriers, or as many phenocopies, under the model.
    private const double LeastChance = 0.01;

    /// <summary>The other variant of a compound heterozygote.</summary>
    public Variant? Partner { get; init; }

    public int Conflicts => Lacking + Unaffected;

    /// <summary>With no mode of inheritance, by the one that fits better.</summary>
    public static Candidate Of(Variant variant, PeakPlace place)
    {
        RiskGenotype[] genotypes = place.Mode switch
        {
            ModeOfInheritance.Dominant => [RiskGenotype.Carrier],
            ModeOfInheritance.Recessive => [RiskGenotype.Homozygous],
            _ => [RiskGenotype.Homozygous, RiskGenotype.Carrier],
        };
        return genotypes
            .Select(genotype => Of(variant, genotype, place))
            .MinBy(candidate => (!candidate.Segregates, candidate.Conflicts))!;
    }

    public static IEnumerable<Candidate> BestFirst(IEnumerable<Candidate> candidates) =>
        candidates
            .OrderByDescending(one => one.Segregates)
            .ThenByDescending(one => one.Variant.IsRare)
            .ThenBy(one => one.Conflicts)
            .ThenByDescending(one => one.Variant.Site.PassesFilters)
            .ThenByDescending(one => one.Families)
            .ThenBy(one => one.Partner is not null)
            .ThenBy(one => one.Variant.Frequency ?? 0)
            .ThenByDescending(one => one.Affected)
            .ThenBy(one => one.Variant.Site.BasePair);

    /// <summary>A few calls among many affected are no pattern.</summary>
    public static bool AreMostCalled(Variant variant, HashSet<string> families)
    {
        int Affected(Func<int, bool> hasCopies) =>
            variant
                .Who(hasCopies)
                .Count(one => one.Status == Trait.Affected && families.Contains(one.Family));

        return Affected(copies => copies >= 0) >= Affected(copies => copies == Variant.Uncalled);
    }

    private static Candidate Of(Variant variant, RiskGenotype genotype, PeakPlace place)
    {
        int needed = genotype == RiskGenotype.Carrier ? 1 : 2;
        HashSet<string> families = variant.Families();
        int Spared(double status) =>
            variant
                .Who(copies => copies >= 0 && copies < needed)
                .Count(one =>
                    one.Status == status && (families.Count == 0 || families.Contains(one.Family))
                );

        int affected = variant.Count(Trait.Affected, copies => copies >= needed);
        int unaffected = variant.Count(Trait.Unaffected, copies => copies >= needed);
        int lacking = Spared(Trait.Affected);

        (double phenocopy, double penetrance) = Risks(place, needed);
        bool segregates =
            affected > lacking
            && AreMostCalled(variant, families)
            && IsPlausible(unaffected, affected + unaffected, 1 - penetrance)
            && IsPlausible(lacking, lacking + Spared(Trait.Unaffected), phenocopy);
        return new(variant, genotype, families.Count, affected, lacking, unaffected, segregates);
    }

    /// <summary>Of the most lenient liability class, and on X of the more lenient sex.</summary>
    private static (double Without, double With) Risks(PeakPlace place, int needed)
    {
        if (place.Model is not { } model)
        {
            return (0, 1);
        }

        IEnumerable<double[]> ofMales = place.Study.IsX(place.Chromosome)
            ? model.MalePenetrances ?? []
            : [];
        double[][] pairs =
        [
            .. model.Penetrances.Select(risks => risks[(needed - 1)..(needed + 1)]),
            .. ofMales,
        ];
        return (pairs.Max(pair => pair[0]), pairs.Min(pair => pair[1]));
    }

    private static bool IsPlausible(int count, int trials, double chance) =>
        count == 0 || (chance > 0 && 1 - Binomial.CDF(chance, trials, count - 1) >= LeastChance);
}
