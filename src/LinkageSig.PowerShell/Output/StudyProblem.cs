using LinkageSig.Pedigrees;

namespace LinkageSig;

/// <summary>
/// Something in a study's files that an import repairs (a Warning) or refuses (an Error).
/// </summary>
public sealed class StudyProblem
{
    private readonly Problem problem;

    internal StudyProblem(Problem problem) => this.problem = problem;

    public string Severity => problem.Severity.ToString();

    public string Kind => problem.Kind;

    public string? Family => problem.Family;

    public string? Person => problem.Person;

    public string? Marker => problem.Marker;

    public string Message => problem.Message;

    public string? File => problem.File;

    public int? Line => problem.Line;
}
