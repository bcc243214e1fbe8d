using System.Buffers;
using System.Runtime.InteropServices;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// One thread's scratch, on cache-line boundaries. Fresh pages cost more than a small family's
/// whole pass, so small sizes are pooled.
/// </summary>
internal sealed unsafe partial class PassMemory : IDisposable
{
    private const int CacheLine = 64,
        HugePage = 2 << 20,
        LargestPooled = 8 << 20;
    private const int AdviseHugePages = 14;

    // Threads wait their turn rather than hold more than this between them.
    private static readonly MemoryBudget Budget = new(
        Math.Max(4L << 30, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2)
    );

    private byte[]? pooled;
    private GCHandle pin;
    private void* start;
    private long capacity,
        taken;

    /// <summary>The contents are arbitrary, and an earlier answer is no longer valid.</summary>
    public void* Reserve(long bytes, CancellationToken stop)
    {
        if (bytes <= capacity)
        {
            return start;
        }

        Dispose();
        if (bytes + CacheLine <= LargestPooled)
        {
            pooled = ArrayPool<byte>.Shared.Rent((int)bytes + CacheLine);
            pin = GCHandle.Alloc(pooled, GCHandleType.Pinned);
            start = (void*)((pin.AddrOfPinnedObject() + CacheLine - 1) & -CacheLine);
        }
        else
        {
            Budget.Take(bytes, stop);
            taken = bytes;
            start = NativeMemory.AlignedAlloc((nuint)bytes, HugePage);
            if (OperatingSystem.IsLinux())
            {
                // Small pages would spend a quarter of the time in page faults. A refusal costs
                // only that time.
                _ = Advise(start, (nuint)bytes, AdviseHugePages);
            }
        }

        capacity = bytes;
        return start;
    }

    public void Dispose()
    {
        if (pooled is null)
        {
            NativeMemory.AlignedFree(start);
            Budget.Return(taken);
        }
        else
        {
            pin.Free();
            ArrayPool<byte>.Shared.Return(pooled);
        }

        (pooled, capacity, taken) = (null, 0, 0);
        start = null;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* address, nuint length, int advice);
}
