using System.Management.Automation;

namespace LinkageSig.Commands;

/// <summary>
/// Says how to get a study, where PowerShell would say only that the input cannot be bound.
/// </summary>
internal sealed class RequireStudyAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        if (inputData is null || PSObject.AsPSObject(inputData).BaseObject is LinkageStudy)
        {
            return inputData;
        }

        PSObject given = PSObject.AsPSObject(inputData);
        throw new ArgumentTransformationMetadataException(
            given.BaseObject is string or FileInfo
                ? $"'{given}' is not a study. Import it first, as in: Import-LinkageStudy "
                    + $"'{given}' | Invoke-LinkageScan"
            : given.TypeNames.Contains($"Deserialized.{typeof(LinkageStudy).FullName}")
                ? "A study loses its data on the way through Export-Clixml or to another "
                    + "process. Run Import-LinkageStudy where it is needed."
            : $"A {given.TypeNames[0]} is not a study. Pipe one from Import-LinkageStudy, "
                + "New-LinkageStudy or Split-LinkageStudy."
        );
    }
}

/// <summary>
/// Catches a study given by position, which PowerShell would take for a trait's name and then
/// prompt for -Study.
/// </summary>
internal sealed class RefuseStudyAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        inputData is LinkageStudy or PSObject { BaseObject: LinkageStudy }
            ? throw new ArgumentTransformationMetadataException(
                "Pipe the study, as in: $study | Invoke-LinkageScan height. Or name it with -Study."
            )
            : inputData;
}
