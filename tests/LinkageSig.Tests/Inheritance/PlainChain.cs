using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Inheritance;

/// <summary>The Lander–Green model as it is defined: one bit for every meiosis, no symmetry, no trimming, and double precision.</summary>
internal sealed class PlainChain
{
    private readonly Study study;
    private readonly int meioses;
    private readonly double[][] emissions;

    public PlainChain(Study study, Family family)
    {
        this.study = study;
        meioses = family.Pedigree.Meioses;
        Descents =
        [
            .. Enumerable.Range(0, 1 << meioses).Select(vector => Descend(family.Pedigree, vector)),
        ];
        emissions =
        [
            .. study.Markers.Select(
                (marker, m) =>
                {
                    ushort[] genotypes = family.AllelesAt(m).ToArray();
                    return Array.ConvertAll(Descents, strands =>
                        Emission(strands, genotypes, marker.Frequencies, new int[strands.Length], 0)
                    );
                }
            ),
        ];
    }

    /// <summary>[vector][2 × person + side]: the founder's strand that it descends from.</summary>
    public int[][] Descents { get; }

    /// <summary>[vector]: its probability given every marker.</summary>
    public double[] At(double position)
    {
        int[] markers = [.. Enumerable.Range(0, study.Markers.Count)];
        double[] left = Carry(markers.Where(m => study.Markers[m].Position <= position), position);
        double[] right = Carry(
            markers.Where(m => study.Markers[m].Position > position).Reverse(),
            position
        );
        return Product(left, right);
    }

    public double Expect(double[] distribution, Func<int[], double> ofStrands) =>
        distribution.Select((p, vector) => p * ofStrands(Descents[vector])).Sum();

    private static double[] Product(double[] a, double[] b)
    {
        double sum = a.Zip(b, (x, y) => x * y).Sum();
        return [.. a.Zip(b, (x, y) => x * y / sum)];
    }

    private static int[] Descend(Pedigree pedigree, int vector)
    {
        var strands = new int[2 * pedigree.Count];
        for (int slot = 0, bit = 0; slot < strands.Length; slot++)
        {
            Person person = pedigree[slot / 2];
            strands[slot] =
                person.IsLaterTwin ? strands[2 * person.Twin + slot % 2]
                : person.IsFounder ? slot
                : strands[
                    2 * (slot % 2 == 0 ? person.Father : person.Mother) + (vector >> bit++ & 1)
                ];
        }

        return strands;
    }

    // Sums over both phases of each typed person in turn.
    private static double Emission(
        int[] strands,
        ushort[] genotypes,
        double[] frequencies,
        int[] alleleOf,
        int slot
    )
    {
        if (slot == strands.Length)
        {
            return alleleOf
                .Where(allele => allele != 0)
                .Aggregate(1.0, (product, allele) => product * frequencies[allele - 1]);
        }

        (int x, int y, int a, int b) = (
            genotypes[slot],
            genotypes[slot + 1],
            strands[slot],
            strands[slot + 1]
        );
        if (x == 0)
        {
            return Emission(strands, genotypes, frequencies, alleleOf, slot + 2);
        }

        double sum = 0;
        for (int phase = x == y ? 1 : 0; phase < 2; phase++, (x, y) = (y, x))
        {
            (int oldA, int oldB) = (alleleOf[a], alleleOf[b]);
            if ((oldA == 0 || oldA == x) && (oldB == 0 || oldB == y) && (a != b || x == y))
            {
                (alleleOf[a], alleleOf[b]) = (x, y);
                sum += Emission(strands, genotypes, frequencies, alleleOf, slot + 2);
                (alleleOf[a], alleleOf[b]) = (oldA, oldB);
            }
        }

        return sum;
    }

    private double[] Carry(IEnumerable<int> markers, double end)
    {
        double[] distribution = [.. Descents.Select(_ => 1.0)];
        double? from = null;
        foreach (int marker in markers)
        {
            double position = study.Markers[marker].Position;
            distribution = Product(
                Move(distribution, position - (from ?? position)),
                emissions[marker]
            );
            from = position;
        }

        return Move(distribution, end - (from ?? end));
    }

    private double[] Move(double[] distribution, double centimorgans)
    {
        double theta = (1 - Math.Exp(-Math.Abs(centimorgans) / 50)) / 2;
        for (int bit = 1; bit < 1 << meioses; bit <<= 1)
        {
            double[] before = distribution;
            distribution =
            [
                .. before.Select((p, vector) => (1 - theta) * p + theta * before[vector ^ bit]),
            ];
        }

        return distribution;
    }
}
