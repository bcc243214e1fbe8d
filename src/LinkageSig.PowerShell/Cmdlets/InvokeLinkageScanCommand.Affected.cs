using System.Collections;
using System.Management.Automation;
using LinkageSig.Scans.Npl;
using LinkageSig.Scans.Parametric;

namespace LinkageSig.Commands;

// The parameters of the NPL and parametric statistics.
public sealed partial class InvokeLinkageScanCommand
{
    [Parameter]
    public KongCoxModel Model { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary FamilyWeight { get; set; } = new Hashtable();

    [Parameter]
    public ModeOfInheritance? DiseaseModel { get; set; }

    [Parameter]
    public double? DiseaseAlleleFrequency { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object[] Penetrance { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? LiabilityClass { get; set; }

    [Parameter]
    public SwitchParameter Heterogeneity { get; set; }

    private static double ToPenetrance(object? value) =>
        InputRow.TryNumber(value, out double number)
            ? number
            : throw new LinkageException(
                "NotANumber",
                $"A penetrance is '{value}', which is not a number."
            );

    private NplOptions NplOptions() =>
        new() { Model = Model, FamilyWeights = FamilyWeightArgument.Parse(FamilyWeight) };

    private ParametricOptions ParametricOptions()
    {
        // Each liability class may come as an array of its own.
        double[][] given =
        [
            .. Penetrance.Select(item =>
                (LanguagePrimitives.GetEnumerable(item)?.Cast<object>() ?? [item])
                    .Select(ToPenetrance)
                    .ToArray()
            ),
        ];
        return given.All(item => item.Length == 1) || given.All(item => item.Length == 3)
            ? new()
            {
                Mode = DiseaseModel,
                AlleleFrequency = DiseaseAlleleFrequency,
                Penetrances = [.. given.SelectMany(item => item)],
                LiabilityClass = LiabilityClass,
                Heterogeneity = Heterogeneity,
            }
            : throw new LinkageException(
                "InvalidDiseaseModel",
                "Each liability class has three penetrances, as in -Penetrance (0, 0.5, "
                    + "0.5), (0.01, 0.9, 0.9)."
            );
    }
}
