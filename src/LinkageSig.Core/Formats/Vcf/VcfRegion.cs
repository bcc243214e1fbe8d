using System.Security.Cryptography;
using System.Text;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>A site of any kind, with the calls of every sample of its file.</summary>
/// <param name="Id">Null for an unnamed site.</param>
/// <param name="Frequencies">One for each ALT; NaN where there is none.</param>
/// <param name="Calls">In the order of the header's samples. Empty if the site has no GT.</param>
internal sealed record VcfSite(
    int BasePair,
    string? Id,
    string Ref,
    string[] Alts,
    string Filter,
    bool PassesFilters,
    string Info,
    double[] Frequencies,
    VcfCall[] Calls
);

/// <summary>Every site of one VCF within an interval, in the order of the file.</summary>
internal sealed record VcfRegion(VcfHeader Header, List<VcfSite> Sites)
{
    /// <param name="chromosome">Takes a label, such as 8 or X.</param>
    /// <param name="start">With <paramref name="end"/>, base pairs from 1, both included.</param>
    public static VcfRegion Read(
        string path,
        Func<string, bool> chromosome,
        int start,
        int end,
        CallThresholds thresholds,
        string? frequencyField,
        Work work
    )
    {
        try
        {
            using VcfFile file = new(path, work);
            VcfRegion region = new(file.Header, []);
            FrequencyField? field = frequencyField is null
                ? null
                : FrequencyField.Named(frequencyField, file.Header);
            file.ReadSites(() =>
                new Reader(
                    region,
                    chromosome,
                    start..end,
                    new(file.Header.Samples, thresholds),
                    field
                )
            );
            return region;
        }
        catch (FatalProblemException fault)
        {
            throw new LinkageException(fault.Problem.Kind, fault.Message, fault);
        }
    }

    /// <summary>The contigs that the header declares, and that of the first site.</summary>
    public static string[] ContigsOf(string path, Work work)
    {
        try
        {
            using VcfFile file = new(path, work);
            return [.. file.DeclaredContigs, file.FirstContig()];
        }
        catch (FatalProblemException fault)
        {
            throw new LinkageException(fault.Problem.Kind, fault.Message, fault);
        }
    }

    /// <summary>Refuses a VCF that is no longer the one from which a study was imported.</summary>
    public static void RequireUnchanged(SourceFile source)
    {
        FileInfo file = new(source.Path);
        if (!file.Exists)
        {
            throw new LinkageException(
                "FileNotFound",
                $"The study was imported from '{source.Path}', which is no longer there. "
                    + "Name the VCF with -Path."
            );
        }

        using FileStream bytes = SourceFiles.Open(source.Path);
        bool isSame =
            bytes.Length == source.Vcf!.Length
            && (
                File.GetLastWriteTimeUtc(bytes.SafeFileHandle) == source.Vcf.Modified
                || Convert.ToHexStringLower(SHA256.HashData(bytes)) == source.Sha256
            );
        if (!isSame)
        {
            throw new LinkageException(
                "FileChanged",
                $"'{source.Path}' has changed since the study was imported. Import it again, "
                    + "or name the file with -Path to use it as it is."
            );
        }
    }

    private sealed class Reader(
        VcfRegion region,
        Func<string, bool> chromosome,
        Range basePairs,
        CallReader calls,
        FrequencyField? field
    ) : IVcfLineReader
    {
        private readonly Contigs contigs = new();
        private readonly List<VcfSite> sites = [];

        public void Read(in VcfLine line)
        {
            bool isWithin =
                line.BasePair >= basePairs.Start.Value && line.BasePair <= basePairs.End.Value;
            if (!isWithin || contigs.LabelOf(line.Contig) is not { } label || !chromosome(label))
            {
                return;
            }

            var frequencies = new double[line.AltCount];
            for (int alt = 1; alt <= frequencies.Length; alt++)
            {
                frequencies[alt - 1] = field?.Of(line, alt) ?? double.NaN;
            }

            sites.Add(
                new VcfSite(
                    line.BasePair,
                    line.Id is [(byte)'.'] ? null : Text(line.Id),
                    Text(line.Ref),
                    line.AltCount == 0 ? [] : Text(line.Alt).Split(','),
                    Text(line.Filter),
                    line.PassesFilters,
                    Text(line.Info),
                    frequencies,
                    calls.Read(line).ToArray()
                )
            );
        }

        public void Flush()
        {
            region.Sites.AddRange(sites);
            sites.Clear();
        }

        private static string Text(ReadOnlySpan<byte> bytes) => Encoding.UTF8.GetString(bytes);
    }
}
