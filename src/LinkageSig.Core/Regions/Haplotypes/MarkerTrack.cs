using LinkageSig.Pedigrees;

namespace LinkageSig.Regions;

/// <summary>One family's genotypes along a chromosome, at all the markers that were imported.</summary>
internal sealed class MarkerTrack
{
    // More, as in a whole genome's sequence, would cost time and place no crossover better.
    private const double MostPerCentimorgan = 100;

    private readonly uint[] genotypes;

    /// <param name="people">[person in the descent]: their place in the family.</param>
    public MarkerTrack(Study study, Family family, Chromosome chromosome, int[] people)
    {
        int[] places = Chosen(study, chromosome);
        Markers = Array.ConvertAll(places, place => study.Markers[place]);
        Model = study.ModelOf(chromosome.Number);
        Typed = [.. Enumerable.Range(0, people.Length).Where(i => family.IsTyped(people[i]))];
        genotypes = new uint[places.Length * Typed.Length];
        int next = 0;
        foreach (int place in places)
        {
            foreach (int person in Typed)
            {
                genotypes[next++] = family.Genotypes[place, people[person]];
            }
        }
    }

    public Marker[] Markers { get; }

    public ChromosomeModel Model { get; }

    /// <summary>As people of the descent.</summary>
    public int[] Typed { get; }

    /// <summary>One for each of <see cref="Typed"/>.</summary>
    public ReadOnlySpan<uint> At(int marker) =>
        genotypes.AsSpan(marker * Typed.Length, Typed.Length);

    private static int[] Chosen(Study study, Chromosome chromosome)
    {
        static double Worth(Marker marker) =>
            marker.FrequencySource == FrequencySource.Shrunk
                ? 0
                : 1 - marker.Frequencies.Sum(frequency => frequency * frequency);

        IEnumerable<int> all = Enumerable.Range(chromosome.FirstMarker, chromosome.MarkerCount);
        if (chromosome.MarkerCount <= MostPerCentimorgan * (chromosome.Length + 1))
        {
            return [.. all];
        }

        return
        [
            .. all.GroupBy(place => Math.Floor(study.Markers[place].Position * MostPerCentimorgan))
                .Select(near => near.MaxBy(place => Worth(study.Markers[place]))),
        ];
    }
}
