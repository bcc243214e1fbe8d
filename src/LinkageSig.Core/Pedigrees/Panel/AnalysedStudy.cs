using System.Runtime.CompilerServices;

namespace LinkageSig.Pedigrees;

/// <summary>How an analysed study's loci came from the markers of another.</summary>
/// <param name="Loci">[locus].</param>
internal sealed record Panel(Study Source, IReadOnlyList<ChosenLocus> Loci, double ErrorRate)
{
    /// <summary>Ascending places among the source's markers.</summary>
    public IEnumerable<int> UsedMarkers =>
        Loci.SelectMany(locus => locus.Markers).Distinct().Order();

    public int UsedMarkerCount => UsedMarkers.Count();

    public int ClusterCount => Loci.Count(locus => locus.Markers.Length > 1);
}

/// <summary>
/// Derives the study from which inheritance is computed: the same people and map, with loci that
/// are in equilibrium and allow for errors.
/// </summary>
internal static class AnalysedStudy
{
    // Enough to find the crossovers, which every SNP then places.
    private const double FineDensity = 4;

    private static readonly ConditionalWeakTable<Study, Study> Derived = [];

    /// <summary>The study itself, if its markers need no model. It is derived only once.</summary>
    public static Study Analysed(this Study study, Work work) =>
        study.MarkerOptions is { } options
            ? Derived.GetValue(study, _ => Derive(study, options, work))
            : study;

    /// <summary>
    /// One chromosome with enough single SNPs to find crossovers, whatever the size of the
    /// families. A study whose markers are all used is returned whole.
    /// </summary>
    public static Study AnalysedFinely(this Study study, int chromosome, Work work)
    {
        study = study.AsImported;
        Study usual = study.Analysed(work);
        if (study.MarkerOptions is not { ChoosesSnps: true } options)
        {
            return usual;
        }

        MarkerOptions fine = options with
        {
            Density = FineDensity,
            AllowsClusters = false,
            ErrorRate = usual.Panel!.ErrorRate,
        };
        return Derive(study.OnChromosome(chromosome), fine, work, study);
    }

    private static Study Derive(Study study, MarkerOptions options, Work work, Study? source = null)
    {
        TypedPerson[][] typed = [.. study.Families.Select(TypedPerson.In)];
        PanelSample everyone = new(study, typed.SelectMany(people => people));
        LocusChoice choice = new(study, typed, options);
        List<ChosenLocus> loci =
            options.ChoosesSnps || options.ErrorRate is null ? choice.Snps(work) : [];
        double errorRate = options.ErrorRate ?? EstimateErrorRate(loci, everyone, work);
        loci = options.ChoosesSnps ? loci : [];
        foreach (Chromosome chromosome in study.Chromosomes)
        {
            IEnumerable<int> added = options.ChoosesSnps
                ? choice.OtherMarkers(chromosome)
                : Enumerable.Range(chromosome.FirstMarker, chromosome.MarkerCount);
            loci.AddRange(added.Select(marker => new ChosenLocus([marker], everyone)));
        }

        // A chromosome with nothing worth using is still scanned.
        HashSet<int> covered = [.. loci.Select(l => study.Markers[l.Markers[0]].Chromosome)];
        loci.AddRange(
            study
                .Chromosomes.Where(chromosome => !covered.Contains(chromosome.Number))
                .Select(chromosome => new ChosenLocus([chromosome.FirstMarker], everyone))
        );
        return Assemble(study, typed, new Panel(source ?? study, loci, errorRate), work);
    }

    private static double EstimateErrorRate(
        List<ChosenLocus> loci,
        PanelSample sample,
        Work work
    ) =>
        ErrorRateEstimate.Of(
            sample,
            [.. loci.Select(locus => locus.Markers[0]).Distinct().Order()],
            work
        );

    private static Study Assemble(Study study, TypedPerson[][] typed, Panel panel, Work work)
    {
        // The sampled engine allows for errors at two alleles only.
        bool isAnySampled = study.Families.Any(f => f.Pedigree.Bits > LocusChoice.MostExactBits);
        SnpErrors autosomal = new(panel.ErrorRate);
        SnpErrors onX = autosomal with { IsOnX = true };
        SnpErrors ErrorsOf(ChosenLocus locus) =>
            study.IsX(study.Markers[locus.Markers[0]].Chromosome) ? onX : autosomal;
        var models = new Marker[panel.Loci.Count];
        work.For(models.Length, i =>
            models[i] = Model(study, panel.Loci[i], ErrorsOf(panel.Loci[i]), isAnySampled)
        );
        int[] order =
        [
            .. Enumerable
                .Range(0, models.Length)
                .OrderBy(i => models[i].Chromosome)
                .ThenBy(i => models[i].Position),
        ];
        Marker[] markers = Array.ConvertAll(order, i => models[i]);
        ChosenLocus[] loci = Array.ConvertAll(order, i => panel.Loci[i]);
        var families = new Family[typed.Length];
        work.For(families.Length, f =>
        {
            work.Progress("Choosing SNPs", (double)f / families.Length);
            Family family = study.Families[f];
            int people = family.Pedigree.Count;
            var codes = new uint[loci.Length * people];
            foreach (TypedPerson person in typed[f])
            {
                work.ThrowIfCancelled();
                Observe(person, f, loci, markers, codes.AsSpan(person.Index), people);
            }

            families[f] = family with { Genotypes = new Genotypes(people, codes) };
        });
        return study.WithLoci(markers, families) with
        {
            MarkerOptions = null,
            Panel = panel with { Loci = loci },
        };
    }

    private static Marker Model(Study study, ChosenLocus locus, SnpErrors errors, bool onlySnps)
    {
        if (locus.Markers is not [int only])
        {
            return HaplotypeFrequencies.Cluster(locus.Sample, locus.Markers, errors);
        }

        Marker marker = study.Markers[only];
        int alleles = marker.Frequencies.Length;
        bool hasErrors = errors.Rate > 0 && (alleles == 2 || (alleles > 2 && !onlySnps));
        return hasErrors ? new ErrorProneMarker(marker, errors) : marker;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Observe(
        TypedPerson person,
        int family,
        ChosenLocus[] loci,
        Marker[] models,
        Span<uint> codes,
        int stride
    )
    {
        for (int i = 0; i < loci.Length; i++)
        {
            int[] markers = loci[i].Markers;
            if (loci[i].Serves?[family] != false)
            {
                codes[i * stride] = models[i] switch
                {
                    SnpCluster => SnpCluster.Observation(person.Calls(markers)),
                    ErrorProneMarker { IsSnp: true } => person.SnpGenotype(markers[0]),
                    ErrorProneMarker => person.Genotype(markers[0]),
                    _ => person.Family.Genotypes[markers[0], person.Index],
                };
            }
        }
    }
}
