using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LinkageSig.Numerics;

namespace LinkageSig.Pedigrees;

/// <summary>Evenly spread autosomal sites with two alleles, on which people are compared.</summary>
/// <remarks>
/// A marker with more alleles gives two sites, each of which divides its alleles into two groups.
/// </remarks>
internal sealed class IdentityPanel
{
    // In cM. Closer SNPs would add disequilibrium rather than information.
    private const double Spacing = 0.1;

    private readonly Site[] sites;

    public IdentityPanel(Study study)
    {
        List<Site> chosen = [];
        foreach (Chromosome chromosome in study.Chromosomes.Where(c => !study.IsX(c.Number)))
        {
            foreach (int index in BestOfEachStretch(study.Markers, chromosome))
            {
                Marker marker = study.Markers[index];
                bool isSnp = marker.Frequencies.Length == 2;
                HasOnlySnps &= isSnp;
                chosen.AddRange(
                    isSnp
                        ? [new Site(index, marker, 0b10)]
                        : [Divide(index, marker, 0), Divide(index, marker, 1)]
                );
            }
        }

        sites = [.. chosen];
        Chromosomes =
        [
            .. sites
                .Index()
                .GroupBy(each => each.Item.Marker.Chromosome, each => each.Index)
                .Select(own => (own.First(), own.Last() + 1)),
        ];
        double[] variances = Array.ConvertAll(sites, site => site.Variance);
        OppositePerHeterozygote = variances.Sum(pq => pq * pq) / variances.Sum();
        LinealShare = VarianceShare(0.02);
        CollateralShare = VarianceShare(0.04);
    }

    public int Count => sites.Length;

    /// <summary>The first site of each, and the one after its last.</summary>
    public (int Start, int End)[] Chromosomes { get; }

    public bool HasOnlySnps { get; } = true;

    /// <summary>
    /// Σ2p²q² / Σ2pq: the opposite homozygotes of two unrelated people, for each heterozygous site
    /// of one. As a ratio it hardly depends on how good the frequencies are.
    /// </summary>
    public double OppositePerHeterozygote { get; }

    /// <summary>
    /// The variance of sharing averaged over the panel, as a share of that at one place, when one
    /// meiosis decides it.
    /// </summary>
    public double LinealShare { get; }

    /// <summary>The same when at least two do.</summary>
    public double CollateralShare { get; }

    public Marker MarkerAt(int site) => sites[site].Marker;

    /// <summary>A family's genotypes as read, with those that are set aside.</summary>
    public SnpCalls Gather(Family family)
    {
        int words = SnpCalls.WordsFor(sites.Length);
        ulong[] Bits(int person) => family.IsTyped(person) ? new ulong[words] : [];
        ulong[][] first = [.. Enumerable.Range(0, family.Pedigree.Count).Select(Bits)];
        ulong[][] second = [.. Enumerable.Range(0, family.Pedigree.Count).Select(Bits)];
        for (int person = 0; person < first.Length; person++)
        {
            if (first[person].Length > 0)
            {
                Gather(family.Genotypes, person, first[person], second[person]);
            }
        }

        return new SnpCalls(first, second);
    }

    /// <summary>A few relatives' own frequencies would favour the SNPs at which they differ.</summary>
    private static IEnumerable<int> BestOfEachStretch(
        IReadOnlyList<Marker> markers,
        Chromosome chromosome
    )
    {
        (int best, double bestWorth, double stretch) = (-1, 0, double.NaN);
        for (
            int i = chromosome.FirstMarker;
            i < chromosome.FirstMarker + chromosome.MarkerCount;
            i++
        )
        {
            Marker marker = markers[i];
            if (Math.Floor(marker.Position / Spacing) is var own && own != stretch)
            {
                if (best >= 0)
                {
                    yield return best;
                }

                (best, bestWorth, stretch) = (-1, 0, own);
            }

            double worth =
                marker.FrequencySource == FrequencySource.Shrunk
                    ? 0.5
                    : 1 - TensorPrimitives.SumOfSquares<double>(marker.Frequencies);
            (best, bestWorth) = worth > bestWorth ? (i, worth) : (best, bestWorth);
        }

        if (best >= 0)
        {
            yield return best;
        }
    }

    /// <summary>At random, except that the first two alleles are parted.</summary>
    private static Site Divide(int index, Marker marker, int way)
    {
        ulong groups = default(Fingerprint).Add(index).Add(way).Value;
        return new Site(index, marker, groups & ~2UL | (~groups & 1) << 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Genotypes genotypes, int person, Span<ulong> first, Span<ulong> second)
    {
        for (int word = 0; word < first.Length; word++)
        {
            ReadOnlySpan<Site> own = sites.AsSpan(SnpCalls.WordBits * word);
            own = own[..Math.Min(own.Length, SnpCalls.WordBits)];
            (first[word], second[word]) = HasOnlySnps
                ? (
                    Pick(genotypes.Snps.CarriesFirst(person), own),
                    Pick(genotypes.Snps.CarriesSecond(person), own)
                )
                : Grouped(genotypes, person, own);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong Pick(ReadOnlySpan<ulong> bits, ReadOnlySpan<Site> chosen)
    {
        (int start, int last) = (chosen[0].Index, chosen[^1].Index);
        if (last - start == chosen.Length - 1)
        {
            UInt128 both = new(bits[last >> 6], bits[start >> 6]);
            return (ulong)(both >> (start & 63))
                & ulong.MaxValue >> SnpCalls.WordBits - chosen.Length;
        }

        ulong word = 0;
        for (int site = 0; site < chosen.Length; site++)
        {
            int marker = chosen[site].Index;
            word |= (bits[marker >> 6] >> marker & 1) << site;
        }

        return word;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (ulong First, ulong Second) Grouped(
        Genotypes genotypes,
        int person,
        ReadOnlySpan<Site> chosen
    )
    {
        bool anySetAside = genotypes.SetAside.Count > 0;
        (ulong first, ulong second) = (0, 0);
        for (int site = 0; site < chosen.Length; site++)
        {
            (int marker, ulong groups) = (chosen[site].Index, chosen[site].Groups);
            uint code = genotypes[marker, person];
            code =
                anySetAside && code == GenotypeCode.Missing
                    ? genotypes.AsRead(marker, person)
                    : code;
            (int one, int other) = (GenotypeCode.First(code), GenotypeCode.Second(code));
            ulong typed = one * (long)other == 0 ? 0 : 1UL;
            (ulong a, ulong b) = (groups >> one - 1, groups >> other - 1);
            first |= (~(a & b) & typed) << site;
            second |= ((a | b) & typed) << site;
        }

        return (first, second);
    }

    /// <summary>The mean over pairs of sites of exp(−rate × cM), which is 0 across chromosomes.</summary>
    private double VarianceShare(double rate)
    {
        (double sum, double earlier) = (0, 0);
        for (int i = 0; i < sites.Length; i++)
        {
            (Marker here, Marker before) = (sites[i].Marker, sites[Math.Max(0, i - 1)].Marker);
            earlier =
                i > 0 && before.Chromosome == here.Chromosome
                    ? (earlier + 1) * Math.Exp(-rate * (here.Position - before.Position))
                    : 0;
            sum += 1 + 2 * earlier;
        }

        return sum / sites.Length / sites.Length;
    }

    /// <param name="Groups">Bit (allele − 1) % 64 is set for the alleles of the second group.</param>
    private readonly record struct Site(int Index, Marker Marker, ulong Groups)
    {
        public double Variance
        {
            get
            {
                double second = 0;
                for (int allele = 0; allele < Marker.Frequencies.Length; allele++)
                {
                    second += (Groups >> allele & 1) * Marker.Frequencies[allele];
                }

                return second * (1 - second);
            }
        }
    }
}
