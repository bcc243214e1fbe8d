using System.Management.Automation;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Simulation;

namespace LinkageSig.Commands;

/// <summary>A cmdlet that simulates studies. This part holds the families and the markers of the design.</summary>
public abstract partial class DesignCmdlet : SimulatingCmdlet
{
    private const int DefaultFamilyCount = 200;

    [Parameter(ValueFromPipeline = true)]
    [ValidateNotNull]
    [RequireStudy]
    public LinkageStudy? Study { get; set; }

    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    public string[] Shape { get; set; } = ["Sibs2"];

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    [ValidateRange(1, FamilyTemplate.MaxFamilies)]
    public int[] FamilyCount { get; set; } = [DefaultFamilyCount];

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double AbsentParents { get; set; }

    [Parameter]
    public SwitchParameter ChildrenOnly { get; set; }

    [Parameter]
    [ValidateCount(1, 22)]
    [ValidateRange(0.0, 10_000.0)]
    public double[] ChromosomeLength { get; set; } = [100];

    [Parameter]
    public SwitchParameter HumanGenome { get; set; }

    [Parameter]
    [ValidateRange(0.001, 10_000.0)]
    public double MarkerSpacing { get; set; } = 10;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(0.0, 10_000.0)]
    public double[] MarkerPosition { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public PSObject[] Map { get; set; } = [];

    [Parameter]
    [ValidateRange(2, 250)]
    public int AlleleCount { get; set; } = 8;

    [Parameter]
    public SwitchParameter UnequalFrequencies { get; set; }

    [Parameter]
    public SwitchParameter FullyInformative { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double MissingRate { get; set; }

    private protected StudyDesign Design()
    {
        Exclude(nameof(Study), nameof(Shape), nameof(AbsentParents), nameof(ChildrenOnly));
        Exclude(
            nameof(Map),
            nameof(MarkerPosition),
            nameof(MarkerSpacing),
            nameof(ChromosomeLength),
            nameof(HumanGenome)
        );
        Exclude(
            nameof(MarkerPosition),
            nameof(MarkerSpacing),
            nameof(ChromosomeLength),
            nameof(HumanGenome)
        );
        Exclude(nameof(HumanGenome), nameof(ChromosomeLength));
        Exclude(nameof(FullyInformative), nameof(AlleleCount), nameof(UnequalFrequencies));
        FamilyTemplate[] families = Study is null
            ? FamilyTemplate.OfShapes(
                [.. Shape.Zip(OneEach(FamilyCount, Shape.Length, nameof(FamilyCount), "shape"))],
                AbsentParents,
                ChildrenOnly
            )
            : FamilyTemplate.OfStudy(
                Study.Study,
                IsBound(nameof(FamilyCount))
                    ? OneEach(FamilyCount, 1, nameof(FamilyCount), "study")[0]
                    : null
            );
        return WithPhenotypes(
            new StudyDesign(families, Markers(families)) { MissingRate = MissingRate }
        );
    }

    /// <summary>One value for each item, from that many or from a single one.</summary>
    private static T[] OneEach<T>(T[] values, int count, string parameter, string item) =>
        values.Length == count ? values
        : values.Length == 1 ? [.. Enumerable.Repeat(values[0], count)]
        : throw new LinkageException(
            "InvalidDesign",
            $"-{parameter} has {values.Length} values for {Phrases.Count(count, item)}. Give one value, or one for each."
        );

    private bool IsGiven(string parameter) =>
        MyInvocation.BoundParameters.TryGetValue(parameter, out object? value)
        && value is not SwitchParameter { IsPresent: false };

    private void Exclude(string parameter, params string[] others)
    {
        if (IsGiven(parameter) && others.FirstOrDefault(IsGiven) is { } other)
        {
            throw new LinkageException(
                "InvalidDesign",
                $"-{parameter} and -{other} cannot be used together. Leave one out."
            );
        }
    }

    private IReadOnlyList<Marker> Markers(FamilyTemplate[] families)
    {
        string[] placing =
        [
            nameof(Map),
            nameof(MarkerPosition),
            nameof(MarkerSpacing),
            nameof(ChromosomeLength),
            nameof(HumanGenome),
        ];
        IReadOnlyList<Marker> own = placing.Any(IsGiven) ? [] : Study?.Study.Markers ?? [];
        if (
            own.Count > 0
            && !FullyInformative
            && !UnequalFrequencies
            && !IsBound(nameof(AlleleCount))
        )
        {
            return own;
        }

        IEnumerable<(int, double)> places =
            own.Count > 0 ? own.Select(marker => (marker.Chromosome, marker.Position))
            : Map.Length > 0 ? Map.Select((row, i) => PlaceOf(new InputRow(row, i + 1)))
            : MarkerPosition.Length > 0 ? MarkerPosition.Select(position => (1, position))
            : MarkerMaps.Evenly(
                HumanGenome ? MarkerMaps.HumanAutosomes : ChromosomeLength,
                MarkerSpacing
            );
        return FullyInformative
            ? MarkerMaps.FullyInformative(places, families)
            : MarkerMaps.WithAlleles(
                places,
                AlleleCount,
                UnequalFrequencies ? new RandomStream(Seed, -1) : null
            );

        static (int, double) PlaceOf(InputRow row) =>
            (
                row.Chromosome() is int number and >= 1 and <= 22
                    ? number
                    : throw row.Fault("-Map needs a Chromosome from 1 to 22"),
                row.Number("Position")
            );
    }
}
