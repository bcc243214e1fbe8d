using LinkageSig.Inheritance.Laws;
using LinkageSig.Numerics;

namespace LinkageSig.Significance.Analytic;

/// <summary>
/// Ängquist and Hössjer's Y = g⁻¹(Z) of (17) for one family, from its own values and with no bins.
/// </summary>
internal sealed class NormalScores
{
    // Scores that differ by less are one value, reached by different sums.
    private const double Rounding = 1e-9;

    // The values of Z, rising, and Y at each.
    private readonly double[] values;
    private readonly double[] normals;

    private NormalScores(ScoreLaw law)
    {
        List<(double Z, double Mass)> atoms = [];
        foreach ((double z, double mass) in law.Outcomes.OrderBy(outcome => outcome.Z))
        {
            if (atoms.Count > 0 && z - atoms[^1].Z < Rounding)
            {
                atoms[^1] = (atoms[^1].Z, atoms[^1].Mass + mass);
            }
            else
            {
                atoms.Add((z, mass));
            }
        }

        values = [.. atoms.Select(atom => atom.Z)];
        normals = new double[values.Length];
        double above = 0;
        for (int i = values.Length - 1; i >= 0; i--)
        {
            double tail = Math.Clamp(above + atoms[i].Mass / 2, Tails.Smallest, 1 - 1e-12);
            normals[i] = Tails.NormalQuantile(tail);
            above += atoms[i].Mass;
        }
    }

    /// <summary>The ρ_Y of §4.6, which is (12) with Y in place of Z.</summary>
    public static double CrossoverRate(NplFamilies families, Work work)
    {
        if (families.Count != 1)
        {
            throw new LinkageException(
                "NotOneFamily",
                "-HermiteTerms 0 takes the adjusted crossover rate from the inheritance vectors "
                    + $"of one family, and there are {families.Count}. Leave it out."
            );
        }

        ScoreLaw law = families.Groups[0].Law;
        return law.CrossoverRateOf(new NormalScores(law).At, work);
    }

    /// <summary>A value that a sample did not meet takes the Y of the next one below.</summary>
    private double At(double z)
    {
        int found = Array.BinarySearch(values, z + Rounding);
        return normals[found >= 0 ? found : Math.Max(0, ~found - 1)];
    }
}
