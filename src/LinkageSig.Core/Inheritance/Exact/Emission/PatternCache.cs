using System.Runtime.CompilerServices;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// The patterns met so far in families of one shape. Threads read it without a lock, and it stops
/// growing at about 30 MB.
/// </summary>
internal sealed class PatternCache
{
    private const int MaxBytes = 30 << 20;
    private const int BytesPerEntry = 96;

    private readonly Lock writing = new();
    private Entry[] table = new Entry[256];
    private int count;
    private int bytes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GenotypePattern Find(ulong key)
    {
        // A writer stores the key first, so a pattern that is visible has its key in place.
        Entry[] entries = Volatile.Read(ref table);
        for (int i = Home(key, entries.Length); ; i = (i + 1) & (entries.Length - 1))
        {
            ushort[]? code = Volatile.Read(ref entries[i].Code);
            if (code is null || entries[i].Key == key)
            {
                return new GenotypePattern(code);
            }
        }
    }

    public void Add(ulong key, GenotypePattern pattern)
    {
        lock (writing)
        {
            if (bytes > MaxBytes || Find(key).Code is not null)
            {
                return;
            }

            bytes += BytesPerEntry + sizeof(ushort) * pattern.Code!.Length;
            if (3 * ++count > table.Length)
            {
                var larger = new Entry[2 * table.Length];
                foreach (Entry entry in table)
                {
                    if (entry.Code is not null)
                    {
                        Insert(larger, entry.Key, entry.Code);
                    }
                }

                Volatile.Write(ref table, larger);
            }

            Insert(table, key, pattern.Code);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Home(ulong key, int length) =>
        (int)(((key ^ (key >> 29)) * 0x9E3779B97F4A7C15) >> 40) & (length - 1);

    private static void Insert(Entry[] entries, ulong key, ushort[] code)
    {
        int i = Home(key, entries.Length);
        while (entries[i].Code is not null)
        {
            i = (i + 1) & (entries.Length - 1);
        }

        entries[i].Key = key;
        Volatile.Write(ref entries[i].Code, code);
    }

    private struct Entry
    {
        public ulong Key;
        public ushort[]? Code;
    }
}
