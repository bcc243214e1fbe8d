using System.IO.Compression;

namespace LinkageSig.Tests;

/// <summary>Writes blocks as in section 4.1 of the SAM specification.</summary>
internal static class Bgzip
{
    public const int MostBytes = 0xff00;

    public static byte[] End => [.. Header, 0x1b, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    private static ReadOnlySpan<byte> Header =>
        [0x1f, 0x8b, 8, 4, 0, 0, 0, 0, 0, 0xff, 6, 0, 0x42, 0x43, 2, 0];

    /// <summary>A file is any number of these, and then <see cref="End"/>.</summary>
    public static void WriteBlocks(Stream file, byte[] text, int blockBytes = MostBytes)
    {
        const int GzipHeaderBytes = 10;
        foreach (byte[] block in text.Chunk(blockBytes))
        {
            byte[] rest = Gzip(block)[GzipHeaderBytes..];
            int last = Header.Length + 2 + rest.Length - 1;
            file.Write([.. Header, (byte)last, (byte)(last >> 8), .. rest]);
        }
    }

    public static byte[] Of(byte[] text, int blockBytes = MostBytes)
    {
        using MemoryStream file = new();
        WriteBlocks(file, text, blockBytes);
        file.Write(End);
        return file.ToArray();
    }

    public static byte[] Gzip(byte[] text)
    {
        using MemoryStream packed = new();
        using (GZipStream gzip = new(packed, new ZLibCompressionOptions { CompressionLevel = 3 }))
        {
            gzip.Write(text);
        }

        return packed.ToArray();
    }
}
