using System.Buffers;
using System.Collections.Concurrent;
using LinkageSig.Inheritance.Emission;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Multipoint;

/// <summary>Families that share a pedigree shape, labels and weight, and so share every table that an analysis makes.</summary>
/// <param name="Labels">[person in the shape].</param>
internal sealed record ShapeGroup(
    InheritanceSpace Space,
    int[] Labels,
    double Weight,
    FamilyShape[] Members
)
{
    /// <summary>The people with a label.</summary>
    public int[] Labelled =>
        [.. Enumerable.Range(0, Labels.Length).Where(person => Labels[person] != 0)];
}

/// <summary>
/// Exact multipoint distributions of the inheritance vector. An analysis groups its families with <see cref="Group"/>, makes an
/// engine from the groups it wants, and runs it with one <see cref="IPosteriorSummary"/> for each group. Threads may share an engine.
/// </summary>
internal sealed class MultipointEngine
{
    private readonly Study study;
    private readonly double[][] frequencies;
    private readonly ConcurrentDictionary<(Grid Grid, Bandwidth? Bandwidth), Route> routes = new();
    private readonly ConcurrentDictionary<
        ShapeKernels,
        ConcurrentStack<MarkerEmission>
    > idleEmitters = new();

    public MultipointEngine(Study study, IReadOnlyList<ShapeGroup> groups)
    {
        this.study = study;
        frequencies = [.. study.Markers.Select(marker => marker.Frequencies)];
        Dictionary<InheritanceSpace, ShapeKernels> kernels = groups
            .Select(group => group.Space)
            .Distinct()
            .ToDictionary(space => space, space => new ShapeKernels(space));

        // Largest first, so that threads finish together.
        Batches =
        [
            .. groups
                .SelectMany(
                    (group, index) => FamilyBatch.Of(kernels[group.Space], group.Members, index)
                )
                .OrderByDescending(batch => batch.Registers),
        ];
    }

    public IReadOnlyList<FamilyBatch> Batches { get; }

    /// <summary>What one thread may spend on stored distributions before it falls back on checkpoints.</summary>
    public long StorageBytes { get; init; } = 320 << 20;

    /// <summary>Trims and groups families, and refuses those that are too large before any heavy work.</summary>
    public static ShapeGroup[] Group(Study study, IEnumerable<FamilyRole> roles, int maxBits)
    {
        ILookup<string, FamilyShape> byShape = roles
            .Select(role => FamilyShape.Of(study.Families[role.Family], role))
            .ToLookup(family => $"{family.Pedigree.Shape}|{string.Join(',', family.Couples)}");
        FamilyShape[] tooLarge =
        [
            .. byShape
                .Where(shape => shape.First().Pedigree.Bits > maxBits)
                .SelectMany(shape => shape)
                .OrderBy(family => family.Role.Family),
        ];
        if (tooLarge.Length > 0)
        {
            throw new LinkageException(
                "FamilyTooLarge",
                $"{Phrases.Families(tooLarge.Length)} too large for exact multipoint analysis at -MaxBits {maxBits}: "
                    + $"{Phrases.List(tooLarge.Select(family => $"{study.Families[family.Role.Family].Id} ({family.Pedigree.Bits} bits)"))}. "
                    + $"Cut them first, with Split-LinkageStudy -MaxBits {Math.Min(maxBits, 16)} or Split-LinkageStudy -Nuclear."
            );
        }

        return
        [
            .. byShape.SelectMany(shape =>
            {
                InheritanceSpace space = new(shape.First().Pedigree, shape.First().Couples);
                return shape
                    .GroupBy(family => $"{string.Join(',', family.Labels)};{family.Role.Weight:R}")
                    .Select(group => new ShapeGroup(
                        space,
                        group.First().Labels,
                        group.First().Role.Weight,
                        [.. group]
                    ));
            }),
        ];
    }

    /// <summary>Refuses a study whose inheritance is known only as imported pairwise IBD.</summary>
    public static void RequireGenotypes(Study study, string analysis, string? alternative = null)
    {
        if (study.ImportedPositions is not null)
        {
            throw new LinkageException(
                "NeedsGenotypes",
                $"{analysis} needs the whole pattern of inheritance, which pairwise IBD from a file does not give. "
                    + $"Import the study with its markers and without -IbdPath{(alternative is null ? "" : $", or {alternative}")}."
            );
        }
    }

    /// <param name="families">The study's families, or copies with other genotypes for the same people.</param>
    /// <param name="summaries">[group].</param>
    public MultipointResult Run(
        IReadOnlyList<Family> families,
        Grid grid,
        IReadOnlyList<IPosteriorSummary> summaries,
        bool withInformation,
        Work work
    )
    {
        MultipointResult result = new(Batches, summaries, grid.Positions.Length, withInformation);
        MarkerFaults faults = new();
        work.For(
            Batches.Count,
            () => new ForwardBackward(frequencies, families, StorageBytes, faults, work),
            (index, passes) =>
            {
                FamilyBatch batch = Batches[index];
                work.Progress("Multipoint inheritance", (double)index / Batches.Count);
                ConcurrentStack<MarkerEmission> idle = idleEmitters.GetOrAdd(
                    batch.Kernels,
                    static _ => new()
                );
                MarkerEmission emitter = idle.TryPop(out MarkerEmission? reused)
                    ? reused
                    : new(batch.Kernels.Space, batch.Kernels.Patterns);
                IPosteriorSummary summary = summaries[batch.Group];

                // Entropy is no expectation, so it cannot be interpolated.
                (ChainStops stops, Interpolation? interpolation) = RouteOf(
                    grid,
                    withInformation ? null : summary.Bandwidth
                );
                if (interpolation is null)
                {
                    passes.Run(batch, stops, emitter, summary, result.Batches[index]);
                }
                else
                {
                    float[] scratch = ArrayPool<float>.Shared.Rent(
                        BatchResult.Length(batch, summary.Rows, stops.StopOfPoint.Length)
                    );
                    BatchResult atNodes = new(
                        batch,
                        summary.Rows,
                        stops.StopOfPoint.Length,
                        false,
                        scratch,
                        0
                    );
                    passes.Run(batch, stops, emitter, summary, atNodes);
                    interpolation.Expand(atNodes, result.Batches[index]);
                    ArrayPool<float>.Shared.Return(scratch);
                }

                idle.Push(emitter);
            }
        );
        faults.Report(study, grid.Chromosome, work);
        return result;
    }

    private Route RouteOf(Grid grid, Bandwidth? bandwidth) =>
        routes.GetOrAdd(
            (grid, bandwidth),
            static (key, engine) => engine.Plan(key.Grid, key.Bandwidth),
            this
        );

    private Route Plan(Grid grid, Bandwidth? bandwidth)
    {
        if (bandwidth is null)
        {
            return new Route(new ChainStops(study, grid), null);
        }

        Route direct = RouteOf(grid, null);
        Interpolation interpolation = new(grid, direct.Stops, bandwidth);
        return interpolation.Nodes.Positions.Length < grid.Positions.Length
            ? new Route(new ChainStops(study, interpolation.Nodes), interpolation)
            : direct;
    }

    private sealed record Route(ChainStops Stops, Interpolation? Interpolation);
}
