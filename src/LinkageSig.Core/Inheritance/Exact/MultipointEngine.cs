using System.Buffers;
using System.Collections.Concurrent;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Exact multipoint distributions of the inheritance vector, for some groups of families. It runs
/// with one <see cref="IPosteriorSummary"/> for each group. Threads may share an engine.
/// </summary>
internal sealed class MultipointEngine
{
    private readonly Study study;
    private readonly LocusHandle[] loci;
    private readonly ConcurrentDictionary<(Grid Grid, Bandwidth? Bandwidth), Route> routes = new();
    private readonly ConcurrentDictionary<
        ShapeKernels,
        ConcurrentStack<MarkerEmission>
    > idleEmitters = new();

    public MultipointEngine(Study study, IReadOnlyList<ShapeGroup> groups)
    {
        this.study = study;
        loci = [.. study.Markers.Select(LocusHandle.Of)];
        Dictionary<InheritanceSpace, ShapeKernels> kernels = groups
            .Select(ExactProvider.SpaceOf)
            .Distinct()
            .ToDictionary(space => space, space => new ShapeKernels(space));

        // Largest first, so that threads finish together.
        Batches =
        [
            .. groups
                .SelectMany(
                    (group, index) =>
                        FamilyBatch.Of(kernels[ExactProvider.SpaceOf(group)], group.Members, index)
                )
                .OrderByDescending(batch => batch.Registers),
        ];
    }

    public IReadOnlyList<FamilyBatch> Batches { get; }

    /// <summary>
    /// What one thread may spend on stored distributions before it falls back on checkpoints.
    /// </summary>
    public long StorageBytes { get; init; } = 320 << 20;

    /// <param name="summaries">[group].</param>
    public MultipointResult Run(
        Evidence evidence,
        IReadOnlyList<IPosteriorSummary> summaries,
        Work work
    )
    {
        int positions = evidence.Grid.Positions.Length;
        MultipointResult result = new(Batches, summaries, positions, evidence.WithInformation);
        MarkerFaults faults = new();
        work.For(
            Batches.Count,
            () => new ForwardBackward(loci, evidence.Families, StorageBytes, faults, work),
            (index, passes) =>
            {
                work.Progress("Multipoint inheritance", (double)index / Batches.Count);
                RunBatch(passes, evidence, summaries[Batches[index].Group], result.Batches[index]);
            }
        );
        faults.Report(study, evidence.Grid.Chromosome, work);
        return result;
    }

    private void RunBatch(
        ForwardBackward passes,
        Evidence evidence,
        IPosteriorSummary summary,
        BatchResult result
    )
    {
        FamilyBatch batch = result.Batch;
        ConcurrentStack<MarkerEmission> idle = idleEmitters.GetOrAdd(batch.Kernels, static _ =>
            new()
        );
        MarkerEmission emitter = idle.TryPop(out MarkerEmission? reused)
            ? reused
            : new(batch.Kernels.Space, batch.Kernels.Patterns);

        // Entropy is no expectation, so it cannot be interpolated.
        Bandwidth? bandwidth = evidence.WithInformation ? null : summary.Bandwidth;
        (ChainStops stops, Interpolation? interpolation) = RouteOf(evidence.Grid, bandwidth);
        if (interpolation is null)
        {
            passes.Run(batch, stops, emitter, summary, result);
        }
        else
        {
            int nodes = stops.StopOfPoint.Length;
            float[] scratch = ArrayPool<float>.Shared.Rent(
                BatchResult.Length(batch, summary.Rows, nodes)
            );
            BatchResult atNodes = new(batch, summary.Rows, nodes, false, scratch, 0);
            passes.Run(batch, stops, emitter, summary, atNodes);
            interpolation.Expand(atNodes, result);
            ArrayPool<float>.Shared.Return(scratch);
        }

        idle.Push(emitter);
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
