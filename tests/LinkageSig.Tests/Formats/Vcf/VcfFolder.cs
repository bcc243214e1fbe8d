using System.Text;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

/// <summary>A couple and two children, of whom the father was not sequenced.</summary>
public abstract class VcfFolder : StudyFolder
{
    protected const string Samples = "mum son girl";

    protected VcfFolder() =>
        Write("k.fam", "K dad 0 0 1 1\nK mum 0 0 2 1\nK son dad mum 1 2\nK girl dad mum 2 2\n");

    /// <param name="sites">With spaces for tabs.</param>
    protected static string Vcf(
        IEnumerable<string> sites,
        string samples = Samples,
        string info = ""
    ) =>
        $"##fileformat=VCFv4.2\n{info}"
        + string.Concat(
            sites
                .Prepend($"#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT {samples}")
                .Select(line => $"{line.Replace(' ', '\t')}\n")
        );

    /// <summary>Sites 10 kb apart, at which the mother is heterozygous and so fits any child.</summary>
    protected static string[] Sites(int count, Func<int, string>? info = null) =>
        [
            .. Enumerable
                .Range(1, count)
                .Select(i =>
                    $"chr1 {10_000 * i} rs{i} A G 50 PASS {info?.Invoke(i) ?? "."} GT:DP 0/1:30 {i % 2}/1:{10 + i % 90} 0/{i / 2 % 2}:25"
                ),
        ];

    /// <summary>"A/G A/A -": those of the mother, the son and the daughter.</summary>
    private protected static string Calls(Study study, string marker)
    {
        int index = study.Markers.Select(one => one.Name).ToList().IndexOf(marker);
        Family family = study.Families[0];
        string Call(string id)
        {
            int person = family.Pedigree.People.Select(one => one.Id).ToList().IndexOf(id);
            ushort[] alleles = family.AllelesOf(person, index);
            return alleles[0] == 0
                ? "-"
                : string.Join(
                    '/',
                    alleles.Select(allele => study.Markers[index].Alleles[allele - 1]).Order()
                );
        }

        return string.Join(' ', Samples.Split().Select(Call));
    }

    private protected ImportOptions With(params string[] texts) =>
        With([.. texts.Select(Encoding.UTF8.GetBytes)]);

    private protected ImportOptions With(params byte[][] files) =>
        new()
        {
            Path = PathOf("k.fam"),
            MarkerPaths = [.. files.Select((bytes, i) => Write($"part{i}.vcf", bytes))],
        };
}
