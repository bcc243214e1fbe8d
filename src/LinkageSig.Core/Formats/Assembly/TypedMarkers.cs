using System.Runtime.CompilerServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>The columns of every genotype table, numbered from 0 and found by name.</summary>
internal sealed class TypedMarkers
{
    public const int None = -1;

    private readonly Dictionary<string, int> byName;
    private readonly List<(MarkerName Marker, int Table, int Column)> all;
    private int last = None;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TypedMarkers(StudyDraft draft)
    {
        int count = draft.Genotypes.Sum(table => table.Markers.Count);
        (byName, all) = (new(count, StringComparer.OrdinalIgnoreCase), new(count));
        for (int table = 0; table < draft.Genotypes.Count; table++)
        {
            IReadOnlyList<MarkerName> markers = draft.Genotypes[table].Markers;
            for (int column = 0; column < markers.Count; column++)
            {
                (string name, Place place) = markers[column];
                if (byName.TryAdd(name, all.Count))
                {
                    all.Add((markers[column], table, column));
                    continue;
                }

                string message =
                    $"Marker {name} is also at {all[byName[name]].Marker.Place}. "
                    + "Give each marker its own name.";
                draft.Log.Add(place.Error("DuplicateMarker", message) with { Marker = name });
            }
        }
    }

    public int Count => all.Count;

    public (MarkerName Marker, int Table, int Column) this[int index] => all[index];

    /// <summary>A map is nearly always in the columns' order, so the next one is tried first.</summary>
    public int Find(string name)
    {
        bool isNext = last + 1 < all.Count && all[last + 1].Marker.Name == name;
        return last = isNext ? last + 1 : byName.GetValueOrDefault(name, None);
    }
}
