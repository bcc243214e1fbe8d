using LinkageSig.Pedigrees;

namespace LinkageSig.Simulation;

/// <summary>
/// 2³² times the chance of changing strand, in a father's meiosis and in a mother's.
/// </summary>
internal readonly record struct SwitchChance(uint Paternal, uint Maternal);

/// <summary>
/// Neighbouring markers in the order in which a meiosis passes them: First, First + Step, and so
/// on.
/// </summary>
/// <param name="Switches">On the way to each marker.</param>
internal sealed record MarkerRun(ChromosomeKind Kind, int First, int Step, SwitchChance[] Switches)
{
    /// <summary>A whole chromosome, which starts on either strand.</summary>
    public static MarkerRun Along(Study study, Chromosome chromosome) =>
        From(
            double.NegativeInfinity,
            study,
            chromosome,
            chromosome.FirstMarker,
            1,
            chromosome.MarkerCount
        );

    /// <summary>The markers on the two sides of a position, each side going away from it.</summary>
    public static MarkerRun[] Outward(Study study, Chromosome chromosome, double position)
    {
        int before = Enumerable
            .Range(chromosome.FirstMarker, chromosome.MarkerCount)
            .Count(marker => study.Markers[marker].Position < position);
        int next = chromosome.FirstMarker + before;
        return
        [
            From(position, study, chromosome, next - 1, -1, before),
            From(position, study, chromosome, next, 1, chromosome.MarkerCount - before),
        ];
    }

    private static MarkerRun From(
        double position,
        Study study,
        Chromosome chromosome,
        int first,
        int step,
        int count
    )
    {
        const double Scale = 1L << 32;
        ChromosomeModel model = study.ModelOf(chromosome.Number);
        var switches = new SwitchChance[count];
        for (int i = 0; i < count; i++)
        {
            double next = study.Markers[first + i * step].Position;
            BySex rates = model.RecombinationFractions(position, next);
            switches[i] = new SwitchChance(
                (uint)(rates.Male * Scale),
                (uint)(rates.Female * Scale)
            );
            position = next;
        }

        return new MarkerRun(model.Kind, first, step, switches);
    }
}
