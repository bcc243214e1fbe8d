using LinkageSig.Inheritance.Dropped;
using LinkageSig.Inheritance.Grading;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>Expectations of functions of descent, as means over sampled paths.</summary>
internal sealed class SampledMeanSource : IMeanSource
{
    private readonly SampledProvider provider;
    private readonly IReadOnlyList<DescentFunction> functions;
    private readonly (int Function, FamilyShape Member)[] families;

    // [function]: one of the two is set.
    private readonly TraitPeeler?[] traits;
    private readonly ScoreMixture?[] laws;
    private Grades[]? grades;

    public SampledMeanSource(
        SampledProvider provider,
        IReadOnlyList<DescentFunction> functions,
        Work work
    )
    {
        (this.provider, this.functions) = (provider, functions);
        families =
        [
            .. functions.SelectMany((f, g) => f.Group.Members.Select(member => (g, member))),
        ];
        traits = new TraitPeeler?[functions.Count];
        laws = new ScoreMixture?[functions.Count];
        work.For(functions.Count, g =>
        {
            traits[g] = functions[g] is TraitRatio ratio ? new TraitPeeler(ratio, work) : null;
            laws[g] = functions[g] is WeightedScore score ? ScoreMixture.Unlinked(score) : null;
        });
    }

    public IEnumerable<ShapeGroup> Impossible =>
        functions.Where((_, g) => traits[g] is { IsPossible: false }).Select(f => f.Group);

    public IReadOnlyList<Grades> Grade(Work work) =>
        LazyInitializer.EnsureInitialized(ref grades, () =>
            [.. functions.Select((_, g) => GradesOf(g, work))]
        );

    public IMeans Compute(Evidence evidence, bool withDistributions, Work work)
    {
        var means = new SampledMeans.OfFamily[families.Length];
        SampledProvider.ForEachFamily(
            families.Length,
            (i, own) => means[i] = Sample(families[i].Function, families[i].Member, evidence, own),
            work
        );
        return new SampledMeans(means);
    }

    private PooledGrades GradesOf(int g, Work work)
    {
        ShapeGroup group = functions[g].Group;
        bool[] isSeen = group.SeenPeople(provider.Study);
        int[] seen = [.. group.Descent.Meioses.Where(slot => isSeen[slot / 2])];
        IGradedFunction graded = functions[g] is WeightedScore score
            ? new GradedScore(score, seen)
            : new GradedRatio(
                traits[g]!,
                seen,
                provider.CluesOf(group, group.Members[0]).Rate(work).Doubt
            );
        return new PooledGrades(functions[g], graded, seen, work);
    }

    private SampledMeans.OfFamily Sample(int g, FamilyShape member, Evidence evidence, Work work)
    {
        ShapeGroup group = functions[g].Group;
        int family = member.Role.Family;
        if (functions[g] is not WeightedScore score)
        {
            RatioTally[] ratios = provider.Sample(
                this,
                group,
                member,
                evidence,
                bridge => new RatioTally(traits[g]!, bridge),
                work
            );
            double scale = traits[g]!.RatioWithout(evidence.Sampling?.LeftOut);
            return new(
                family,
                Array.ConvertAll(RatioTally.Pool(ratios), ratio =>
                    (float)Math.Min(scale * ratio, 1e37)
                )
            );
        }

        ScoreTally[] scores = provider.Sample(
            this,
            group,
            member,
            evidence,
            bridge => new ScoreTally(score, bridge),
            work
        );
        return new(
            family,
            Array.ConvertAll(ScoreTally.Pool(scores), z => (float)(score.Weight * z))
        )
        {
            Unlinked = laws[g],
            GivenMarkers = point => new(ScoreTally.OutcomesAt(scores, point), score.Weight),
        };
    }
}
