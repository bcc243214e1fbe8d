namespace LinkageSig.Pedigrees;

/// <summary>Some markers that are analysed as one locus.</summary>
/// <param name="Sample">The people for whom it was chosen.</param>
/// <param name="Serves">[family]: whether it is used there. Null for all.</param>
internal sealed record ChosenLocus(int[] Markers, PanelSample Sample, bool[]? Serves = null);

/// <summary>Chooses the loci of a dense panel, for the size of its sample and families.</summary>
internal sealed class LocusChoice(Study study, TypedPerson[][] typed, MarkerOptions options)
{
    /// <summary>Larger families are sampled rather than enumerated.</summary>
    public const int MostExactBits = 20;

    // SNPs to the cM. Sampling takes the most time for each. Where disequilibrium cannot be
    // measured, only distance guards against it.
    private const double DensityWhenSampled = 12;
    private const double DensityUnmeasured = 8;
    private const double DensityMeasured = 14;

    private const int MostBitsForClusters = 8;
    private const int PeopleForEachHaplotype = 7;
    private const int MostPlatforms = 4;
    private const double LeastCoverage = 0.25;
    private const int CoverageProbes = 200;

    /// <summary>
    /// Families that were typed on another platform have few of the first choice, and get their
    /// own.
    /// </summary>
    public List<ChosenLocus> Snps(Work work)
    {
        List<ChosenLocus> loci = [];
        int[] waiting = [.. Enumerable.Range(0, typed.Length).Where(f => typed[f].Length > 0)];
        for (int platform = 1; waiting.Length > 0; platform++)
        {
            PanelSample sample = new(study, waiting.SelectMany(family => typed[family]));
            int[][] chosen = Choose(sample, work);
            int[] poorlyServed =
            [
                .. waiting.Where(f => Coverage(typed[f], chosen) < LeastCoverage),
            ];
            bool isLast = platform == MostPlatforms || poorlyServed.Length == waiting.Length;
            int[] left = isLast ? [] : poorlyServed;
            var serves = new bool[typed.Length];
            foreach (int family in waiting.Except(left))
            {
                serves[family] = true;
            }

            loci.AddRange(chosen.Select(markers => new ChosenLocus(markers, sample, serves)));
            waiting = left;
        }

        return loci;
    }

    /// <summary>
    /// The markers with more alleles, such as microsatellites among SNPs. The many such sites of a
    /// sequenced genome add nothing to its SNPs, and are left out.
    /// </summary>
    public IEnumerable<int> OtherMarkers(Chromosome chromosome)
    {
        int[] others =
        [
            .. Enumerable
                .Range(chromosome.FirstMarker, chromosome.MarkerCount)
                .Where(marker => study.Markers[marker].Frequencies.Length > 2),
        ];
        if (2 * others.Length >= chromosome.MarkerCount)
        {
            return others;
        }

        bool IsInformative(int marker) => study.Markers[marker].Frequencies.Sum(p => p * p) < 0.5;
        return others.Length <= 1 + chromosome.Length / 2 ? others.Where(IsInformative) : [];
    }

    private static double Coverage(TypedPerson[] people, int[][] loci) =>
        loci.Where((_, i) => i % (1 + loci.Length / CoverageProbes) == 0)
            .Select(locus => people.Count(person => person.Call(locus[0]) != 0))
            .DefaultIfEmpty()
            .Average() / people.Length;

    private int[][] Choose(PanelSample sample, Work work)
    {
        double spacing = 1 / (options.Density ?? Density(sample));
        int clusterSize = ClusterSize(sample);
        var chosen = new int[study.Chromosomes.Count][][];
        work.For(chosen.Length, c =>
        {
            work.Progress("Choosing SNPs", (double)c / chosen.Length);
            SnpChooser chooser = new(sample, spacing, clusterSize);
            chosen[c] = [.. chooser.Along(study.Chromosomes[c], work)];
        });
        return [.. chosen.SelectMany(loci => loci)];
    }

    private double Density(PanelSample sample)
    {
        bool IsSampled(Family family, int f) =>
            family.Pedigree.Bits > MostExactBits
            && family
                .Pedigree.Subset(family.Pedigree.WithAncestors(typed[f].Select(one => one.Index)))
                .Bits > MostExactBits;

        if (study.Families.Where(IsSampled).Any())
        {
            return DensityWhenSampled;
        }

        bool canMeasure = sample.EffectiveSize >= SnpChooser.FewestForDisequilibrium;
        return canMeasure ? DensityMeasured : DensityUnmeasured;
    }

    private int ClusterSize(PanelSample sample)
    {
        bool isAllowed =
            options.AllowsClusters
            && sample.EffectiveSize >= SnpChooser.FewestForDisequilibrium
            && study.Families.All(family => family.Pedigree.Bits <= MostBitsForClusters);
        int supported = (int)Math.Log2(Math.Max(2, sample.EffectiveSize / PeopleForEachHaplotype));
        return isAllowed ? Math.Min(supported, SnpCluster.MostSnps) : 1;
    }
}
