using LinkageSig.Pedigrees;

namespace LinkageSig.Simulation;

/// <summary>Neighbouring markers in the order in which a meiosis passes them: First, First + Step, and so on.</summary>
/// <param name="Switches">2³² times the chance of changing strand on the way to each marker.</param>
internal sealed record MarkerRun(int First, int Step, uint[] Switches)
{
    /// <summary>A whole chromosome, which starts on either strand.</summary>
    public static MarkerRun Along(IReadOnlyList<Marker> markers, Chromosome chromosome) =>
        From(double.NegativeInfinity, markers, chromosome.FirstMarker, 1, chromosome.MarkerCount);

    /// <summary>The markers on the two sides of a position, each side going away from it.</summary>
    public static MarkerRun[] Outward(
        IReadOnlyList<Marker> markers,
        Chromosome chromosome,
        double position
    )
    {
        int before = Enumerable
            .Range(chromosome.FirstMarker, chromosome.MarkerCount)
            .Count(marker => markers[marker].Position < position);
        int next = chromosome.FirstMarker + before;
        return
        [
            From(position, markers, next - 1, -1, before),
            From(position, markers, next, 1, chromosome.MarkerCount - before),
        ];
    }

    private static MarkerRun From(
        double position,
        IReadOnlyList<Marker> markers,
        int first,
        int step,
        int count
    )
    {
        var switches = new uint[count];
        for (int i = 0; i < count; i++)
        {
            double next = markers[first + i * step].Position;
            switches[i] = (uint)(
                Haldane.RecombinationFraction(Math.Abs(next - position)) * (1L << 32)
            );
            position = next;
        }

        return new MarkerRun(first, step, switches);
    }
}
