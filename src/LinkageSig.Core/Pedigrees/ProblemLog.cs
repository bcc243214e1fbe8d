namespace LinkageSig.Pedigrees;

/// <summary>A file and a line in it, from 1. Line 0 is the file as a whole.</summary>
internal readonly record struct Place(string? File, int Line = 0)
{
    public Problem Warning(string kind, string message) =>
        Describe(Severity.Warning, kind, message);

    public Problem Error(string kind, string message) => Describe(Severity.Error, kind, message);

    /// <summary>An error after which reading cannot go on.</summary>
    public FatalProblemException Fault(string kind, string message) => new(Error(kind, message));

    /// <summary>"study.ped, line 3".</summary>
    public override string ToString() =>
        Line > 0 ? $"{Path.GetFileName(File)}, line {Line}" : $"{Path.GetFileName(File)}";

    private Problem Describe(Severity severity, string kind, string message) =>
        new(severity, kind, File is null ? message : $"{this}: {message}")
        {
            File = File,
            Line = Line > 0 ? Line : null,
        };
}

/// <summary>
/// Carries a problem out of a reader to the importer, which reports it with those found before it.
/// </summary>
internal sealed class FatalProblemException(Problem problem) : Exception(problem.Message)
{
    public Problem Problem { get; } = problem;
}

/// <summary>
/// Gathers the problems of a study, so that the user hears of them all at once. For one thread at a
/// time.
/// </summary>
internal sealed class ProblemLog
{
    private const int ErrorsListed = 100;
    private const int WarningsQuoted = 3;

    private readonly List<Problem> problems = [];

    public IReadOnlyList<Problem> Problems => problems;

    public bool HasErrors { get; private set; }

    public void Add(Problem problem)
    {
        problems.Add(problem);
        HasErrors |= problem.Severity == Severity.Error;
    }

    public void Warn(Place place, string kind, string message) => Add(place.Warning(kind, message));

    public void Error(Place place, string kind, string message) => Add(place.Error(kind, message));

    public void AddRange(IEnumerable<Problem?> found)
    {
        foreach (Problem? problem in found)
        {
            if (problem is not null)
            {
                Add(problem);
            }
        }
    }

    public void Revise(Func<Problem, Problem> revised)
    {
        for (int i = 0; i < problems.Count; i++)
        {
            problems[i] = revised(problems[i]);
        }
    }

    /// <summary>One warning for each kind of problem, however many there are.</summary>
    public IEnumerable<string> SummariseWarnings() =>
        problems
            .Where(problem => problem is { Severity: Severity.Warning, IsAllowedFor: false })
            .GroupBy(problem => (problem.Kind, problem.Summary))
            .Select(kind => kind.Key.Summary ?? Summarise([.. kind], WarningsQuoted));

    public string SummariseErrors()
    {
        Problem[] errors = [.. problems.Where(problem => problem.Severity == Severity.Error)];
        return errors.Length == 1
            ? errors[0].Message
            : $"The study has {Phrases.Count(errors.Length, "fault")}:\n"
                + $"{Summarise(errors, ErrorsListed)}";
    }

    private static string Summarise(Problem[] all, int shown)
    {
        string quoted = string.Join('\n', all.Take(shown).Select(problem => problem.Message));
        return all.Length <= shown
            ? quoted
            : $"{quoted}\n... and {Phrases.Count(all.Length - shown, "more", "more")}. "
                + "Test-LinkageStudy lists them all.";
    }
}
