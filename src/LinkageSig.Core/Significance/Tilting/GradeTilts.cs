using System.Numerics.Tensors;
using LinkageSig.Inheritance.Grading;
using LinkageSig.Inheritance.Tilts;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Tilting;

/// <summary>
/// Tilts for NPL and parametric LODs, which make each family's higher grades likelier. The ratio of
/// the data is then the product over families of E[factor | markers], and the engine gives each
/// grade's chance in the same pass as the statistic.
/// </summary>
internal sealed class GradeTilts : ITilts
{
    private readonly Analysis analysis;
    private readonly Study study;
    private readonly IReadOnlyList<Grades> grades;
    private readonly Dictionary<int, TiltedFamily> families;

    // [tilt][group][grade].
    private readonly float[][][] factors;

    /// <param name="followed">As <see cref="TiltedFamily.Of"/> takes them.</param>
    public GradeTilts(
        Analysis analysis,
        Study study,
        IReadOnlyList<Grades> grades,
        IReadOnlySet<int> followed,
        Work work
    )
    {
        (this.analysis, this.study, this.grades) = (analysis, study, grades);
        families = TiltedFamily
            .Of(study, [.. grades.Select(each => each.Function.Group)], followed)
            .ToDictionary(family => family.Index);
        ILookup<int, TiltedFamily> byGroup = families.Values.ToLookup(family => family.Group);
        factors = new TiltLadder([.. grades.Select((each, g) => (each, byGroup[g].Count()))]).Build(
            work
        );
    }

    public int Count => factors.Length;

    public void Bend(int tilt, double position, DroppedDescent[] dropped, RandomStream random)
    {
        foreach (TiltedFamily family in families.Values)
        {
            Grades own = grades[family.Group];
            float[] factor = factors[tilt][family.Group];
            int grade = factor.Length - 1;
            double left = random.NextDouble();
            while (grade > 0 && (left -= factor[grade] * own.Probabilities[grade]) > 0)
            {
                grade--;
            }

            var picks = new byte[own.Function.Group.Descent.SlotCount];
            own.Draw(grade, random, picks);
            family.Meioses.Force(dropped[family.Index], position, picks);
        }
    }

    public (ScanPoint[] Points, double[][] Ratios) Evaluate(ChromosomeData data, Work work)
    {
        int positions = data.Grid.Positions.Length;
        RatioProduct product = new(Count, positions);
        var ratio = new float[positions];
        void Weigh(TiltedFamily family, float[][] chances)
        {
            for (int tilt = 0; tilt < Count; tilt++)
            {
                float[] factor = factors[tilt][family.Group];
                Array.Clear(ratio);
                for (int grade = 0; grade < factor.Length; grade++)
                {
                    TensorPrimitives.MultiplyAdd(chances[grade], factor[grade], ratio, ratio);
                }

                product.Multiply(tilt, ratio);
            }
        }

        void Tally(int index, float[][] chances)
        {
            if (families.GetValueOrDefault(index) is { ByPath: false } family)
            {
                Weigh(family, chances);
            }
        }

        ChromosomeData tallied = data with { Tally = Tally };
        ScanPoint[] points = analysis.Evaluate(tallied, ScanDetail.StatisticOnly, work).Points;
        BySex[] places = data.Grid.Places(study);
        foreach (TiltedFamily family in families.Values.Where(family => family.ByPath))
        {
            Weigh(family, grades[family.Group].Along(family.PathIn(data.Families, places), work));
        }

        return (points, product.Ratios);
    }

    public double RelativeVariance(int tilt) =>
        families
            .Values.CountBy(family => family.Group)
            .Sum(group =>
                Math.Pow(group.Value, 2)
                * grades[group.Key].RelativeVariance(factors[tilt][group.Key])
            );
}
