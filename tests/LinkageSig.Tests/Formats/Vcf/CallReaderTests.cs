using System.Globalization;
using System.Text;
using CsCheck;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public class CallReaderTests
{
    private const int SampleCount = 12;

    private static readonly Gen<string> Genotype = Gen.OneOf(
        "0/0",
        "0/1",
        "1|0",
        "1/1",
        "0/2",
        "2|2",
        "./.",
        ".",
        "./1",
        "1"
    );
    private static readonly Gen<string> Number = Gen.OneOf(
        "0",
        "9",
        "10",
        "19",
        "20",
        "99",
        "100",
        "009",
        "020",
        "9999",
        "10000",
        ".",
        "9.5",
        "20.0"
    );

    [Theory]
    [InlineData("GT")]
    [InlineData("GT:DP")]
    [InlineData("GT:GQ:DP")]
    [InlineData("GT:AD:DP:GQ:PL")]
    [InlineData("GT:PL:PL2:DP:PID:GQ")]
    public void Calls_agree_with_a_literal_reading(string format)
    {
        string[] keys = format.Split(':');
        Gen<string> cell = Gen.Select(
            Genotype,
            Number.Array[3 * keys.Length],
            Gen.Int[1, 3 * keys.Length],
            (genotype, numbers, kept) =>
            {
                string Field(string key, int i) =>
                    key is "DP" or "GQ"
                        ? numbers[i]
                        : string.Join(',', numbers.Skip(3 * i).Take(3));
                return string.Join(':', keys.Select(Field).Skip(1).Prepend(genotype).Take(kept));
            }
        );
        cell.Array[SampleCount]
            .Sample(
                cells =>
                {
                    byte[] text = Encoding.UTF8.GetBytes(
                        $"1 9 . A G,T . PASS . {format} {string.Join(' ', cells)}".Replace(
                            ' ',
                            '\t'
                        )
                    );
                    CallReader reader = new([.. cells], new CallThresholds());
                    Assert.Equal(
                        cells.Select(one => Literal(keys, one)),
                        reader.Read(new VcfLine(text, SampleCount, default)).ToArray()
                    );
                },
                iter: 500,
                threads: 1
            );
    }

    private static VcfCall Literal(string[] keys, string cell)
    {
        Dictionary<string, string> fields = keys.Zip(cell.Split(':')).ToDictionary();
        bool IsBelow(string key, double least) =>
            double.TryParse(
                fields.GetValueOrDefault(key),
                CultureInfo.InvariantCulture,
                out double value
            )
            && value < least;
        short[] alleles =
        [
            .. fields["GT"]
                .Split('/', '|')
                .Select(allele => (short)(allele == "." ? -1 : allele[0] - '0')),
        ];
        CallKind kind = alleles switch
        {
            [-1] or [-1, -1] => CallKind.Missing,
            [-1, _] or [_, -1] => CallKind.Half,
            _ when IsBelow("DP", 10) || IsBelow("GQ", 20) => CallKind.Doubtful,
            [_] => CallKind.Haploid,
            _ => CallKind.Diploid,
        };
        return new VcfCall(alleles[0], alleles[^1], kind);
    }
}
