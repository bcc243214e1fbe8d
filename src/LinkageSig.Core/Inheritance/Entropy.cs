namespace LinkageSig.Inheritance;

/// <summary>What is unknown about some families' inheritance, in bits.</summary>
/// <param name="Prior">Without markers.</param>
/// <param name="Unknowable">With the best of markers.</param>
/// <param name="Remaining">[position], with the markers that there are.</param>
internal sealed record Entropy(double Prior, double Unknowable, double[] Remaining)
{
    /// <summary>
    /// The entropy that the markers remove, as a share of what any markers could.
    /// </summary>
    /// <returns>Null unless every part is known.</returns>
    public static double[]? Information(IReadOnlyList<Entropy?> parts)
    {
        Entropy[] known = [.. parts.OfType<Entropy>()];
        if (known.Length == 0 || known.Length < parts.Count)
        {
            return null;
        }

        double prior = known.Sum(part => part.Prior);
        double knowable = prior - known.Sum(part => part.Unknowable);
        var information = new double[known[0].Remaining.Length];
        for (int position = 0; knowable > 0 && position < information.Length; position++)
        {
            double removed = prior;
            foreach (Entropy part in known)
            {
                removed -= part.Remaining[position];
            }

            information[position] = Math.Clamp(removed / knowable, 0, 1);
        }

        return information;
    }
}
