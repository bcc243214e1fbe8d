using System.Collections.Concurrent;
using System.Runtime.Intrinsics;
using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Parametric;

namespace LinkageSig.Scans.TwoPoint;

/// <summary>The LOD between a disease and each of some markers, summed over families.</summary>
internal sealed class TwoPointTable
{
    // The last of the eight lanes holds ½, which is no linkage.
    private const int ThetasAtOnce = 7;

    private readonly Study study;
    private readonly Family[] families;
    private readonly double[] thetas;
    private readonly int[] places;
    private readonly Dictionary<ChromosomeKind, TwoLocusPeeling[]> peelings = [];

    /// <param name="places">The numbers of the markers.</param>
    public TwoPointTable(
        Study study,
        string? trait,
        ParametricOptions options,
        double[] thetas,
        int[] places,
        Work work
    )
    {
        (this.study, this.thetas) = (study, thetas);
        int column = study.AffectionIndex(trait);
        string name = $"{study.Traits[column].Name} TwoPoint";
        StatusModel statuses = new(study, column, options);
        UsualModels.WarnIfProtective(name, statuses.Model, work);
        FamilyScreen screen = new(study, name, work);
        screen.Drop(family => !statuses.AnyKnown(study.Families[family]), "no affection status");
        screen.Drop(family => !study.Families[family].Genotypes.Any, "no genotypes");
        screen.Report();
        families = Array.ConvertAll(screen.Remaining, family => study.Families[family]);
        foreach (var markers in places.Select(place => study.Markers[place]).GroupBy(KindOf))
        {
            try
            {
                peelings[markers.Key] = Prepare(statuses, markers.Key, markers, work);
            }
            catch (LinkageException fault)
                when (fault.ErrorId == "ImpossiblePhenotypes" && peelings.Count > 0)
            {
                // Only X, which comes last, can fail where the autosomes did not.
                work.Warn($"X is left out of {name}. {fault.Message}");
            }
        }

        this.places =
        [
            .. places.Where(place => peelings.ContainsKey(KindOf(study.Markers[place]))),
        ];
    }

    /// <summary>Those that <see cref="Lods"/> covers.</summary>
    public IEnumerable<Marker> Markers => places.Select(place => study.Markers[place]);

    /// <summary>The numbers of the markers on some chromosomes. An empty list asks for all.</summary>
    public static int[] Choose(Study study, IReadOnlyList<int> chromosomes, string[] names)
    {
        if (study.Markers.Count == 0)
        {
            throw new LinkageException(
                "NoMarkers",
                "A two-point LOD needs markers, and the study has none. Import it with its "
                    + "genotypes and map."
            );
        }

        Grid[] grids = Grid.Of(study with { ImportedPositions = null }, 0, chromosomes);
        HashSet<string> wanted = new(names, StringComparer.OrdinalIgnoreCase);
        int[] places =
        [
            .. grids
                .Select(grid => study.ChromosomeNumbered(grid.Chromosome))
                .SelectMany(run => Enumerable.Range(run.FirstMarker, run.MarkerCount))
                .Where(place => names.Length == 0 || wanted.Contains(study.Markers[place].Name)),
        ];
        wanted.ExceptWith(places.Select(place => study.Markers[place].Name));
        return wanted.Count == 0
            ? places
            : throw new LinkageException(
                "UnknownMarker",
                $"The study has no marker {Phrases.List(wanted)}"
                    + (chromosomes.Count == 0 ? "." : " on those chromosomes.")
            );
    }

    /// <summary>[marker][theta]. It is −∞ at 0 if some meiosis must be a recombinant.</summary>
    public double[][] Lods(Work work)
    {
        var lods = new double[places.Length][];
        ConcurrentBag<(int Marker, int Family)> impossible = [];
        work.For(places.Length, marker =>
        {
            lods[marker] = new double[thetas.Length];
            for (int family = 0; family < families.Length; family++)
            {
                if (!TryAdd(places[marker], family, lods[marker], work))
                {
                    impossible.Add((places[marker], family));
                }
            }

            work.Progress("Peeling", (double)marker / places.Length);
        });
        if (!impossible.IsEmpty)
        {
            IEnumerable<string> faults = impossible
                .Order()
                .Select(at =>
                    $"{study.Markers[at.Marker].Name} in family {families[at.Family].Id}"
                );
            work.Warn(
                "No inheritance pattern explains these genotypes, so the marker was left out for "
                    + $"that family: {Phrases.List(faults)}."
            );
        }

        return lods;
    }

    private ChromosomeKind KindOf(Marker marker) => study.ModelOf(marker.Chromosome).Kind;

    private TwoLocusPeeling[] Prepare(
        StatusModel statuses,
        ChromosomeKind kind,
        IEnumerable<Marker> markers,
        Work work
    )
    {
        Marker richest = markers.MaxBy(marker => marker.Frequencies.Length)!;
        var prepared = new TwoLocusPeeling[families.Length];
        var isImpossible = new bool[families.Length];
        work.For(families.Length, index =>
        {
            Family family = families[index];
            double[][] chances =
            [
                .. statuses
                    .Labels(family)
                    .Zip(family.Pedigree.People, (label, person) =>
                        statuses.Chances(label, kind.IsHemizygous(person))
                    ),
            ];
            double frequency = statuses.Model.AlleleFrequency;
            int alleles = richest.Frequencies.Length;
            prepared[index] = new(family, kind, chances, frequency, alleles, work);
            isImpossible[index] = !prepared[index].AreStatusesPossible(work);
        });
        string[] impossible = [.. families.Where((_, i) => isImpossible[i]).Select(f => f.Id)];
        return impossible.Length == 0
            ? prepared
            : throw StatusModel.Impossible(impossible, kind == ChromosomeKind.X);
    }

    /// <returns>False if the family's genotypes are impossible.</returns>
    private bool TryAdd(int place, int family, double[] lods, Work work)
    {
        Marker marker = study.Markers[place];
        TwoLocusPeeling peeling = peelings[KindOf(marker)][family];
        work.ThrowIfCancelled();
        Span<double> lanes = stackalloc double[ThetasAtOnce + 1];
        for (int first = 0; first < thetas.Length; first += ThetasAtOnce)
        {
            int count = Math.Min(ThetasAtOnce, thetas.Length - first);
            lanes.Fill(0.5);
            thetas.AsSpan(first, count).CopyTo(lanes);
            Vector512<double> logs = peeling.LogLikelihood(
                marker,
                place,
                Vector512.Create<double>(lanes),
                work
            );
            if (double.IsNegativeInfinity(logs[ThetasAtOnce]))
            {
                return false;
            }

            for (int lane = 0; lane < count; lane++)
            {
                lods[first + lane] += (logs[lane] - logs[ThetasAtOnce]) / Math.Log(10);
            }
        }

        return true;
    }
}
