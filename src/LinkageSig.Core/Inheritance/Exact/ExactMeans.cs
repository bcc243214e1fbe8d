using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LinkageSig.Inheritance.Exact;

/// <summary>Reads the first row of the engine's results, one number for each family.</summary>
/// <param name="scores">[group], where the functions are scores.</param>
internal sealed class ExactMeans(MultipointResult result, TabulatedScore?[] scores) : IMeans
{
    public int FamilyCount { get; } = result.Batches.Sum(batch => batch.Batch.Members.Length);

    public Entropy? Entropy => result.Entropy();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(int position, Span<float> values)
    {
        foreach (BatchResult batch in result.Batches)
        {
            int members = batch.Batch.Members.Length;
            if (members == 8)
            {
                Vector256.Create<float>(batch.At(position)).CopyTo(values);
            }
            else
            {
                batch.At(position)[..members].CopyTo(values);
            }

            values = values[members..];
        }
    }

    public void ForEachRow(Action<int, float[]> take, Work work) =>
        work.For(result.Batches.Length, index =>
        {
            BatchResult batch = result.Batches[index];
            for (int lane = 0; lane < batch.Batch.Members.Length; lane++)
            {
                take(batch.Batch.Members[lane].Role.Family, batch.Row(0, lane));
            }
        });

    public ITiltedSum NewTiltedSum() => new ExactTiltedSum(scores!, result.Batches);

    public void Dispose() => result.Dispose();
}
