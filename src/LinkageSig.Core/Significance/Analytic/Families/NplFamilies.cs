using LinkageSig.Inheritance.Laws;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Npl;

namespace LinkageSig.Significance.Analytic;

/// <summary>Some families whose scores have one law.</summary>
/// <param name="Weight">ψ of each: the squares sum to 1 over all families.</param>
internal sealed record AlikeFamilies(ScoreLaw Law, double Weight, int Count);

/// <summary>
/// The families behind a total NPL score, Σ ψ Z. Those whose score is constant are no part of it.
/// </summary>
internal sealed class NplFamilies
{
    private NplFamilies(AlikeFamilies[] groups, LawOptions options)
    {
        Groups = groups;
        Options = options;
        Count = groups.Sum(group => group.Count);
        Minimum = groups.Sum(group =>
            group.Count * group.Weight * group.Law.Outcomes.Min(outcome => outcome.Z)
        );
        Maximum = groups.Sum(group =>
            group.Count * group.Weight * group.Law.Outcomes.Max(outcome => outcome.Z)
        );
        ThirdCumulant = groups.Sum(group =>
            group.Count * Math.Pow(group.Weight, 3) * group.Law.Moment(3)
        );
        FourthCumulant = groups.Sum(group =>
            group.Count * Math.Pow(group.Weight, 4) * (group.Law.Moment(4) - 3)
        );
    }

    public IReadOnlyList<AlikeFamilies> Groups { get; }

    public LawOptions Options { get; }

    public int Count { get; }

    /// <summary>
    /// Of a sampled family, only the scores that were drawn count towards the range.
    /// </summary>
    public double Minimum { get; }

    public double Maximum { get; }

    public double ThirdCumulant { get; }

    public double FourthCumulant { get; }

    public bool IsExact => Groups.All(group => group.Law.IsExact);

    public ScoreCeiling Ceiling => IsExact ? new ScoreCeiling(Maximum) : ScoreCeiling.None;

    /// <summary>The overall ρ, by Ängquist and Hössjer (13).</summary>
    /// <remarks>
    /// Families with one law share its error, and the errors of different laws are independent.
    /// </remarks>
    public Estimate CrossoverRate =>
        new(
            Groups.Sum(group =>
                group.Count * group.Weight * group.Weight * group.Law.CrossoverRate.Value
            ),
            Math.Sqrt(
                Groups
                    .GroupBy(group => group.Law)
                    .Sum(alike =>
                        Math.Pow(
                            alike.Key.CrossoverRate.StandardError
                                * alike.Sum(group => group.Count * group.Weight * group.Weight),
                            2
                        )
                    )
            )
        );

    /// <summary>The laws of some of a study's families, for one affection status.</summary>
    public static ScoreLaw[] Laws(
        IEnumerable<Family> families,
        int trait,
        LawOptions options,
        Work work
    ) =>
        FamilyLaws.Of(
            [
                .. families.Select(family =>
                    (
                        family.Id,
                        AffectedPedigree.Of(family.Pedigree, family.Affected(trait), options.Kind)
                    )
                ),
            ],
            options,
            work
        );

    /// <param name="families">Indexes into the study; null for all.</param>
    public static NplFamilies Of(
        Study study,
        int trait,
        IEnumerable<int>? families,
        NplOptions weights,
        LawOptions options,
        Work work
    )
    {
        weights.Check(study);
        Family[] chosen =
        [
            .. (families?.Select(index => study.Families[index]) ?? study.Families).Where(family =>
                weights.WeightOf(family) > 0
            ),
        ];
        ScoreLaw[] laws = Laws(chosen, trait, options, work);
        string name = $"{study.Traits[trait].Name} {options.Statistic}";
        string[] constant =
        [
            .. chosen.Where((_, i) => laws[i].IsConstant).Select(family => family.Id),
        ];
        if (constant.Length == chosen.Length)
        {
            throw new LinkageException(
                "NoInformativeFamily",
                $"{name} has no informative family. One needs a weight above 0, and two "
                    + "affected relatives who are not just parent and child."
            );
        }

        if (constant.Length > 0)
        {
            work.Warn(
                $"{name} leaves out {Phrases.Families(constant.Length)} whose sharing among "
                    + $"the affected cannot vary: {Phrases.List(constant)}."
            );
        }

        return Weighted(
            laws.Zip(chosen, (law, family) => new AlikeFamilies(law, weights.WeightOf(family), 1)),
            options
        );
    }

    /// <summary>Independent pairs of affected relatives.</summary>
    public static NplFamilies Of(RelativeType type, int pairs, LawOptions options, Work work)
    {
        (Pedigree pedigree, int[] affected) = RelativePairs.Of(type);
        return Weighted(
            [
                new(
                    FamilyLaws.Of(
                        [($"{type}", AffectedPedigree.Of(pedigree, affected))],
                        options,
                        work
                    )[0],
                    1,
                    pairs
                ),
            ],
            options
        );
    }

    /// <param name="families">With weights on any scale.</param>
    public static NplFamilies Weighted(IEnumerable<AlikeFamilies> families, LawOptions options)
    {
        AlikeFamilies[] groups =
        [
            .. families
                .Where(family => !family.Law.IsConstant)
                .GroupBy(family => (family.Law, family.Weight))
                .Select(alike => new AlikeFamilies(
                    alike.Key.Law,
                    alike.Key.Weight,
                    alike.Sum(family => family.Count)
                )),
        ];
        double heaviest = groups.Max(group => group.Weight),
            norm = Math.Sqrt(
                groups.Sum(group => group.Count * Math.Pow(group.Weight / heaviest, 2))
            );
        return new NplFamilies(
            Array.ConvertAll(groups, group =>
                group with
                {
                    Weight = group.Weight / heaviest / norm,
                }
            ),
            options
        );
    }

    /// <summary>The total score along fully informative chromosomes, for one thread.</summary>
    /// <param name="markers">
    /// [chromosome]: the positions at which it is seen; null to see it everywhere.
    /// </param>
    public TotalScoreProcess Process(Genome genome, double[][]? markers, Work work) =>
        new(
            [
                .. Groups.SelectMany(group =>
                    Enumerable.Repeat((group.Law, group.Weight), group.Count)
                ),
            ],
            genome.Lengths,
            markers,
            work
        );

    /// <summary>
    /// F(z) − Φ(z) by the Edgeworth expansion, Ängquist and Hössjer (23), whose k₄/4 is a misprint
    /// for k₄/24.
    /// </summary>
    public double EdgeworthTerm(double z)
    {
        double square = z * z,
            density = MathNet.Numerics.Distributions.Normal.PDF(0, 1, z);
        return density == 0
            ? 0
            : -density
                * (
                    ThirdCumulant / 6 * (square - 1)
                    + FourthCumulant / 24 * z * (square - 3)
                    + ThirdCumulant * ThirdCumulant / 72 * z * (square * (square - 10) + 15)
                );
    }
}
