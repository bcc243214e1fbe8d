using System.Text;
using System.Xml.Linq;
using LinkageSig.Reports.Html;

namespace LinkageSig.Tests.Reports.Html;

public class MarkupTests
{
    [Fact]
    public void Text_is_escaped_once_however_deeply_it_is_nested()
    {
        const string Name = "<a href=\"x\">{0}&amp;'é";

        XElement cell = XElement.Parse(
            Markup
                .Of($"<p title=\"{Name}\">{Markup.Join([Markup.Of($"<b>{Name}</b>")])}</p>")
                .ToString()
        );

        Assert.Equal((Name, Name), (cell.Attribute("title")!.Value, cell.Element("b")!.Value));
    }

    [Fact]
    public void A_name_cannot_become_a_formula_and_a_negative_number_stays_a_number()
    {
        string link = CsvLink
            .Of(
                "a.csv",
                "Save",
                ["A"],
                [
                    ["=1+1", "@x", "+a,b", "\t-2", "F-1", -2.5, null],
                ]
            )
            .ToString();

        string csv = Encoding.UTF8.GetString(
            Convert.FromBase64String(
                XElement.Parse(link).Element("a")!.Attribute("href")!.Value.Split(',')[1]
            )
        );

        Assert.Equal("'=1+1,'@x,\"'+a,b\",'\t-2,F-1,-2.5,", csv.Split("\r\n")[1]);
    }
}
