using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Inheritance;

/// <summary>
/// The Lander–Green model as it is defined: one bit for every meiosis, no symmetry, no trimming,
/// and double precision.
/// </summary>
internal sealed class PlainChain
{
    private readonly Study study;
    private readonly ChromosomeModel model;
    private readonly int meioses;
    private readonly double[][] emissions;

    public PlainChain(Study study, Family family)
    {
        this.study = study;
        model = study.ModelOf(study.Markers[0].Chromosome);
        meioses = family.Pedigree.Meioses;
        Descents = [.. Enumerable.Range(0, 1 << meioses).Select(v => Descend(family.Pedigree, v))];
        emissions = [.. study.Markers.Select((marker, m) => Emissions(marker, family, m))];
    }

    /// <summary>[vector][2 × person + side]: the founder's strand that it descends from.</summary>
    public int[][] Descents { get; }

    /// <summary>[vector]: the chance of one marker's genotypes.</summary>
    public double[] EmissionsAt(int marker) => emissions[marker];

    /// <summary>The first vector under which the same slots hold the same strand.</summary>
    public int VectorOf(int[] strands)
    {
        static IEnumerable<int> Pattern(int[] own) =>
            own.Select(strand => Array.IndexOf(own, strand));
        return Array.FindIndex(Descents, own => Pattern(own).SequenceEqual(Pattern(strands)));
    }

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

    public static double Sharing(int[] strands, (int First, int Second) pair)
    {
        ReadOnlySpan<int> first = strands.AsSpan(2 * pair.First, 2);
        return (first.Count(strands[2 * pair.Second]) + first.Count(strands[2 * pair.Second + 1]))
            / 2.0;
    }

    public double Expect(double[] distribution, Func<int[], double> ofStrands) =>
        distribution.Select((p, vector) => p * ofStrands(Descents[vector])).Sum();

    /// <summary>log P(genotypes), and the log of the likeliest path's chance with them.</summary>
    public (double Total, double Best) LogLikelihoods()
    {
        double[] total = [.. Descents.Select(_ => 1.0 / Descents.Length)];
        double[] best = total;
        for (int m = 0; m < emissions.Length; m++)
        {
            (double from, double to) = (
                study.Markers[Math.Max(0, m - 1)].Position,
                study.Markers[m].Position
            );
            total = [.. Move(total, from, to, (a, b) => a + b).Zip(emissions[m], (a, b) => a * b)];
            best = [.. Move(best, from, to, Math.Max).Zip(emissions[m], (a, b) => a * b)];
        }

        return (Math.Log(total.Sum()), Math.Log(best.Max()));
    }

    /// <summary>The log of the chance of one vector at each marker, with the genotypes.</summary>
    public double LogChance(int[] vectors)
    {
        double sum = -Math.Log(Descents.Length);
        for (int m = 0; m < vectors.Length; m++)
        {
            int before = Math.Max(0, m - 1);
            double[] point = [.. Descents.Select((_, v) => v == vectors[before] ? 1.0 : 0)];
            double[] moved = Move(
                point,
                study.Markers[before].Position,
                study.Markers[m].Position,
                (a, b) => a + b
            );
            sum += Math.Log(moved[vectors[m]] * emissions[m][vectors[m]]);
        }

        return sum;
    }

    private static double[] Product(double[] a, double[] b)
    {
        double sum = a.Zip(b, (x, y) => x * y).Sum();
        return [.. a.Zip(b, (x, y) => x * y / sum)];
    }

    private int[] Descend(Pedigree pedigree, int vector)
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
            if (slot % 2 == 1 && model.Kind == ChromosomeKind.X && person.Sex == Sex.Male)
            {
                strands[slot - 1] = strands[slot];
            }
        }

        return strands;
    }

    private double[] Emissions(Marker marker, Family family, int m)
    {
        ushort[] genotypes = [.. family.AllelesAt(m)];
        uint[] observed = [.. family.Genotypes.At(m)];
        return Array.ConvertAll(Descents, strands =>
            marker.IsExact
                ? Emission(strands, genotypes, marker.Frequencies, new int[strands.Length], 0)
                : SumOverFounders(
                    marker,
                    observed,
                    strands,
                    [.. strands.Distinct()],
                    new int[strands.Length]
                )
        );
    }

    private static double SumOverFounders(
        Marker locus,
        uint[] observed,
        int[] strands,
        int[] open,
        int[] alleleOf
    )
    {
        if (open.Length == 0)
        {
            return observed
                .Select(
                    (seen, i) =>
                        locus.Likelihood(
                            seen,
                            alleleOf[strands[2 * i]],
                            alleleOf[strands[2 * i + 1]]
                        )
                )
                .Aggregate((a, b) => a * b);
        }

        double sum = 0;
        for (int allele = 1; allele <= locus.Frequencies.Length; allele++)
        {
            alleleOf[open[0]] = allele;
            sum +=
                locus.Frequencies[allele - 1]
                * SumOverFounders(locus, observed, strands, open[1..], alleleOf);
        }

        return sum;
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
                Move(distribution, from ?? position, position, (a, b) => a + b),
                emissions[marker]
            );
            from = position;
        }

        return Move(distribution, from ?? end, end, (a, b) => a + b);
    }

    // A child's two bits are the father's and then the mother's.
    private double[] Move(
        double[] distribution,
        double from,
        double to,
        Func<double, double, double> join
    )
    {
        (BySex start, BySex end) = (model.Locate(from), model.Locate(to));
        for (int bit = 0; bit < meioses; bit++)
        {
            double centimorgans = bit % 2 == 0 ? end.Male - start.Male : end.Female - start.Female;
            double theta = (1 - Math.Exp(-Math.Abs(centimorgans) / 50)) / 2;
            double[] before = distribution;
            distribution =
            [
                .. before.Select((p, v) => join((1 - theta) * p, theta * before[v ^ (1 << bit)])),
            ];
        }

        return distribution;
    }
}
