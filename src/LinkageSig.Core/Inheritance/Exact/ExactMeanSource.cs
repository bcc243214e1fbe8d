using LinkageSig.Inheritance.Grading;
using LinkageSig.Inheritance.Laws;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>Expectations of functions that are tabulated over every inheritance vector.</summary>
internal sealed class ExactMeanSource : IMeanSource
{
    private readonly Study study;
    private readonly IReadOnlyList<DescentFunction> functions;
    private readonly MultipointEngine engine;

    // [group]: one of the two is set, unless the phenotypes are impossible.
    private readonly TabulatedScore?[] scores;
    private readonly MeanSummary?[] ratios;
    private ExactGrades[]? grades;

    public ExactMeanSource(Study study, IReadOnlyList<DescentFunction> functions, Work work)
    {
        (this.study, this.functions) = (study, functions);
        scores = new TabulatedScore?[functions.Count];
        ratios = new MeanSummary?[functions.Count];
        work.For(functions.Count, g => Tabulate(g, work));
        engine = new MultipointEngine(study, [.. functions.Select(function => function.Group)]);
    }

    public IEnumerable<ShapeGroup> Impossible =>
        functions.Where((_, g) => scores[g] is null && ratios[g] is null).Select(f => f.Group);

    public IReadOnlyList<Grades> Grade(Work work)
    {
        if (grades is null)
        {
            var made = new ExactGrades[functions.Count];
            work.For(made.Length, g =>
            {
                float[] table = (ratios[g] ?? scores[g]!.MeanAndClasses).Table;
                made[g] = new ExactGrades(study, functions[g], table, work);
            });
            Interlocked.CompareExchange(ref grades, made, null);
        }

        return grades;
    }

    public IMeans Compute(Evidence evidence, bool withDistributions, Work work)
    {
        var summaries = new IPosteriorSummary[functions.Count];
        for (int g = 0; g < summaries.Length; g++)
        {
            summaries[g] = ratios[g]
                ?? (withDistributions ? scores[g]!.MeanAndClasses : scores[g]!.Mean);
        }

        if (evidence.Tally is not { } tally)
        {
            return new ExactMeans(engine.Run(evidence, summaries, work), scores);
        }

        GradedSummary[] graded = [.. summaries.Zip(grades!, (own, g) => new GradedSummary(own, g))];
        MultipointResult result = engine.Run(evidence, graded, work);
        Array.ForEach(result.Batches, each => graded[each.Batch.Group].Report(each, tally));
        return new ExactMeans(result, scores);
    }

    private void Tabulate(int g, Work work)
    {
        InheritanceSpace space = ExactProvider.SpaceOf(functions[g].Group);
        switch (functions[g])
        {
            case WeightedScore { Law: ExactScoreLaw law } score:
                scores[g] = new TabulatedScore(space, law.Table, score);
                break;
            case TraitRatio ratio:
                float[]? table = LocusWalk.Ratios(space, ratio.Frequency, ratio.Penetrances, work);
                ratios[g] = table is null ? null : new MeanSummary(table);
                break;
            default:
                throw new NotSupportedException($"{functions[g]} cannot be tabulated.");
        }
    }
}
