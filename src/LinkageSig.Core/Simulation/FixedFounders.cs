using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Simulation;

/// <summary>
/// The founders' observed genotypes, for the gene drop that keeps them: Chen, Broman and Liang's
/// LR-MC.
/// </summary>
internal sealed class FixedFounders(Study study)
{
    // Apart from the streams that draw each person's typing errors from the same key.
    private const long PhaseStream = -1;

    /// <summary>
    /// [marker × people + person] of a whole pedigree: each typed founder's two alleles, and 0 for
    /// everyone else. Without disequilibrium the phase is random at each locus.
    /// </summary>
    /// <param name="pieces">The study's families that were cut from it, or itself.</param>
    public uint[] Draw(
        Pedigree whole,
        int[] pieces,
        Chromosome chromosome,
        ChromosomeKind kind,
        ulong key
    )
    {
        var alleles = new uint[whole.Count * chromosome.MarkerCount];
        RandomStream random = new((long)key, PhaseStream);
        foreach (Family family in pieces.Select(piece => study.Families[piece]))
        {
            foreach ((int person, int founder) in FoundersIn(family))
            {
                bool isHemizygous = kind.IsHemizygous(whole[founder]);
                for (int k = 0; k < chromosome.MarkerCount; k++)
                {
                    int marker = chromosome.FirstMarker + k;
                    uint observed = family.Genotypes[marker, person];
                    if (observed != GenotypeCode.Missing)
                    {
                        alleles[k * whole.Count + founder] = study.Markers[marker].IsExact
                            ? InRandomOrder(observed, random)
                            : Behind(observed, study.Markers[marker], isHemizygous, random);
                    }
                }
            }
        }

        return alleles;
    }

    /// <summary>Gives the founders their real observations, in place of new ones.</summary>
    public static void Restore(Family real, Chromosome chromosome, Span<uint> genotypes)
    {
        foreach ((int person, _) in FoundersIn(real))
        {
            for (int k = 0; k < chromosome.MarkerCount; k++)
            {
                genotypes[k * real.Pedigree.Count + person] = real.Genotypes[
                    chromosome.FirstMarker + k,
                    person
                ];
            }
        }
    }

    /// <summary>
    /// The members who are founders of the whole pedigree, and their places in it.
    /// </summary>
    private static IEnumerable<(int Person, int Founder)> FoundersIn(Family family)
    {
        Pedigree whole = family.Origin?.Pedigree ?? family.Pedigree;
        for (int person = 0; person < family.Pedigree.Count; person++)
        {
            int place = whole.FirstTwin(family.Origin?.People[person] ?? person);
            if (whole[place].IsFounder)
            {
                yield return (person, place);
            }
        }
    }

    private static uint InRandomOrder(uint genotype, RandomStream random) =>
        random.Next(2) == 0
            ? genotype
            : GenotypeCode.Of(GenotypeCode.Second(genotype), GenotypeCode.First(genotype));

    /// <summary>Draws the true alleles, given an observation that does not settle them.</summary>
    private static uint Behind(uint observed, Marker locus, bool isHemizygous, RandomStream random)
    {
        double[] frequencies = locus.Frequencies;
        uint chosen = GenotypeCode.Missing;
        double total = 0;
        for (int first = 1; first <= frequencies.Length; first++)
        {
            for (int second = 1; second <= frequencies.Length; second++)
            {
                double ofSecond =
                    !isHemizygous ? frequencies[second - 1]
                    : first == second ? 1
                    : 0;
                double weight =
                    frequencies[first - 1] * ofSecond * locus.Likelihood(observed, first, second);

                // Each pair takes over with its share of the weight so far.
                total += weight;
                if (weight > 0 && random.NextDouble() * total < weight)
                {
                    chosen = GenotypeCode.Of(first, second);
                }
            }
        }

        return chosen;
    }
}
