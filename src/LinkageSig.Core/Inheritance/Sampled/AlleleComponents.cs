using System.Runtime.CompilerServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Sampled;

/// <summary>
/// P(genotypes | descent) at a marker with many alleles. The typed people join the strands of a
/// <see cref="StrandGraph"/> into components, and each component's alleles can be assigned in at
/// most two ways (Sobel and Lange 1996). For one thread.
/// </summary>
internal sealed class AlleleComponents(Descent descent, StrandGraph graph)
{
    private const int None = -1;

    // With more mismatches than this, a choice of picks is not worth a visit.
    private const int MostMismatches = 2;

    // [strand]. A component is named by its first strand, and its strands are chained.
    private readonly int[] componentOf = new int[descent.SlotCount];
    private readonly int[] nextStrand = new int[descent.SlotCount];
    private readonly int[] sizes = new int[descent.SlotCount];

    // [2 × strand + way], and [2 × component + way]. A way that is ruled out has weight 0.
    private readonly int[] alleles = new int[2 * descent.SlotCount];
    private readonly double[] weights = new double[2 * descent.SlotCount];

    // The search's state. [component]: its way; [strand]: what an untyped one copies or was given.
    private readonly int[] wayOf = new int[descent.SlotCount];
    private readonly int[] copies = new int[descent.SlotCount];
    private readonly int[] given = new int[descent.SlotCount];
    private readonly Fork[] forks = new Fork[descent.SlotCount];
    private readonly int[] bits = new int[descent.SlotCount];
    private double[] table = [];
    private double[] frequencies = [];
    private int forkCount;
    private double mismatch;

    /// <summary>How many people were left out, since their genotypes fit no assignment.</summary>
    public int Conflicts { get; private set; }

    /// <summary>The log to base 2 of the factor that <see cref="Fill"/> leaves out.</summary>
    public double Exponent { get; private set; }

    /// <summary>Joins the strands by the genotypes. The forks play no part yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Marker marker, ReadOnlySpan<uint> genotypes)
    {
        frequencies = marker.Frequencies;
        int strands = graph.StrandCount;
        componentOf.AsSpan(0, strands).Fill(None);
        Conflicts = 0;
        int[] people = graph.Observed;
        for (int i = 0; i < genotypes.Length; i++)
        {
            uint code = genotypes[i];
            if (code == GenotypeCode.Missing)
            {
                continue;
            }

            (int first, int second) = (
                graph.StrandIn[2 * people[i]],
                graph.StrandIn[2 * people[i] + 1]
            );
            bool fits = Join(first, second, GenotypeCode.First(code), GenotypeCode.Second(code));
            Conflicts += fits ? 0 : 1;
        }

        double product = 1;
        Exponent = 0;
        for (int strand = 0; strand < strands; strand++)
        {
            (wayOf[strand], copies[strand], given[strand]) = (None, strand, 0);
            if (componentOf[strand] != strand)
            {
                continue;
            }

            double total = weights[2 * strand] + weights[2 * strand + 1];
            weights[2 * strand] /= total;
            weights[2 * strand + 1] /= total;
            product *= total;
            if (product < 1e-100)
            {
                (Exponent, product) = (Exponent + Math.Log2(product), 1);
            }
        }

        Exponent += Math.Log2(product);
    }

    /// <summary>The likelihood of each choice of the free picks.</summary>
    /// <param name="mismatchWeight">Of a strand that lacks the allele of the one it copies.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<int> free, double mismatchWeight, Span<float> likelihoods)
    {
        mismatch = mismatchWeight;
        graph.Forks.CopyTo(forks);
        forkCount = graph.Forks.Length;
        int deciding = 0;
        for (int i = 0; i < forkCount; i++)
        {
            deciding |= bits[i] = 1 << free.IndexOf(forks[i].Slot);
        }

        if (table.Length < likelihoods.Length)
        {
            table = new double[likelihoods.Length];
        }

        table.AsSpan(0, likelihoods.Length).Clear();
        Search(0, 0, 1, mismatch > 0 ? MostMismatches : 0);
        for (int state = 0; state < likelihoods.Length; state++)
        {
            likelihoods[state] = (float)table[state & deciding];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Join(int first, int second, int one, int other)
    {
        if (componentOf[first] == None)
        {
            (first, second) = (second, first);
        }

        if (first == second && one != other)
        {
            return false;
        }

        if (componentOf[first] == None)
        {
            (componentOf[first], nextStrand[first], sizes[first]) = (first, None, 1);
            (alleles[2 * first], alleles[2 * first + 1]) = (one, other);
            weights[2 * first] = Frequency(first, one);
            weights[2 * first + 1] = one == other ? 0 : Frequency(first, other);
        }

        if (componentOf[second] != None && sizes[componentOf[second]] > sizes[componentOf[first]])
        {
            (first, second) = (second, first);
        }

        // [way]: the allele that the second strand then needs, or 0 where the first has neither.
        int own = componentOf[first];
        int Needed(int way) =>
            weights[2 * own + way] == 0 ? 0
            : alleles[2 * first + way] == one ? other
            : alleles[2 * first + way] == other ? one
            : 0;

        (int needed0, int needed1) = (Needed(0), Needed(1));
        int theirs = componentOf[second];
        if (theirs == None)
        {
            if (!Scale(own, Frequency(second, needed0), Frequency(second, needed1)))
            {
                return false;
            }

            (alleles[2 * second], alleles[2 * second + 1]) = (needed0, needed1);
            Append(own, second);
            return true;
        }

        return theirs == own
            ? Scale(own, Matches(2 * second, needed0), Matches(2 * second + 1, needed1))
            : Merge(own, theirs, WayWith(second, needed0), WayWith(second, needed1));
    }

    private double Matches(int place, int needed) =>
        needed != 0 && alleles[place] == needed ? 1 : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Frequency(int strand, int allele) =>
        allele == 0 ? 0
        : graph.IsFounding[strand] ? frequencies[allele - 1]
        : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int WayWith(int strand, int allele)
    {
        for (int way = 0; way < 2; way++)
        {
            if (weights[2 * componentOf[strand] + way] > 0 && alleles[2 * strand + way] == allele)
            {
                return way;
            }
        }

        return None;
    }

    /// <summary>Multiplies a component's weights, unless that would rule out both ways.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Scale(int component, double first, double second)
    {
        first *= weights[2 * component];
        second *= weights[2 * component + 1];
        if (first + second == 0)
        {
            return false;
        }

        (weights[2 * component], weights[2 * component + 1]) = (first, second);
        return true;
    }

    /// <summary>Absorbs a component, given which of its ways goes with each of our own.</summary>
    private bool Merge(int own, int theirs, int with0, int with1)
    {
        double Weight(int way) => way == None ? 0 : weights[2 * theirs + way];
        if (!Scale(own, Weight(with0), Weight(with1)))
        {
            return false;
        }

        for (int strand = theirs, next; strand != None; strand = next)
        {
            next = nextStrand[strand];
            (alleles[2 * strand], alleles[2 * strand + 1]) = (
                alleles[2 * strand + Math.Max(0, with0)],
                alleles[2 * strand + Math.Max(0, with1)]
            );
            Append(own, strand);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int component, int strand)
    {
        componentOf[strand] = component;
        (nextStrand[strand], nextStrand[component]) = (nextStrand[component], strand);
        sizes[component]++;
    }

    /// <summary>Tries both picks of each fork, and each way of a component when it is met.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(int depth, int state, double weight, int mismatches)
    {
        if (depth == forkCount)
        {
            table[state] += weight;
            return;
        }

        Fork fork = forks[depth];
        (int first, int second) = (copies[fork.First], copies[fork.Second]);
        if (componentOf[fork.Strand] == None)
        {
            copies[fork.Strand] = first;
            Search(depth + 1, state, weight, mismatches);
            copies[fork.Strand] = second;
            Search(depth + 1, state | bits[depth], weight, mismatches);
        }
        else
        {
            Copy(fork.Strand, first, depth, state, weight, mismatches);
            Copy(fork.Strand, second, depth, state | bits[depth], weight, mismatches);
        }
    }

    /// <summary>Requires a typed strand to have the allele of its source, and searches on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(int strand, int source, int depth, int state, double weight, int mismatches)
    {
        int own = componentOf[strand];
        int theirs = componentOf[source];
        int undecided = wayOf[own] == None ? own : theirs;
        if (undecided != None && wayOf[undecided] == None)
        {
            for (int way = 0; way < 2; way++)
            {
                double share = weights[2 * undecided + way];
                if (share > 0)
                {
                    wayOf[undecided] = way;
                    Copy(strand, source, depth, state, weight * share, mismatches);
                }
            }

            wayOf[undecided] = None;
            return;
        }

        int allele = alleles[2 * strand + wayOf[own]];
        int found = theirs == None ? given[source] : alleles[2 * source + wayOf[theirs]];
        if (found == 0)
        {
            given[source] = allele;
            Search(depth + 1, state, weight * frequencies[allele - 1], mismatches);
            given[source] = 0;
        }
        else if (found == allele)
        {
            Search(depth + 1, state, weight, mismatches);
        }
        else if (mismatches > 0)
        {
            Search(depth + 1, state, weight * mismatch * frequencies[allele - 1], mismatches - 1);
        }
    }
}
