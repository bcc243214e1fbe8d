using System.Runtime.CompilerServices;
using LinkageSig.Inheritance;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Parametric;

/// <summary>P(phenotypes | inheritance vector at the disease locus), for every vector.</summary>
/// <remarks>
/// It walks down the pedigree, branching on each person's bits. It carries a probability for each set of ordered disease
/// genotypes of the pending people: those who are placed, and have a child or twin who is not.
/// </remarks>
internal sealed class DiseaseLikelihood
{
    private const int MaxPending = 10;

    private readonly List<Step> steps = [];
    private readonly double[] likelihoods;
    private readonly Work work;

    /// <param name="penetrance">[person][copies]: the chance of their phenotype.</param>
    private DiseaseLikelihood(
        InheritanceSpace space,
        double frequency,
        double[][] penetrance,
        Work work
    )
    {
        this.work = work;
        likelihoods = new double[space.Count];
        int[] order = space.DescentOrder();
        List<int> pending = [];
        for (int placed = 0; placed < order.Length; placed++)
        {
            int person = order[placed];
            Person[] later = [.. order.Skip(placed + 1).Select(i => space.Pedigree[i])];
            List<int> next =
            [
                .. pending
                    .Append(person)
                    .Where(i =>
                        later.Any(other =>
                            other.IsLaterTwin
                                ? other.Twin == i
                                : other.Father == i || other.Mother == i
                        )
                    ),
            ];
            if (next.Count > MaxPending)
            {
                throw new LinkageException(
                    "FamilyTooComplex",
                    "A pedigree has too many interlocking marriages for a parametric LOD. Cut it with Split-LinkageStudy -MaxBits 16."
                );
            }

            int[] choices = space.Choices(person);
            steps.Add(
                new Step(
                    choices,
                    [
                        .. choices.Select(choice =>
                            Moves(
                                space,
                                person,
                                choice,
                                pending,
                                next,
                                frequency,
                                penetrance[person]
                            )
                        ),
                    ],
                    new double[1 << (2 * next.Count)]
                )
            );
            pending = next;
        }
    }

    /// <summary>[vector]: its likelihood over the mean likelihood. Null when the model cannot produce the phenotypes.</summary>
    public static float[]? Ratios(
        InheritanceSpace space,
        double frequency,
        double[][] penetrance,
        Work work
    )
    {
        DiseaseLikelihood walk = new(space, frequency, penetrance, work);
        walk.Visit(0, 0, [1]);
        double mean = walk.likelihoods.Average();

        // Ratios too small to matter are made 0, since denormal floats are slow.
        return mean > 0
            ? Array.ConvertAll(walk.likelihoods, likelihood =>
                likelihood > 1e-18 * mean ? (float)(likelihood / mean) : 0
            )
            : null;
    }

    // A state holds two bits for each pending person: whether the paternal and the maternal allele is the disease allele.
    private static Move[] Moves(
        InheritanceSpace space,
        int person,
        int choice,
        List<int> pending,
        List<int> next,
        double frequency,
        double[] penetrance
    )
    {
        List<Move> moves = [];
        bool isFounder = space.Source(2 * person, choice) == 2 * person;
        int[] places = [.. next.Select(i => pending.IndexOf(i))];
        int Bit(int side) =>
            2 * pending.IndexOf(space.Source(2 * person + side, choice) / 2)
            + space.Source(2 * person + side, choice) % 2;
        (int paternal, int maternal) = isFounder ? (0, 0) : (Bit(0), Bit(1));
        for (int state = 0; state < 1 << (2 * pending.Count); state++)
        {
            int inherited = (state >> paternal & 1) | (state >> maternal & 1) << 1;
            for (
                int genotype = isFounder ? 0 : inherited;
                genotype <= (isFounder ? 3 : inherited);
                genotype++
            )
            {
                int copies = (genotype & 1) + (genotype >> 1),
                    to = 0;
                for (int k = 0; k < places.Length; k++)
                {
                    to |= (places[k] < 0 ? genotype : state >> (2 * places[k]) & 3) << (2 * k);
                }

                moves.Add(
                    new Move(
                        state,
                        to,
                        penetrance[copies]
                            * (
                                isFounder
                                    ? Math.Pow(frequency, copies)
                                        * Math.Pow(1 - frequency, 2 - copies)
                                    : 1
                            )
                    )
                );
            }
        }

        return [.. moves.Where(move => move.Factor > 0)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int depth, int vector, double[] before)
    {
        work.ThrowIfCancelled();
        (int[] choices, Move[][] moves, double[] after) = steps[depth];
        for (int c = 0; c < choices.Length; c++)
        {
            if (depth == steps.Count - 1)
            {
                double sum = 0;
                foreach (Move move in moves[c])
                {
                    sum += before[move.From] * move.Factor;
                }

                likelihoods[vector | choices[c]] = sum;
                continue;
            }

            Array.Clear(after);
            foreach (Move move in moves[c])
            {
                after[move.To] += before[move.From] * move.Factor;
            }

            Visit(depth + 1, vector | choices[c], after);
        }
    }

    private readonly record struct Move(int From, int To, double Factor);

    private sealed record Step(int[] Choices, Move[][] Moves, double[] After);
}
