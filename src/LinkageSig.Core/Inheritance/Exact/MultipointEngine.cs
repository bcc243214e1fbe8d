using System.Buffers;
using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Exact multipoint distributions of the inheritance vector, for some groups of families. It runs
/// with one <see cref="IPosteriorSummary"/> for each group. Threads may share an engine.
/// </summary>
internal sealed class MultipointEngine
{
    // A thread needs so many vectors of a family to be worth waking for each step.
    private const int LeastShare = 1 << 18;

    private readonly Study study;
    private readonly LocusHandle[] loci;
    private readonly ConditionalWeakTable<IReadOnlyList<Marker>, LocusHandle[]> recounted = [];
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
        int shared = CountShared(work.Threads);
        RunBatches(0, shared, work with { Threads = 1 }, work);
        RunBatches(shared, Batches.Count, work, work with { Threads = 1 });
        faults.Report(study, evidence.Grid.Chromosome, work);
        return result;

        void RunBatches(int first, int end, Work across, Work within) =>
            across.For(
                end - first,
                () => new Runner(this, evidence, faults, within),
                (i, runner) =>
                {
                    BatchResult own = result.Batches[first + i];
                    work.Progress("Multipoint inheritance", (double)(first + i) / Batches.Count);
                    RunBatch(runner, evidence, summaries[own.Batch.Group], own);
                }
            );
    }

    /// <summary>
    /// How many of the first batches take every thread in turn, since the others could not keep the
    /// threads busy meanwhile.
    /// </summary>
    private int CountShared(int threads)
    {
        long left = Batches.Sum(batch => (long)batch.Registers);
        int count = 0;
        for (; count < Batches.Count; left -= Batches[count++].Registers)
        {
            long usable = Math.Min(threads, Batches[count].Kernels.Space.Count / LeastShare);
            if (usable * Batches[count].Registers <= left)
            {
                break;
            }
        }

        return count;
    }

    private void RunBatch(
        Runner passes,
        Evidence evidence,
        IPosteriorSummary summary,
        BatchResult result
    )
    {
        FamilyBatch batch = result.Batch;

        // Entropy is no expectation, so it cannot be interpolated.
        Bandwidth? bandwidth = evidence.WithInformation ? null : summary.Bandwidth;
        (ChainStops stops, Interpolation? interpolation) = RouteOf(evidence.Grid, bandwidth);
        if (interpolation is null)
        {
            passes.Run(stops, summary, result);
        }
        else
        {
            int nodes = stops.StopOfPoint.Length;
            float[] scratch = ArrayPool<float>.Shared.Rent(
                BatchResult.Length(batch, summary.Rows, nodes)
            );
            BatchResult atNodes = new(batch, summary.Rows, nodes, false, scratch, 0);
            passes.Run(stops, summary, atNodes);
            interpolation.Expand(atNodes, result);
            ArrayPool<float>.Shared.Return(scratch);
        }
    }

    private LocusHandle[] LociOf(Evidence evidence) =>
        evidence.Families[0].RecountedMarkers is { } markers
            ? recounted.GetValue(markers, static own => [.. own.Select(LocusHandle.Of)])
            : loci;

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

    /// <summary>Runs one batch after another in the same memory.</summary>
    private sealed class Runner(
        MultipointEngine engine,
        Evidence evidence,
        MarkerFaults faults,
        Work work
    ) : IDisposable
    {
        private readonly PassMemory memory = new();
        private ForwardBackward? small;

        public void Run(ChainStops stops, IPosteriorSummary summary, BatchResult result)
        {
            FamilyBatch batch = result.Batch;
            if (batch.Kernels.IsWide)
            {
                Family family = evidence.Families[batch.Members[0].Role.Family];
                new WidePasses(stops, summary, result, faults, work).Run(
                    family,
                    engine.LociOf(evidence),
                    memory,
                    engine.StorageBytes
                );
                return;
            }

            ConcurrentStack<MarkerEmission> idle = engine.idleEmitters.GetOrAdd(
                batch.Kernels,
                static _ => new()
            );
            MarkerEmission emitter = idle.TryPop(out MarkerEmission? reused)
                ? reused
                : new(batch.Kernels.Space, batch.Kernels.Patterns);
            small ??= new(
                engine.LociOf(evidence),
                evidence.Families,
                memory,
                engine.StorageBytes,
                faults,
                work
            );
            small.Run(batch, stops, emitter, summary, result);
            idle.Push(emitter);
        }

        public void Dispose() => memory.Dispose();
    }
}
