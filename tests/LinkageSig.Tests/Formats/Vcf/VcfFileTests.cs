using System.Text;
using LinkageSig.Formats;

namespace LinkageSig.Tests.Formats;

public class VcfFileTests : VcfFolder
{
    [Fact]
    public void Compression_encoding_and_line_ends_change_nothing()
    {
        // Long enough for several runs of lines, and for blocks that end within one.
        string text = Vcf(Sites(4000));
        byte[] plain = Encoding.UTF8.GetBytes(text);
        byte[][] forms =
        [
            Bgzip.Gzip(plain),
            [.. Bgzip.Gzip(plain[..999]), .. Bgzip.Gzip(plain[999..])],
            Bgzip.Of(plain),
            [.. Bgzip.Of(plain[..5000], 777), .. Bgzip.Of(plain[5000..])],
            plain[..^1],
            [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n"))],
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
        ];
        string expected = Describe(Import(With(plain)));
        Assert.All(forms, form => Assert.Equal(expected, Describe(Import(With(form)))));
    }

    [Fact]
    public void A_compressed_file_that_is_cut_anywhere_is_refused()
    {
        byte[] plain = Encoding.UTF8.GetBytes(Vcf(Sites(12)));
        foreach (byte[] whole in new[] { Bgzip.Gzip(plain), Bgzip.Of(plain, 400) })
        {
            for (int length = BgzipText.HeaderBytes; length < whole.Length; length++)
            {
                AssertRefused("DamagedFile", "cut short", With(whole[..length]));
            }
        }
    }

    [Fact]
    public void A_plain_file_that_is_cut_within_its_last_line_is_refused()
    {
        string[] sites = Sites(3);
        string whole = Vcf(sites);

        // A cut within the very last number leaves a valid line.
        for (int lost = "25\n".Length; lost <= sites[^1].Length; lost++)
        {
            LinkageException fault = Assert.Throws<LinkageException>(() =>
                Import(With(whole[..^lost]))
            );
            Assert.Matches("part0.vcf, line 5: .*cut short", fault.Message);
        }
    }

    [Fact]
    public void A_damaged_block_is_refused()
    {
        byte[] bytes = Bgzip.Of(Encoding.UTF8.GetBytes(Vcf(Sites(100))));
        bytes[bytes.Length / 2] ^= 1;
        AssertRefused("DamagedFile", "damaged", With(bytes));
    }

    [Theory]
    [InlineData("1 9 . A G . PASS . GT 0/1 0/0", "The line has 11 columns")]
    [InlineData("1 9e3 . A G . PASS . GT 0/1 0/0 0/0", "POS is")]
    [InlineData("1 9 . A G . PASS . GT 0/1 0/2 0/0", "The genotype of son")]
    [InlineData("1 9 . A G . PASS . GT 0/1 0/0 0/0/1", "The genotype of girl")]
    [InlineData("1 9 . A G . PASS . GT:DP 0/1:x 0/0:9 0/0:9", "The depth of mum")]
    [InlineData("1 9 . A G . PASS POP=1.5 GT 0/1 0/0 0/0", "POP is")]
    public void The_first_faulty_line_is_named(string site, string cause)
    {
        string[] good = Sites(3000, _ => "POP=0.3");
        ImportOptions options = With(Vcf([.. good, site, .. good, site])) with
        {
            FrequencyField = "POP",
        };
        AssertRefused("InvalidVcf", $"part0.vcf, line 3003: {cause}", options);
    }

    [Fact]
    public void A_faulty_header_is_refused()
    {
        AssertRefused("InvalidVcf", "#CHROM line", With("##fileformat=VCFv4.2\n1\t9\n"));
        AssertRefused("InvalidVcf", "no samples", With(Vcf([], "")));
        AssertRefused("DuplicateId", "Two samples are named son", With(Vcf([], "son son")));
        AssertRefused("NoMarkers", "no sites", With(Vcf([])));
        AssertRefused(
            "InvalidVcf",
            "other samples",
            With(Vcf(Sites(1)) + Vcf(Sites(1), "son mum girl"))
        );
    }
}
