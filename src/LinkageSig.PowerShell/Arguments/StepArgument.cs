namespace LinkageSig.Commands;

/// <summary>Checks -Step against the study.</summary>
internal static class StepArgument
{
    public static void WarnIfIdle(LinkageCmdlet cmdlet, LinkageStudy study)
    {
        if (cmdlet.IsBound("Step") && study.Study.ImportedPositions is not null)
        {
            cmdlet.WriteWarning(
                "-Step has no effect: imported IBD is used at the positions that its file gives."
            );
        }
    }
}
