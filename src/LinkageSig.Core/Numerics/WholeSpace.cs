namespace LinkageSig.Numerics;

/// <summary>The two-sided alternative, for which W(u) = u′V⁻u.</summary>
internal sealed class WholeSpace(int dimension) : Cone
{
    public override int Dimension => dimension;

    public override ConeProjector At(ReadOnlySpan<double> variance, ReadOnlySpan<double> slope) =>
        new Projector(new Whitening(variance, dimension));

    private sealed class Projector(Whitening whitening) : ConeProjector
    {
        public override double Statistic(ReadOnlySpan<double> score, double floor = 0) =>
            whitening.Apply(score, stackalloc double[whitening.Rank]);

        public override double? Tail(double statistic) =>
            Math.Max(Tails.Smallest, Tails.ChiSquare(statistic, whitening.Rank));
    }
}
