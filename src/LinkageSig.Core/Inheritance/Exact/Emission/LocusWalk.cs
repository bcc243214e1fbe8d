using System.Runtime.CompilerServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>P(observations | inheritance vector) at any locus, for every vector.</summary>
/// <remarks>
/// It walks down the pedigree, branching on each person's bits. It carries a probability for each
/// state: the ordered genotypes of the pending people, who are placed and have a child or twin who
/// is not. A state has one digit for each of their slots, which is the allele there less 1.
/// </remarks>
internal sealed class LocusWalk
{
    private const int MaxStates = 1 << 20;

    private readonly InheritanceSpace space;
    private readonly double[] frequencies;
    private readonly Chance chance;
    private readonly List<Step> steps = [];
    private readonly double[] likelihoods;
    private readonly Work work;

    private LocusWalk(InheritanceSpace space, double[] frequencies, Chance chance, Work work)
    {
        (this.space, this.frequencies, this.chance, this.work) = (space, frequencies, chance, work);
        likelihoods = new double[space.Count];
        int[] order = space.DescentOrder();
        List<int> pending = [];
        for (int placed = 0; placed < order.Length; placed++)
        {
            int person = order[placed];
            Person[] later = [.. order.Skip(placed + 1).Select(i => space.Pedigree[i])];
            List<int> next =
            [
                .. pending.Append(person).Where(i => later.Any(other => Needs(other, i))),
            ];
            var after = new double[StateCount(next)];
            int[] choices = space.Choices(person);
            Move[][] moves = Array.ConvertAll(choices, choice =>
                Moves(person, choice, pending, next)
            );
            steps.Add(new Step(choices, moves, after));
            pending = next;
        }
    }

    /// <summary>
    /// The chance of what is seen of a person with these alleles, numbered from 1.
    /// </summary>
    public delegate double Chance(int person, int first, int second);

    /// <summary>[vector].</summary>
    public static double[] Likelihoods(
        InheritanceSpace space,
        double[] frequencies,
        Chance chance,
        Work work
    )
    {
        LocusWalk walk = new(space, frequencies, chance, work);
        walk.Visit(0, 0, [1]);
        return walk.likelihoods;
    }

    /// <summary>[vector]: a trait locus's likelihood over the mean likelihood.</summary>
    /// <param name="penetrances">[person][copies]: the chance of their phenotype.</param>
    /// <returns>Null when the model cannot produce the phenotypes.</returns>
    public static float[]? Ratios(
        InheritanceSpace space,
        double frequency,
        double[][] penetrances,
        Work work
    )
    {
        double[] likelihoods = Likelihoods(
            space,
            [1 - frequency, frequency],
            (person, first, second) => penetrances[person][first + second - 2],
            work
        );
        double mean = likelihoods.Average();

        // Ratios too small to matter are made 0, since denormal floats are slow.
        return mean > 0
            ? Array.ConvertAll(likelihoods, each => each > 1e-18 * mean ? (float)(each / mean) : 0)
            : null;
    }

    public static LinkageException TooComplex() =>
        new(
            "FamilyTooComplex",
            "A pedigree has too many interlocking marriages for this analysis. "
                + "Cut it with Split-LinkageStudy -MaxBits 16."
        );

    private static bool Needs(Person person, int relative) =>
        person.IsLaterTwin
            ? person.Twin == relative
            : person.Father == relative || person.Mother == relative;

    private int StateCount(List<int> pending)
    {
        double count = Math.Pow(frequencies.Length, 2 * pending.Count);
        if (count > MaxStates)
        {
            throw TooComplex();
        }

        return (int)count;
    }

    private Move[] Moves(int person, int choice, List<int> pending, List<int> next)
    {
        int alleles = frequencies.Length;
        List<Move> moves = [];
        var digits = new int[space.Descent.SlotCount];
        for (int state = 0, states = StateCount(pending); state < states; state++)
        {
            int rest = state;
            foreach (int relative in pending)
            {
                (rest, digits[2 * relative]) = Math.DivRem(rest, alleles);
                (rest, digits[2 * relative + 1]) = Math.DivRem(rest, alleles);
            }

            foreach ((int first, int second, double prior) in Genotypes(person, choice, digits))
            {
                (digits[2 * person], digits[2 * person + 1]) = (first, second);
                int to = 0;
                for (int k = next.Count - 1; k >= 0; k--)
                {
                    to = (to * alleles + digits[2 * next[k] + 1]) * alleles + digits[2 * next[k]];
                }

                moves.Add(new Move(state, to, prior * chance(person, first + 1, second + 1)));
            }
        }

        return [.. moves.Where(move => move.Factor > 0)];
    }

    /// <summary>The ordered genotypes that a person may have, given the pending people's.</summary>
    private IEnumerable<(int First, int Second, double Prior)> Genotypes(
        int person,
        int choice,
        int[] digits
    )
    {
        int paternal = space.Source(2 * person, choice);
        if (paternal != 2 * person)
        {
            return [(digits[paternal], digits[space.Source(2 * person + 1, choice)], 1)];
        }

        IEnumerable<int> alleles = Enumerable.Range(0, frequencies.Length);
        return space.Descent.IsHemizygous(person)
            ? alleles.Select(only => (only, only, frequencies[only]))
            : alleles.SelectMany(
                _ => alleles,
                (second, first) => (first, second, frequencies[first] * frequencies[second])
            );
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
