using System.Runtime.Intrinsics;
using LinkageSig.Inheritance;
using LinkageSig.Inheritance.Exact;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Tests;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace LinkageSig.Benchmarks;

/// <summary>
/// The seconds that each kernel takes, on one thread, for 10⁹ operations. One in double precision
/// counts as two.
/// </summary>
internal static unsafe class KernelsBenchmark
{
    private const double Operations = 1e9;
    private const int CachedRegisters = 256;

    /// <param name="arguments">Rounds.</param>
    public static IEnumerable<(string Case, double Seconds)> Run(string[] arguments)
    {
        int rounds = Array.ConvertAll(arguments, int.Parse)[0];
        using PassMemory memory = new();
        var values = (Floats*)memory.Reserve(sizeof(float) << 22, CancellationToken.None);
        new Span<float>(values, 1 << 22).Fill(1);
        return
        [
            ("Peak", Time(Operations, () => Peak.Run(Operations))),
            ("Transition: eight sibships of five", Recombination(Shapes.Sibs(5), 8)),
            ("Transition: 18 bits", WideRecombination(Shapes.Cousins(5, 4))),
            ("Transition: 22 bits", WideRecombination(Shapes.Cousins(6, 5))),
            (
                "Posterior product",
                Time(3 * 8 * CachedRegisters, () =>
                    LaneKernels.Multiply(values, values + CachedRegisters, CachedRegisters, out _)
                )
            ),
            (
                "Entropy",
                Time(18 * 8 * CachedRegisters, () =>
                    LaneKernels.NegativeEntropy(values, CachedRegisters, Floats.One)
                )
            ),
            ("Covariance inverse: six people", Inverse(6)),
        ];

        double Time(double operations, Action kernel)
        {
            int calls = (int)Math.Ceiling(Operations / operations);
            return Operations / (calls * operations) * Timing.Median(rounds, () =>
                {
                    for (int call = 0; call < calls; call++)
                    {
                        kernel();
                    }
                });
        }

        // A butterfly is a subtraction and two multiply-adds, for two entries.
        double Recombination(Pedigree pedigree, int lanes)
        {
            InheritanceSpace space = new(new Descent(pedigree));
            Transition transition = new(space, int.Log2(lanes));
            return Time(2.5 * Masks(space) * space.Count * lanes, () =>
                transition.Apply(values, new StepRates(0.01f, 0.01f))
            );
        }

        // A flip is one multiply-add for each entry.
        double WideRecombination(Pedigree pedigree)
        {
            InheritanceSpace space = new(new Descent(pedigree));
            WideTransition transition = new(space, WideKernels.For(space));
            Work work = Work.Default.Inner();
            var x = (float*)values;
            return Time(2.0 * Masks(space) * space.Count, () =>
                transition.Apply(
                    new Unscaled(x, 1, 0),
                    x,
                    new StepRates(0.01f, 0.01f),
                    _ => { },
                    work
                )
            );
        }

        static int Masks(InheritanceSpace space) =>
            space
                .Meioses.Select(meiosis => meiosis.Mask)
                .Where(mask => mask != 0)
                .Distinct()
                .Count();

        // Each of n sweeps updates the lower triangle. The matrix and its inverse take turns.
        double Inverse(int n)
        {
            Vector256<double>[] matrix =

                [
                    .. Enumerable
                        .Range(0, n * n)
                        .Select(cell => Vector256.Create(cell % (n + 1) == 0 ? 1 : 0.25)),
                ],
                column = new Vector256<double>[n];
            return Time(2.0 * DoubleLanes.Count * n * n * (n + 1), () =>
                DoubleLanes.Invert(matrix, column, CancellationToken.None)
            );
        }
    }
}
