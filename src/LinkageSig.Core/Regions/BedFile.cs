using System.Globalization;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Regions;

/// <summary>Intervals as BED, which counts from 0 and leaves out the end.</summary>
internal static class BedFile
{
    /// <param name="prefix">Of the chromosomes' names. Null follows the study's VCF.</param>
    public static string Of(IEnumerable<Interval> intervals, string? prefix, Work work) =>
        string.Concat(
            intervals
                .OrderBy(interval => (interval.Place.Chromosome, interval.Bounds.Start))
                .Select(interval =>
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"{ContigOf(interval.Place, prefix, work)}\t"
                            + $"{Math.Max(0, interval.Bounds.Start - 1)}\t{interval.Bounds.End}\t"
                            + $"{string.Join('_', interval.Name.Split())}\n"
                    )
                )
        );

    /// <summary>PLINK's genotypes have the same ending, and must not be overwritten by a slip.</summary>
    public static void RefusePlinkFile(string path)
    {
        if (File.Exists(Path.ChangeExtension(path, ".bim")))
        {
            throw new LinkageException(
                "FileExists",
                $"'{path}' has a .bim beside it, so it is PLINK's file of genotypes. Choose another name."
            );
        }
    }

    private static string ContigOf(PeakPlace place, string? prefix, Work work)
    {
        string name = place.Study.NameOf(place.Chromosome);
        SourceFile? source = place.Study.Sources.FirstOrDefault(file => file.Vcf is not null);
        if (prefix is not null || source is null)
        {
            return prefix + name;
        }

        if (!File.Exists(source.Path))
        {
            throw new LinkageException(
                "FileNotFound",
                $"The chromosomes are named as in '{source.Path}', which is no longer there. "
                    + "Give -Prefix chr, or -Prefix ''."
            );
        }

        string[] contigs = VcfRegion.ContigsOf(source.Path, work);
        bool hasChr = contigs.Any(contig => contig.StartsWith("chr", StringComparison.Ordinal));
        return contigs.FirstOrDefault(contig => place.IsChromosome(Contigs.LabelOf(contig)))
            ?? (hasChr ? "chr" : "") + name;
    }
}
