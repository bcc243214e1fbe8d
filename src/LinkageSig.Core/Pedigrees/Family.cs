namespace LinkageSig.Pedigrees;

/// <summary>
/// A pedigree with its data. The arrays are shared between studies, so nothing changes them once
/// built.
/// </summary>
/// <param name="Values">
/// [trait][person], in the order of <see cref="Study.Traits"/>; NaN where missing.
/// </param>
internal sealed record Family(string Id, Pedigree Pedigree, double[][] Values, Genotypes Genotypes)
{
    /// <summary>Set on a piece that was cut from a larger pedigree.</summary>
    public FamilyOrigin? Origin { get; init; }

    /// <summary>By chromosome number, at <see cref="Study.ImportedPositions"/>.</summary>
    public IReadOnlyDictionary<int, ImportedIbd>? ImportedIbd { get; init; }

    /// <summary>
    /// Set on a simulated copy whose inheritance is known, along the chromosome last dropped. For a
    /// piece it is that of the whole pedigree.
    /// </summary>
    public DroppedDescent? Dropped { get; init; }

    /// <summary>
    /// Set on simulated copies whose allele frequencies are counted anew: the markers to analyse
    /// them with. All the copies of one replicate share it.
    /// </summary>
    public IReadOnlyList<Marker>? RecountedMarkers { get; init; }

    /// <summary>Whether allele frequencies bear on what its typed people share.</summary>
    public bool HasUntypedFounder
    {
        get
        {
            int[] typed = [.. Enumerable.Range(0, Pedigree.Count).Where(IsTyped)];
            return Pedigree.WithAncestors(typed).Except(typed).Any(i => Pedigree[i].IsFounder);
        }
    }

    /// <summary>Families with the same cluster are dependent, and share one multiplier.</summary>
    public string Cluster => Origin?.Id ?? Id;

    /// <summary>Whether the person has a genotype at any marker.</summary>
    public bool IsTyped(int person) => Genotypes.IsTyped(person);

    public int[] Affected(int trait) =>
        [
            .. Enumerable
                .Range(0, Pedigree.Count)
                .Where(person => Values[trait][person] == Trait.Affected),
        ];

    public int[] Measured(int trait) =>
        [
            .. Enumerable
                .Range(0, Pedigree.Count)
                .Where(person => !double.IsNaN(Values[trait][person])),
        ];
}

/// <summary>
/// The pedigree that a piece came from, and where in it each of the piece's people stands.
/// </summary>
internal sealed record FamilyOrigin(string Id, Pedigree Pedigree, int[] People);

/// <summary>One family's IBD on one chromosome, as another program computed it.</summary>
/// <remarks>
/// Both are [<see cref="Pedigree.PairIndex"/>][position]. A null row is a pair that shares what
/// kinship predicts.
/// </remarks>
/// <param name="Sharing">The proportion of alleles shared, P1/2 + P2.</param>
/// <param name="Both">P2, or null when the source does not give it.</param>
internal sealed record ImportedIbd(float[]?[] Sharing, float[]?[]? Both);
