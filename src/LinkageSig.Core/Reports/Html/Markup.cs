using System.Globalization;
using System.Net;
using System.Xml.Linq;

namespace LinkageSig.Reports.Html;

/// <summary>
/// A piece of HTML. Anything else that is put into one is escaped, so a name from a user's file
/// stays text.
/// </summary>
internal sealed class Markup
{
    private readonly string html;

    private Markup(string html) => this.html = html;

    public static Markup Empty { get; } = new("");

    public static Markup Style { get; } = new($"<style>\n{StyleSheet.Text}\n</style>");

    public static Markup Of(FormattableString template) =>
        new(
            string.Format(
                CultureInfo.InvariantCulture,
                template.Format,
                Array.ConvertAll(template.GetArguments(), Escape)
            )
        );

    public static Markup Of(XElement svg) => new(svg.ToString(SaveOptions.DisableFormatting));

    public static Markup Paragraph(string text) => Of($"<p>{text}</p>");

    /// <summary>A paragraph in smaller, grey type.</summary>
    public static Markup Aside(string text) => Of($"<p class=\"aside\">{text}</p>");

    public static Markup Items(IEnumerable<string> items) =>
        Join(items.Select(item => Of($"<li>{item}</li>")));

    public static Markup Join(IEnumerable<Markup> parts, string separator = "\n") =>
        new(string.Join(Escape(separator), parts.Where(part => part.html.Length > 0)));

    /// <param name="headings">One that starts with # heads a column of numbers.</param>
    public static Markup Table(IReadOnlyList<string> headings, IEnumerable<object?[]> rows)
    {
        Markup Class(int column) =>
            headings[column].StartsWith('#') ? Of($" class=\"number\"") : Empty;
        Markup Heading(string heading, int column) =>
            Of($"<th scope=\"col\"{Class(column)}>{heading.TrimStart('#')}</th>");
        Markup Cell(object? cell, int column) => Of($"<td{Class(column)}>{cell}</td>");
        Markup Row(IEnumerable<Markup> cells) => Of($"<tr>{Join(cells, "")}</tr>");

        Markup head = Row(headings.Select(Heading));
        Markup body = Join(rows.Select(cells => Row(cells.Select(Cell))));
        Markup table = Of($"<table>\n<thead>{head}</thead>\n<tbody>\n{body}\n</tbody></table>");
        return Of($"<div class=\"wide\">{table}</div>");
    }

    public override string ToString() => html;

    private static string Escape(object? value)
    {
        if (value is Markup markup)
        {
            return markup.html;
        }

        string text = Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        IEnumerable<char> printable = text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c);
        return WebUtility.HtmlEncode(string.Concat(printable));
    }
}
