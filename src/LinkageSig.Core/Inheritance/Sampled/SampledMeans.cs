namespace LinkageSig.Inheritance.Sampled;

/// <summary>The sampled families' expectations along a grid.</summary>
internal sealed class SampledMeans(SampledMeans.OfFamily[] families) : IMeans
{
    public int FamilyCount => families.Length;

    public Entropy? Entropy => null;

    public void Gather(int position, Span<float> values)
    {
        for (int i = 0; i < families.Length; i++)
        {
            values[i] = families[i].Means[position];
        }
    }

    public void ForEachRow(Action<int, float[]> take, Work work) =>
        Array.ForEach(families, family => take(family.Family, [.. family.Means]));

    public ITiltedSum NewTiltedSum() => new TiltedSum(families);

    public void Dispose() { }

    /// <param name="Means">[position].</param>
    internal sealed record OfFamily(int Family, float[] Means)
    {
        /// <summary>Of a score.</summary>
        public ScoreMixture? Unlinked { get; init; }

        /// <summary>Of a score, by position.</summary>
        public Func<int, ScoreMixture>? GivenMarkers { get; init; }
    }

    private sealed class TiltedSum(OfFamily[] families) : ITiltedSum
    {
        private ScoreMixture[] givenMarkers = [];

        public int Position
        {
            set => givenMarkers = Array.ConvertAll(families, family => family.GivenMarkers!(value));
        }

        public (double Value, double Slope, double Curvature) At(double x)
        {
            (double Value, double Slope, double Curvature) sum = default;
            for (int i = 0; i < families.Length; i++)
            {
                (double value, double slope, double curvature) = givenMarkers[i].Cumulant(x);
                (double Value, double Slope, double Curvature) prior = families[i]
                    .Unlinked!.Cumulant(x);
                sum.Value += value - prior.Value;
                sum.Slope += slope - prior.Slope;
                sum.Curvature += curvature - prior.Curvature;
            }

            return sum;
        }
    }
}
