using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Tests;

/// <summary>
/// Random genotypes and affection status on given pedigrees, made without the product's simulator.
/// </summary>
internal static class MarkerSample
{
    /// <param name="untyped">
    /// The share of people with no genotype at all. A tenth of the others' are missing too.
    /// </param>
    public static Study Of(
        RandomStream random,
        IEnumerable<Pedigree> pedigrees,
        double[] positions,
        int alleles,
        double untyped = 0.3
    )
    {
        Marker[] markers =
        [
            .. positions.Select(
                (position, m) =>
                {
                    double[] weights =
                    [
                        .. Enumerable.Range(0, alleles).Select(_ => 0.2 + random.NextDouble()),
                    ];
                    return new Marker(
                        $"M{m + 1}",
                        1,
                        position,
                        [.. Enumerable.Range(1, alleles).Select(k => $"{k}")],
                        [.. weights.Select(w => w / weights.Sum())]
                    );
                }
            ),
        ];
        Family[] families =
        [
            .. pedigrees.Select(
                (pedigree, f) =>
                    new Family(
                        $"F{f + 1}",
                        pedigree,
                        [
                            [.. pedigree.People.Select(person => Status(random, person))],
                        ],
                        FlatAlleles.ToGenotypes(
                            pedigree.Count,
                            DrawAlleles(random, pedigree, markers, untyped)
                        )
                    )
            ),
        ];
        return new Study(families, markers, [new Trait("disease", TraitKind.Affection)]);
    }

    /// <summary>The one analysis of a study, on its first chromosome.</summary>
    public static ChromosomeScan Scan(Study study, ScanOptions options, Work? work = null) =>
        new ScanPlan(study, options, work ?? Work.Default)
            .Run(work ?? Work.Default)
            .Single()
            .Chromosomes[0];

    public static double Extra(this ScanPoint point, string name) =>
        point.Extras.Single(extra => extra.Name == name).Value;

    private static double Status(RandomStream random, Person person) =>
        random.NextDouble() < (person.IsFounder ? 0.15 : 0.7) ? Trait.Affected
        : random.Next(2) == 0 ? Trait.Unaffected
        : double.NaN;

    private static ushort[] DrawAlleles(
        RandomStream random,
        Pedigree pedigree,
        Marker[] markers,
        double untyped
    )
    {
        int slots = 2 * pedigree.Count;
        bool[] typed = [.. pedigree.People.Select(_ => random.NextDouble() >= untyped)];
        int[] strand = [.. Enumerable.Range(0, slots).Select(_ => random.Next(2))];
        ushort[] genotypes = new ushort[markers.Length * slots],
            alleles = new ushort[slots];
        for (int m = 0; m < markers.Length; m++)
        {
            double theta = Haldane.RecombinationFraction(
                markers[m].Position - markers[Math.Max(0, m - 1)].Position
            );
            for (int slot = 0; slot < slots; slot++)
            {
                Person person = pedigree[slot / 2];
                strand[slot] ^= random.NextDouble() < theta ? 1 : 0;
                alleles[slot] =
                    person.IsLaterTwin ? alleles[2 * person.Twin + slot % 2]
                    : person.IsFounder ? (ushort)(1 + random.Next(markers[m].Frequencies.Length))
                    : alleles[2 * (slot % 2 == 0 ? person.Father : person.Mother) + strand[slot]];
            }

            foreach (
                int person in Enumerable
                    .Range(0, pedigree.Count)
                    .Where(person => typed[person] && random.Next(10) > 0)
            )
            {
                alleles.AsSpan(2 * person, 2).CopyTo(genotypes.AsSpan(m * slots + 2 * person));
            }
        }

        return genotypes;
    }
}
