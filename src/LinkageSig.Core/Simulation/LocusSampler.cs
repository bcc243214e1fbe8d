using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using MathNet.Numerics.Distributions;

namespace LinkageSig.Simulation;

/// <summary>One family at the trait locus.</summary>
/// <param name="Strands">
/// The parental strands that each person received, as <see cref="GeneFlow.Drop"/> takes them.
/// </param>
/// <param name="Copies">Of the trait allele.</param>
/// <param name="Affected">Empty for a design with no affection status.</param>
internal sealed record LocusDraw(byte[] Strands, int[] Copies, bool[] Affected);

/// <summary>
/// Draws the trait locus and the affection statuses of one pedigree, given that it is ascertained.
/// </summary>
/// <remarks>
/// Plain rejection would all but never find a family with a rare disease. So the number of trait
/// alleles among the founders is proposed in proportion to its probability times a bound on the
/// chance of ascertainment. The draw is exact.
/// </remarks>
internal sealed class LocusSampler
{
    private const int MaxAttempts = 5_000_000;

    private readonly FamilyTemplate family;
    private readonly Descent descent;

    // [person][copies], or null without an affection status.
    private readonly double[][]? penetrances;
    private readonly int founderAlleles,
        needed;
    private readonly double[] bounds,
        cumulativeProposal;

    public LocusSampler(
        FamilyTemplate family,
        double alleleFrequency,
        AffectionDesign? affection,
        ChromosomeKind kind = ChromosomeKind.Autosome
    )
    {
        this.family = family;
        descent = new Descent(family.Pedigree, kind);
        penetrances = affection is null
            ? null
            :
            [
                .. family.Pedigree.People.Select(person =>
                    affection.Model(alleleFrequency).Risks(0, kind.IsHemizygous(person))
                ),
            ];
        needed = affection?.MinimumAffected ?? 0;
        founderAlleles = descent.Source.Where((source, slot) => source == slot).Count();
        if (needed > family.Probands.Length)
        {
            throw new LinkageException(
                "InvalidDesign",
                $"Family {family.Id} has "
                    + $"{Phrases.Count(family.Probands.Length, "proband")}, so {needed} cannot be "
                    + "affected. Lower -MinimumAffected."
            );
        }

        // With one founder allele and no inbreeding, only a male on X can count two.
        bounds = new double[founderAlleles + 1];
        cumulativeProposal = new double[founderAlleles + 1];
        double total = 0;
        for (int carried = 0; carried <= founderAlleles; carried++)
        {
            int mostCopies =
                carried == 1 && needed > 0 && (kind == ChromosomeKind.X || family.Pedigree.IsInbred)
                    ? 2
                    : Math.Min(carried, 2);
            bounds[carried] =
                needed == 0
                    ? 1
                    : AtLeast([
                        .. family.Probands.Select(proband =>
                            penetrances![proband].Take(mostCopies + 1).Max()
                        ),
                    ])[0, needed];
            cumulativeProposal[carried] = total +=
                Binomial.PMF(alleleFrequency, founderAlleles, carried) * bounds[carried];
        }

        if (!(total > 0))
        {
            throw NeverAscertained();
        }
    }

    public LocusDraw Draw(RandomStream random, Work work)
    {
        int people = family.Pedigree.Count;
        LocusDraw draw = new(
            new byte[people],
            new int[people],
            new bool[penetrances is null ? 0 : people]
        );
        var founders = new int[founderAlleles];
        var alleles = new int[descent.SlotCount];
        for (int attempt = 0; attempt < MaxAttempts; attempt++)
        {
            work.ThrowIfCancelled();
            int found = Array.BinarySearch(
                    cumulativeProposal,
                    random.NextDouble() * cumulativeProposal[^1]
                ),
                carried = found < 0 ? ~found : found;
            founders.AsSpan().Clear();
            founders.AsSpan(0, carried).Fill(1);
            random.Shuffle<int>(founders);
            Transmit(founders, alleles, draw, random);
            if (penetrances is null || TryAffect(penetrances, bounds[carried], draw, random))
            {
                return draw;
            }
        }

        throw NeverAscertained();
    }

    /// <summary>[i, k]: the chance that k or more of probands i, i + 1, … are affected.</summary>
    private double[,] AtLeast(double[] risks)
    {
        var chance = new double[risks.Length + 1, needed + 1];
        chance[risks.Length, 0] = 1;
        for (int i = risks.Length - 1; i >= 0; i--)
        {
            chance[i, 0] = 1;
            for (int k = 1; k <= needed; k++)
            {
                chance[i, k] = risks[i] * chance[i + 1, k - 1] + (1 - risks[i]) * chance[i + 1, k];
            }
        }

        return chance;
    }

    /// <param name="founders">
    /// The allele on each founder strand, in order: 1 for the trait allele.
    /// </param>
    /// <param name="alleles">[slot].</param>
    private void Transmit(int[] founders, int[] alleles, LocusDraw draw, RandomStream random)
    {
        for (int i = 0, next = 0; i < draw.Copies.Length; i++)
        {
            draw.Strands[i] = (byte)random.Next(4);
            for (int slot = 2 * i; slot < 2 * i + 2; slot++)
            {
                int source = descent.Source[slot];
                int parent = descent.IsHemizygous(i) ? 1 : slot % 2;
                int pick = descent.HasMeiosis[slot] ? (draw.Strands[i] >> parent) & 1 : 0;
                alleles[slot] = source == slot ? founders[next++] : alleles[source + pick];
            }

            draw.Copies[i] = alleles[2 * i] + alleles[2 * i + 1];
        }
    }

    private bool TryAffect(
        double[][] penetrances,
        double bound,
        LocusDraw draw,
        RandomStream random
    )
    {
        double[] risks = Array.ConvertAll(family.Probands, proband =>
            penetrances[proband][draw.Copies[proband]]
        );
        double[,] chance = AtLeast(risks);
        if (random.NextDouble() * bound >= chance[0, needed])
        {
            return false;
        }

        for (int person = 0; person < draw.Affected.Length; person++)
        {
            draw.Affected[person] = random.NextDouble() < penetrances[person][draw.Copies[person]];
        }

        // Until enough are affected, a proband's risk is conditional on the rest making up the
        // number.
        for (int i = 0, lacking = needed; lacking > 0; i++)
        {
            bool affected = draw.Affected[family.Probands[i]] =
                random.NextDouble() * chance[i, lacking] < risks[i] * chance[i + 1, lacking - 1];
            lacking -= affected ? 1 : 0;
        }

        return true;
    }

    private LinkageException NeverAscertained() =>
        new(
            "InvalidDesign",
            $"Family {family.Id} all but never has {needed} affected under these "
                + "penetrances and this allele frequency. Lower -MinimumAffected, or raise "
                + "-Penetrance."
        );
}
