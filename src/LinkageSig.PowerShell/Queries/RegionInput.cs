using System.Management.Automation;
using LinkageSig.Regions;
using LinkageSig.Scans.Parametric;

namespace LinkageSig.Commands;

/// <summary>Reads a piped peak or shared region.</summary>
internal static class RegionInput
{
    public static Interval IntervalOf(PSObject input, ModeOfInheritance? mode = null) =>
        input.BaseObject switch
        {
            PeakRow row => Interval.Of(new PeakPlace(row.Peak, mode)),
            SharedRegionRow { Region: var region } => Interval.Of(
                region with
                {
                    Place = new PeakPlace(region.Place.Peak, mode ?? region.Place.Mode),
                }
            ),
            _ => throw Unsuitable(input, "a peak from Get-LinkagePeak, or a shared region"),
        };

    public static LinkageException Unsuitable(PSObject input, string wanted) =>
        input.Properties[nameof(PeakRow.Verdict)] is not null
            ? PeakPlace.Detached()
            : new("NotAPeak", $"A {input.TypeNames[0]} cannot be used here. Pipe {wanted}.");
}
