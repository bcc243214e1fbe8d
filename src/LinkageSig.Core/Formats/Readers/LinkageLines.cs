using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Steps through a LINKAGE locus file, in which each line has numbers and then free text.
/// </summary>
internal sealed class LinkageLines(SourceText text)
{
    private readonly (TextLine Line, double[] Numbers)[] lines =
    [
        .. text
            .Lines.Select(line => (line, NumbersOf(text, line)))
            .Where(item => item.Item2.Length > 0),
    ];
    private int next;

    /// <summary>Of the line read last.</summary>
    public Place Place => next == 0 ? text.Place : text.At(lines[next - 1].Line);

    public static double[] NumbersOf(SourceText text, TextLine line)
    {
        List<double> numbers = [];
        foreach (string word in TextTable.Split(text.Text(line).Split('#', '<')[0], ' '))
        {
            if (!Cells.TryNumber(word, out double number))
            {
                break;
            }

            numbers.Add(number);
        }

        return [.. numbers];
    }

    public double[]? Peek() => next < lines.Length ? lines[next].Numbers : null;

    public double[] Next(string what, int atLeast = 1)
    {
        double[] numbers = Peek() ?? throw Fault($"The file ends before {what}.");
        next++;
        return numbers.Length >= atLeast ? numbers : throw Fault($"This line should have {what}.");
    }

    /// <summary>So many numbers, which may run over several lines but must end with one.</summary>
    public double[] Take(int count, string what)
    {
        List<double> numbers = [];
        Place start = Place;
        while (numbers.Count < count)
        {
            numbers.AddRange(Next($"the {what}"));
        }

        if (numbers.Count != count)
        {
            throw Fault(
                $"There should be {count} {what} after line {start.Line}, "
                    + "but there are more or fewer."
            );
        }

        return [.. numbers];
    }

    public double[] Proportions(int count, string what)
    {
        double[] numbers = Take(count, what);
        if (Array.Exists(numbers, value => value is < 0 or > 1))
        {
            throw Fault(
                $"The {count} {what} must lie between 0 and 1. Check that none is missing."
            );
        }

        return numbers;
    }

    public int Whole(double value, string what, int least, int most) =>
        double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw Fault($"{what} is {value}, but must be a whole number from {least} to {most}.");

    /// <summary>
    /// The name on the line read last: the word after #, or a lone word after its two numbers.
    /// </summary>
    public string? Label()
    {
        string[] parts = text.Text(lines[next - 1].Line).Split('#');
        static string[] Words(string part) => TextTable.Split(part.Split('<')[0], ' ');
        if (parts.Length > 1)
        {
            return Words(parts[1]).FirstOrDefault();
        }

        return Words(parts[0]) is [_, _, string name] ? name : null;
    }

    public FatalProblemException Fault(string message) => Place.Fault("InvalidDataFile", message);
}
