using System.Globalization;
using System.Net;
using System.Xml.Linq;

namespace LinkageSig.Reports.Html;

/// <summary>A piece of HTML. Anything else that is put into one is escaped, so a name from a user's file stays text.</summary>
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

    public static Markup Join(IEnumerable<Markup> parts, string separator = "\n") =>
        new(string.Join(Escape(separator), parts.Where(part => part.html.Length > 0)));

    /// <param name="headings">One that starts with # heads a column of numbers.</param>
    public static Markup Table(IReadOnlyList<string> headings, IEnumerable<object?[]> rows)
    {
        Markup Class(int column) =>
            headings[column].StartsWith('#') ? Of($" class=\"number\"") : Empty;
        Markup head = Join(
            headings.Select(
                (heading, column) =>
                    Of($"<th scope=\"col\"{Class(column)}>{heading.TrimStart('#')}</th>")
            ),
            ""
        );
        Markup body = Join(
            rows.Select(cells =>
                Of(
                    $"<tr>{Join(cells.Select((cell, column) => Of($"<td{Class(column)}>{cell}</td>")), "")}</tr>"
                )
            )
        );
        return Of(
            $"<div class=\"wide\"><table>\n<thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody></table></div>"
        );
    }

    public override string ToString() => html;

    private static string Escape(object? value) =>
        value is Markup markup
            ? markup.html
            : WebUtility.HtmlEncode(
                string.Concat(
                    (Convert.ToString(value, CultureInfo.InvariantCulture) ?? "").Select(c =>
                        char.IsControl(c) && c != '\n' ? ' ' : c
                    )
                )
            );
}
