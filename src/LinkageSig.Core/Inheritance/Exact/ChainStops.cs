using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// The places along a chromosome where the Markov chain stops: its markers and the grid's
/// positions, in order.
/// </summary>
internal sealed class ChainStops
{
    public const int NoMarker = -1;

    public const double SamePosition = 1e-7;

    public ChainStops(Study study, Grid grid)
    {
        Chromosome = study.ChromosomeNumbered(grid.Chromosome);
        List<(double Position, int Marker)> stops = [];
        StopOfPoint = new int[grid.Positions.Length];
        int marker = Chromosome.FirstMarker;
        for (int point = 0; point < StopOfPoint.Length; point++)
        {
            double position = grid.Positions[point];
            AddMarkersUpTo(position + SamePosition);
            bool isOnMarker = stops.Count > 0 && stops[^1].Position >= position - SamePosition;
            bool isTaken = point > 0 && StopOfPoint[point - 1] == stops.Count - 1;
            if (!isOnMarker || isTaken)
            {
                stops.Add((position, NoMarker));
            }

            StopOfPoint[point] = stops.Count - 1;
        }

        AddMarkersUpTo(double.PositiveInfinity);
        ChromosomeModel model = study.ModelOf(grid.Chromosome);
        Markers = new int[stops.Count];
        Rates = new StepRates[stops.Count];
        for (int stop = 0; stop < stops.Count; stop++)
        {
            double from = stops[Math.Max(0, stop - 1)].Position;
            Markers[stop] = stops[stop].Marker;
            Rates[stop] = new StepRates(StepRates.Between(model, from, stops[stop].Position));
        }

        void AddMarkersUpTo(double limit)
        {
            int end = Chromosome.FirstMarker + Chromosome.MarkerCount;
            for (; marker < end && study.Markers[marker].Position <= limit; marker++)
            {
                stops.Add((study.Markers[marker].Position, marker));
            }
        }
    }

    public Chromosome Chromosome { get; }

    /// <summary>[stop]: the marker there, or <see cref="NoMarker"/>.</summary>
    public int[] Markers { get; }

    /// <summary>[stop]: the recombination fractions from the stop before.</summary>
    public StepRates[] Rates { get; }

    /// <summary>[grid position].</summary>
    public int[] StopOfPoint { get; }

    /// <summary>Whether no marker lies between two grid positions. One may lie at either.</summary>
    public bool IsClearBetween(int first, int last) =>
        !Markers.AsSpan((StopOfPoint[first] + 1)..StopOfPoint[last]).ContainsAnyExcept(NoMarker);
}
