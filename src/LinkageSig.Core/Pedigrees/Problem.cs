namespace LinkageSig.Pedigrees;

internal enum Severity
{
    /// <summary>Repaired or skipped; the study can be analysed.</summary>
    Warning,

    /// <summary>The study cannot be analysed until this is mended.</summary>
    Error,
}

/// <summary>
/// Something wrong in a study's files. Kind is a stable word, such as MendelianError.
/// </summary>
internal sealed record Problem(Severity Severity, string Kind, string Message)
{
    /// <summary>Whether the analysis models it, so that an import need not warn.</summary>
    public bool IsAllowedFor { get; init; }

    /// <summary>The one warning for all the problems that have it, in place of their messages.</summary>
    public string? Summary { get; init; }

    public string? Family { get; init; }

    public string? Person { get; init; }

    public string? Marker { get; init; }

    public string? File { get; init; }

    public int? Line { get; init; }
}
