using System.Runtime.InteropServices;

namespace LinkageSig.Numerics;

/// <summary>
/// A 64-bit hash that is the same in every process. It tells data apart, and is no defence against
/// forgery.
/// </summary>
internal readonly record struct Fingerprint(ulong Value)
{
    public Fingerprint Add(long number) =>
        new(RandomStream.Mix(Value + (ulong)number + 0x9E3779B97F4A7C15));

    public Fingerprint Add(double number) =>
        Add(double.IsNaN(number) ? -1 : BitConverter.DoubleToInt64Bits(number + 0.0));

    public Fingerprint Add(string text) => Add(text.AsSpan());

    public Fingerprint Add<T>(ReadOnlySpan<T> items)
        where T : unmanaged => Add(MemoryMarshal.AsBytes(items).Length).Continue(items);

    /// <summary>
    /// Adds a part of a sequence whose length in bytes was added first. Every part but the last
    /// must be whole 64-bit words.
    /// </summary>
    public Fingerprint Continue<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(items);
        Fingerprint sum = this;
        foreach (long word in MemoryMarshal.Cast<byte, long>(bytes))
        {
            sum = sum.Add(word);
        }

        foreach (byte last in bytes[(bytes.Length & ~7)..])
        {
            sum = sum.Add(last);
        }

        return sum;
    }
}
