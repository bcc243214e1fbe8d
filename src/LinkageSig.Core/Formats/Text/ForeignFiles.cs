namespace LinkageSig.Formats;

/// <summary>
/// Knows the binary formats that users mistake for ours by their first bytes, and how to convert
/// each.
/// </summary>
internal static class ForeignFiles
{
    /// <summary>What the file is and what to do with it; null if it is none of these.</summary>
    public static string? Describe(ReadOnlySpan<byte> head, string path) =>
        head switch
        {
            [0x6c, 0x1b, 0 or 1, ..] => "This is a PLINK .bed file. Name it so, with its .bim and "
                + ".fam beside it, and give it as the study's path or as -MarkerPath.",
            [0x6c, 0x1b, ..] => AboutPgen(path),
            [(byte)'B', (byte)'C', (byte)'F', 2 or 4, ..] => AboutBcf(path),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Compressed("zstd", "plink2 --zst-decompress or unzstd"),
            [0xfd, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => Compressed("xz", "unxz"),
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] => Compressed("bzip2", "bunzip2"),
            _ when head.Length >= 20 && head[16..].StartsWith("bgen"u8) =>
                "This is a BGEN file. Convert it with plink2 --bgen and --make-bed.",
            _ when head.StartsWith("RDX2\n"u8) || head.StartsWith("RDX3\n"u8) =>
                "This is one of R's own files. Write the table with write.csv.",
            _ when head.StartsWith("$FL2"u8) || head.StartsWith("<stata_dta>"u8) =>
                "This is a data file of SPSS or Stata. Export the table as CSV.",
            _ => null,
        };

    public static string AboutPgen(string path)
    {
        string stem = Path.GetFileNameWithoutExtension(path);
        string option = SourceFiles.Beside(path, ".bim") is null ? "--pfile" : "--bpfile";
        string zstd = File.Exists(Path.ChangeExtension(path, ".pvar.zst")) ? " vzs" : "";
        return "PLINK 2's .pgen is not read. Convert it, and import the .bed: "
            + $"plink2 {option} {stem}{zstd} --max-alleles 2 --make-bed --out {stem}-bed";
    }

    public static string AboutLgen(string path) =>
        "PLINK's .lgen is not read. Convert it, and import the .bed: plink --lfile "
        + $"{Path.GetFileNameWithoutExtension(path)} --make-bed --out converted";

    public static string AboutBcf(string path) =>
        "BCF is not read. Convert it, and give the VCF as -MarkerPath: bcftools view "
        + $"{Path.GetFileName(path)} -Oz -o {Path.GetFileNameWithoutExtension(path)}.vcf.gz";

    private static string Compressed(string format, string command) =>
        $"It is compressed with {format}, and only gzip is read. Unpack it with {command}.";
}
