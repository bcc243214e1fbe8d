using LinkageSig.Inheritance.Grading;

namespace LinkageSig.Inheritance.Exact;

/// <summary>Another summary's rows, and then the probability of each grade.</summary>
internal sealed class GradedSummary(IPosteriorSummary own, ExactGrades grades) : IPosteriorSummary
{
    public int Rows => own.Rows + grades.Values.Length;

    public Bandwidth? Bandwidth => null;

    public bool TakesParts => own.TakesParts;

    public void Summarise(ref Posterior posterior, Span<float> rows)
    {
        posterior.ClassProbabilities(grades.Classes, rows[(own.Rows * posterior.Lanes)..]);
        own.Summarise(ref posterior, rows);
    }

    /// <summary>Hands over the grades of each family in a batch that had this summary.</summary>
    public void Report(BatchResult result, GradeTally tally)
    {
        foreach ((int lane, FamilyShape member) in result.Batch.Members.Index())
        {
            var chances = new float[grades.Values.Length][];
            for (int grade = 0; grade < chances.Length; grade++)
            {
                chances[grade] = result.Row(own.Rows + grade, lane);
            }

            tally(member.Role.Family, chances);
        }
    }
}
