using System.Management.Automation;
using LinkageSig.Numerics;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "GenomewidePValue")]
[OutputType(typeof(PValueRow))]
public sealed class GetGenomewidePValueCommand : FormulaCmdlet
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Lod { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Z { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] ChiSquare { get; set; } = [];

    private double[] Levels =>
        [.. Lod.Select(LodScale.ToChiSquare), .. Z.Select(LevelOfZ), .. ChiSquare];

    private protected override void Begin()
    {
        if (new[] { Lod, Z, ChiSquare }.Count(values => values.Length > 0) > 1)
        {
            throw new LinkageException(
                "AmbiguousLevel",
                "Give only one of -Lod, -Z and -ChiSquare. Each takes a list."
            );
        }

        if (!Levels.Concat(Z).All(double.IsFinite))
        {
            throw new LinkageException(
                "InvalidLevel",
                "-Lod, -Z and -ChiSquare take finite numbers."
            );
        }

        if (
            Lod.Length > 0
            && Scale is not null
            && ScaleNames.Parse(Scale) == StatisticScale.NplScore
        )
        {
            throw new LinkageException(
                "AmbiguousLevel",
                "A LOD is not an NPL score. Give -Z with -Scale NplScore, or -Lod alone."
            );
        }
    }

    private protected override void End()
    {
        NullRequest request = Query.Request();
        WriteAll(Run(work => Answer(request, work)));
    }

    private double LevelOfZ(double z) =>
        (Alternative == Alternative.Greater && z < 0) || (Alternative == Alternative.Less && z > 0)
            ? 0
            : z * z;

    private object[] Answer(NullRequest request, Work work)
    {
        double[] given = Levels;
        List<Curve> curves = given.Length > 0 ? [] : Curve.Of(request, work);
        if (given.Length + curves.Count == 0 && !Query.HasNullRows)
        {
            throw new LinkageException(
                "NoLevel",
                "There is no observed statistic to judge. Give -Lod, -Z or -ChiSquare, or pipe "
                    + "the rows of a scan."
            );
        }

        StatisticScale? asked = request.Scale ?? ScaleOfLevels();
        double? highest = LevelsOn(asked ?? StatisticScale.ChiSquare).Max(level => (double?)level);
        request = request with { Scale = asked, Level = highest, Levels = given };
        GenomewideNull distribution = Query.Distribution(request, work);

        // Null rows that come alone carry their scan's maximum.
        double[] levels =
            highest is null && distribution is MergedNull merged
                ? [merged.Observed]
                : LevelsOn(distribution.Scale);
        return [.. levels.Select(Row)];

        double[] LevelsOn(StatisticScale scale) =>
            curves.Count > 0 ? [curves.Max(curve => curve.Maximum(scale))] : given;

        object Row(double level, int index)
        {
            double? z = Z.Length > 0 ? Z[index] : null;
            Estimate p = distribution.PValueOfObserved(level, work);
            PValueRow row = new(level, z, p, distribution);
            return ExtraColumns.Attach(row, distribution.Extras);
        }
    }

    private StatisticScale? ScaleOfLevels() =>
        Levels.Length == 0 ? null
        : Z.Length > 0 && Alternative == Alternative.Greater ? StatisticScale.NplScore
        : StatisticScale.ChiSquare;
}
