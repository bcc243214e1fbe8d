using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Multipoint;

/// <summary>The places along a chromosome where the Markov chain stops: its markers and the grid's positions, in order.</summary>
internal sealed class ChainStops
{
    public const int NoMarker = -1;

    // Markers at one position keep this much room for a crossover, so that a recombinant between them is unlikely, not impossible.
    private const float LeastRate = 1e-7f;
    private const double SamePosition = 1e-7;

    public ChainStops(Study study, Grid grid)
    {
        Chromosome = study.Chromosomes.First(chromosome => chromosome.Number == grid.Chromosome);
        List<(double Position, int Marker)> stops = [];
        StopOfPoint = new int[grid.Positions.Length];
        int marker = Chromosome.FirstMarker,
            end = marker + Chromosome.MarkerCount;
        for (int point = 0; point <= StopOfPoint.Length; point++)
        {
            double position =
                point < StopOfPoint.Length ? grid.Positions[point] : double.PositiveInfinity;
            for (
                ;
                marker < end && study.Markers[marker].Position <= position + SamePosition;
                marker++
            )
            {
                stops.Add((study.Markers[marker].Position, marker));
            }

            if (point < StopOfPoint.Length)
            {
                if (
                    stops.Count == 0
                    || stops[^1].Position < position - SamePosition
                    || (point > 0 && StopOfPoint[point - 1] == stops.Count - 1)
                )
                {
                    stops.Add((position, NoMarker));
                }

                StopOfPoint[point] = stops.Count - 1;
            }
        }

        Markers = new int[stops.Count];
        Rates = new float[stops.Count];
        for (int stop = 0; stop < stops.Count; stop++)
        {
            Markers[stop] = stops[stop].Marker;
            Rates[stop] = Math.Max(
                LeastRate,
                (float)
                    Haldane.RecombinationFraction(
                        stops[stop].Position - stops[Math.Max(0, stop - 1)].Position
                    )
            );
        }
    }

    public Chromosome Chromosome { get; }

    /// <summary>[stop]: the marker there, or <see cref="NoMarker"/>.</summary>
    public int[] Markers { get; }

    /// <summary>[stop]: the recombination fraction from the stop before.</summary>
    public float[] Rates { get; }

    /// <summary>[grid position].</summary>
    public int[] StopOfPoint { get; }

    /// <summary>Whether no marker lies between two grid positions. One may lie at either.</summary>
    public bool IsClearBetween(int first, int last) =>
        !Markers.AsSpan((StopOfPoint[first] + 1)..StopOfPoint[last]).ContainsAnyExcept(NoMarker);
}
