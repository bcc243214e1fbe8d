using System.Management.Automation;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Npl;
using LinkageSig.Significance.Analytic;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "CrossoverRate", DefaultParameterSetName = PathSet)]
[OutputType(typeof(CrossoverRateRow))]
public sealed class GetCrossoverRateCommand : PedigreeScoreCmdlet
{
    private readonly StudyInput input = new();

    [Parameter]
    public SwitchParameter Overall { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1000.0)]
    public double FemaleRate { get; set; } = 1;

    [Parameter]
    [ValidateRange(0.0, 1000.0)]
    public double MaleRate { get; set; } = 1;

    private protected override void Process() =>
        PedigreeScoreQuery.Answer(this, input.Next(this), Describe);

    private protected override void End() =>
        PedigreeScoreQuery.Answer(this, input.Rest(this), Describe);

    private object[] Describe(PedigreeScoreQuery query, Work work)
    {
        (Study study, int trait, NplOptions weights) = query;
        LawOptions options = LawOptions with { FemaleRate = FemaleRate, MaleRate = MaleRate };
        if (Overall)
        {
            NplFamilies all = query.Families(options, work);
            return
            [
                new CrossoverRateRow(
                    CrossoverRates.OverallName,
                    study.Families,
                    trait,
                    all.CrossoverRate,
                    all.IsExact,
                    options
                ),
            ];
        }

        if (weights.FamilyWeights.Count > 0)
        {
            work.Warn("-FamilyWeight has no effect without -Overall.");
        }

        return
        [
            .. NplFamilies
                .Laws(study.Families, trait, options, work)
                .Zip(study.Families, (law, family) =>
                    new CrossoverRateRow(
                        family.Id,
                        [family],
                        trait,
                        law.CrossoverRate,
                        law.IsExact,
                        options
                    )
                ),
        ];
    }
}
