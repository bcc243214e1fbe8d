namespace LinkageSig;

/// <summary>
/// A fault in the user's data or request. The message gives the cause and the remedy.
/// </summary>
internal sealed class LinkageException(string errorId, string message, Exception? inner = null)
    : Exception(message, inner)
{
    /// <summary>Stable, because scripts match on it as the ErrorRecord's id.</summary>
    public string ErrorId { get; } = errorId;
}
