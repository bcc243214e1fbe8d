using System.Runtime.CompilerServices;
using System.Text;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Takes the lines of a part of a VCF. One thread uses it at a time.</summary>
internal interface IVcfLineReader
{
    void Read(in VcfLine line);

    /// <summary>Hands on what was read. Calls come one by one, in the order of the file.</summary>
    void Flush();
}

/// <summary>A VCF 4.x, streamed: its header, then its lines on all threads.</summary>
internal sealed class VcfFile : IDisposable
{
    // The parts of a run. Their number is fixed, so that nothing depends on the threads.
    private const int Parts = 16;

    private readonly string path;
    private readonly Work work;
    private readonly StreamedLines lines;
    private ReadOnlyMemory<byte> run;
    private long linesBefore;

    public VcfFile(string path, Work work)
    {
        (this.path, this.work) = (path, work);
        lines = new StreamedLines(path, work);
        try
        {
            Header = ReadHeader();
        }
        catch
        {
            lines.Dispose();
            throw;
        }
    }

    public VcfHeader Header { get; }

    public List<string> DeclaredContigs { get; } = [];

    /// <summary>Of the file's bytes, after <see cref="ReadSites"/>.</summary>
    public string Sha256 => lines.Sha256;

    private static ReadOnlySpan<byte> ByteOrderMark => [0xef, 0xbb, 0xbf];

    /// <summary>By its name, so that a faulty one is told so, or else by its first bytes.</summary>
    public static bool Recognises(string path, Work work)
    {
        bool isNamedSo = FileSet.HasExtension(path, ".vcf");

        // A pipe, which has no length, could not be read again after a look at it.
        if (
            isNamedSo
            || !File.Exists(path)
            || (File.ResolveLinkTarget(path, true) ?? new FileInfo(path))
                is not FileInfo { Exists: true, Length: > 0 }
        )
        {
            return isNamedSo;
        }

        using StreamedLines lines = new(path, work);
        ReadOnlySpan<byte> head = lines.Peek().TrimStart(ByteOrderMark).TrimStart("\r\n"u8);
        return head.StartsWith("##fileformat=VCF"u8)
            || head.StartsWith("#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT"u8);
    }

    public void ReadSites(Func<IVcfLineReader> createReader)
    {
        var readers = new IVcfLineReader?[Parts];
        var faults = new FatalProblemException?[Parts];
        for (run = run.IsEmpty ? lines.Next() : run; !run.IsEmpty; run = lines.Next())
        {
            work.Progress($"Reading {Path.GetFileName(path)}", lines.FractionRead);
            (ReadOnlyMemory<byte> Text, long LinesBefore)[] parts = CutRun();
            work.For(parts.Length, part =>
            {
                try
                {
                    IVcfLineReader reader = readers[part] ??= createReader();
                    ReadPart(parts[part].Text.Span, parts[part].LinesBefore, reader);
                }
                catch (FatalProblemException fault)
                {
                    faults[part] = fault;
                }
            });

            // The first fault in the file is the one reported, whichever thread met one first.
            if (Array.Find(faults, fault => fault is not null) is { } first)
            {
                throw first;
            }

            Array.ForEach(readers[..parts.Length], reader => reader!.Flush());
        }
    }

    /// <summary>Takes the first site, in place of <see cref="ReadSites"/>.</summary>
    public string FirstContig() => NextLine()?.Split('\t')[0] ?? "";

    public void Dispose() => lines.Dispose();

    private (ReadOnlyMemory<byte>, long)[] CutRun()
    {
        List<(ReadOnlyMemory<byte>, long)> parts = [];
        int size = Math.Max(BgzipText.BlockBytes, run.Length / Parts + 1);
        for (ReadOnlyMemory<byte> rest = run; !rest.IsEmpty; )
        {
            int lineEnd = rest.Length > size ? rest.Span[size..].IndexOf((byte)'\n') : -1;
            int length = lineEnd < 0 ? rest.Length : size + lineEnd + 1;
            parts.Add((rest[..length], linesBefore));
            linesBefore += rest.Span[..length].Count((byte)'\n');
            rest = rest[length..];
        }

        return [.. parts];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadPart(ReadOnlySpan<byte> text, long number, IVcfLineReader reader)
    {
        while (!text.IsEmpty)
        {
            int end = text.IndexOf((byte)'\n');
            ReadOnlySpan<byte> bytes = (end < 0 ? text : text[..end]).TrimEnd("\r\t \x1a"u8);
            text = end < 0 ? [] : text[(end + 1)..];
            Place place = At(++number);
            if (bytes.IsEmpty)
            {
                continue;
            }

            if (bytes[0] == '#')
            {
                RefuseOtherSamples(bytes, place);
                continue;
            }

            VcfLine line = new(bytes, Header.Samples.Length, place);
            if (end < 0)
            {
                line.RequireWholeEnd();
            }

            reader.Read(line);
        }
    }

    /// <summary>Files that were joined by cat repeat their headers.</summary>
    private void RefuseOtherSamples(ReadOnlySpan<byte> line, Place place)
    {
        if (
            line.StartsWith("#CHROM"u8)
            && !VcfHeader
                .ReadSamples(Encoding.UTF8.GetString(line), place)
                .SequenceEqual(Header.Samples)
        )
        {
            throw place.Fault(
                "InvalidVcf",
                "A second header names other samples. Give the files one by one to -MarkerPath."
            );
        }
    }

    private VcfHeader ReadHeader()
    {
        run = lines.Next();
        if (ForeignFiles.Describe(run.Span, path) is { } foreign)
        {
            throw new Place(path).Fault("NotText", foreign);
        }

        List<InfoField> info = [];
        while (NextLine() is { } line)
        {
            if (line.StartsWith("#CHROM", StringComparison.OrdinalIgnoreCase))
            {
                Place place = At(linesBefore);
                return new VcfHeader(place, VcfHeader.ReadSamples(line, place), info);
            }

            if (line.Contains('\r'))
            {
                throw At(linesBefore)
                    .Fault("InvalidVcf", "Its lines end in carriage returns, without line feeds.");
            }

            if (line.Length > 0 && line[0] != '#')
            {
                break;
            }

            if (VcfHeader.ReadInfo(line) is { } field)
            {
                info.Add(field);
            }
            else if (line.StartsWith("##contig=<ID=", StringComparison.Ordinal))
            {
                DeclaredContigs.Add(line.Split('=', ',', '>')[2]);
            }
        }

        throw At(linesBefore)
            .Fault(
                "InvalidVcf",
                "The #CHROM line, which names a VCF's samples, is missing. "
                    + "The file may be cut short, or written without its header."
            );
    }

    private string? NextLine()
    {
        work.ThrowIfCancelled();
        run = run.IsEmpty ? lines.Next() : run;
        if (run.IsEmpty)
        {
            return null;
        }

        int end = run.Span.IndexOf((byte)'\n') is >= 0 and int feed ? feed + 1 : run.Length;
        string line = Encoding.UTF8.GetString(run.Span[..end]);
        run = run[end..];
        linesBefore++;
        return line.TrimStart('\uFEFF').Trim();
    }

    private Place At(long line) => new(path, (int)Math.Min(line, int.MaxValue));
}
