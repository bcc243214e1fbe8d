using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;

namespace LinkageSig.Commands;

/// <summary>
/// Completes -Trait and -Covariate from a study in a variable, given as -Study or at the head of
/// the pipeline.
/// </summary>
internal sealed class ColumnCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters
    )
    {
        object? given = fakeBoundParameters["Study"] ?? PipedVariable(commandAst);
        string typed = wordToComplete.Trim('\'', '"');
        IEnumerable<string> names = StudiesIn(given)
            .SelectMany(study => Columns(study, parameterName))
            .Distinct()
            .Where(name => name.StartsWith(typed, StringComparison.OrdinalIgnoreCase));
        return [.. names.Select(Completion)];
    }

    private static IEnumerable<LinkageStudy> StudiesIn(object? given) =>
        (LanguagePrimitives.GetEnumerable(given)?.Cast<object?>() ?? [given])
            .Select(item => item is PSObject wrapped ? wrapped.BaseObject : item)
            .OfType<LinkageStudy>();

    private static string[] Columns(LinkageStudy study, string parameter) =>
        parameter == "Covariate" ? [.. study.Covariates, .. study.Traits] : study.Traits;

    private static CompletionResult Completion(string name) =>
        new(Quoted(name), name, CompletionResultType.ParameterValue, name);

    private static object? PipedVariable(CommandAst command) =>
        command.Parent is PipelineAst pipeline
        && pipeline.PipelineElements[0]
            is CommandExpressionAst { Expression: VariableExpressionAst variable }
            ? ScriptBlock
                .Create("$ExecutionContext.SessionState.PSVariable.GetValue($args[0])")
                .InvokeReturnAsIs(variable.VariablePath.UserPath)
            : null;

    private static string Quoted(string name) =>
        char.IsLetter(name[0])
        && name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.')
            ? name
            : $"'{CodeGeneration.EscapeSingleQuotedStringContent(name)}'";
}
