using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>The markers of one chromosome at which one family is typed. Chains share it.</summary>
internal sealed class FamilyLoci
{
    private readonly uint[][] codes;

    private FamilyLoci(
        Descent descent,
        ChromosomeModel model,
        int[] typed,
        IReadOnlyList<(int Index, Marker Marker, uint[] Codes)> loci
    )
    {
        (Descent, Model, Typed) = (descent, model, typed);
        Indexes = [.. loci.Select(locus => locus.Index)];
        Markers = [.. loci.Select(locus => locus.Marker)];
        codes = [.. loci.Select(locus => locus.Codes)];
        Positions = Array.ConvertAll(Markers, marker => marker.Position);
        Steps = new Odds[Count];
        for (int locus = 1; locus < Count; locus++)
        {
            Steps[locus] = Odds.Between(Model, Positions[locus - 1], Positions[locus]);
        }

        HasTwoAlleles = Array.ConvertAll(Markers, marker => marker.Frequencies.Length == 2);
        Snps = new TwoAlleleLoci(Typed.Length, HasTwoAlleles.Contains(true) ? Count : 0);
        foreach (int locus in Enumerable.Range(0, Count).Where(locus => HasTwoAlleles[locus]))
        {
            Tabulate(locus);
        }
    }

    public Descent Descent { get; }

    public ChromosomeModel Model { get; }

    /// <summary>People in the descent.</summary>
    public int[] Typed { get; }

    public int Count => Indexes.Length;

    /// <summary>[locus]: its marker's place in the study.</summary>
    public int[] Indexes { get; }

    public Marker[] Markers { get; }

    public double[] Positions { get; }

    /// <summary>[locus]: from the one before.</summary>
    public Odds[] Steps { get; }

    public bool[] HasTwoAlleles { get; }

    /// <summary>Filled where a locus <see cref="HasTwoAlleles"/>.</summary>
    public TwoAlleleLoci Snps { get; }

    /// <param name="people">[person in the descent]: their place in the family.</param>
    public static FamilyLoci Of(
        Study study,
        Family family,
        int chromosome,
        Descent descent,
        int[] people
    )
    {
        int[] typed = [.. Enumerable.Range(0, people.Length).Where(i => family.IsTyped(people[i]))];
        (int Index, Marker Marker, uint[] Codes) Read(int marker) =>
            (
                marker,
                study.Markers[marker],
                Array.ConvertAll(typed, person => family.Genotypes[marker, people[person]])
            );

        // A chain needs a row, even where nothing is known.
        Chromosome run = study.ChromosomeNumbered(chromosome);
        return new FamilyLoci(
            descent,
            study.ModelOf(chromosome),
            typed,
            [
                .. Enumerable
                    .Range(run.FirstMarker, run.MarkerCount)
                    .Select(Read)
                    .Where(locus => locus.Marker.Frequencies.Length > 1)
                    .Where(locus => locus.Codes.AsSpan().ContainsAnyExcept(GenotypeCode.Missing))
                    .DefaultIfEmpty(Read(run.FirstMarker)),
            ]
        );
    }

    /// <summary>Some of the loci, and before one of them a new one at which nobody is typed.</summary>
    public FamilyLoci Window(Range loci, int before, double position)
    {
        (int first, int count) = loci.GetOffsetAndLength(Count);
        List<(int, Marker, uint[])> chosen =
        [
            .. Enumerable.Range(first, count).Select(l => (Indexes[l], Markers[l], codes[l])),
        ];
        int nearest = Math.Min(before, Count - 1);
        Marker blank = Markers[nearest] with { Position = position };
        chosen.Insert(before - first, (Indexes[nearest], blank, new uint[Typed.Length]));
        return new FamilyLoci(Descent, Model, Typed, chosen);
    }

    /// <summary>One code for each of the <see cref="Typed"/>.</summary>
    public ReadOnlySpan<uint> GenotypesAt(int locus) => codes[locus];

    private void Tabulate(int locus)
    {
        Marker marker = Markers[locus];
        Snps.Frequencies(0)[locus] = (float)marker.Frequencies[0];
        Snps.Frequencies(1)[locus] = (float)marker.Frequencies[1];
        ReadOnlySpan<uint> genotypes = GenotypesAt(locus);
        for (int i = 0; i < genotypes.Length; i++)
        {
            Snps.Likelihoods(i, 0)[locus] = (float)marker.Likelihood(genotypes[i], 1, 1);
            Snps.Likelihoods(i, 1)[locus] = (float)marker.Likelihood(genotypes[i], 1, 2);
            Snps.Likelihoods(i, 2)[locus] = (float)marker.Likelihood(genotypes[i], 2, 2);
        }
    }
}
