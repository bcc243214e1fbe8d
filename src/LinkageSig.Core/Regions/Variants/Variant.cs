using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Regions;

/// <summary>One ALT allele, as one file has it.</summary>
/// <param name="SampleOfColumn">Negative for a column that is not wanted.</param>
internal sealed record Listing(VcfHeader Header, VcfSite Site, int Alt, int[] SampleOfColumn);

/// <summary>One ALT allele of a site, and who carries it.</summary>
internal sealed class Variant
{
    public const sbyte Uncalled = -1;

    // Above this, an allele is a polymorphism rather than the cause of a rare disease.
    private const double MostRareFrequency = 0.01;

    /// <param name="listings">The same allele, in each file that has it.</param>
    /// <param name="samples">Those of all the files.</param>
    public Variant(IReadOnlyList<Listing> listings, VcfSample[] samples)
    {
        (Header, Site, Alt, Samples) = (
            listings[0].Header,
            listings[0].Site,
            listings[0].Alt,
            samples
        );
        Copies = new sbyte[samples.Length];
        Array.Fill(Copies, Uncalled);
        foreach ((_, VcfSite site, int alt, int[] sampleOfColumn) in listings)
        {
            foreach ((VcfCall call, int sample) in site.Calls.Zip(sampleOfColumn))
            {
                if (sample >= 0 && call.IsUsable && Copies[sample] == Uncalled)
                {
                    Copies[sample] = (sbyte)(
                        (call.First == alt ? 1 : 0) + (call.Second == alt ? 1 : 0)
                    );
                }
            }
        }
    }

    public VcfHeader Header { get; }

    public VcfSite Site { get; }

    /// <summary>From 1.</summary>
    public int Alt { get; }

    public VcfSample[] Samples { get; }

    /// <summary>[sample]. A male's X counts twice.</summary>
    public sbyte[] Copies { get; }

    public double? Frequency =>
        double.IsNaN(Site.Frequencies[Alt - 1]) ? null : Site.Frequencies[Alt - 1];

    /// <summary>An allele with no frequency has not been seen in the population.</summary>
    public bool IsRare => !(Frequency > MostRareFrequency);

    public string Name => Site.Id ?? $"{Site.BasePair}:{Site.Ref}>{Site.Alts[Alt - 1]}";

    public IEnumerable<VcfSample> Who(Func<int, bool> hasCopies) =>
        Samples.Where((_, sample) => hasCopies(Copies[sample]));

    public int Count(double status, Func<int, bool> hasCopies) =>
        Who(hasCopies).Count(sample => sample.Status == status);

    /// <summary>The families in which someone affected carries it.</summary>
    public HashSet<string> Families() =>
        [
            .. Who(copies => copies > 0)
                .Where(one => one.Status == Trait.Affected)
                .Select(one => one.Family),
        ];
}
