using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Pedigrees;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace LinkageSig.Scans.TwoPoint;

/// <summary>
/// The likelihood of one family's affection statuses and one marker. Threads may share it.
/// </summary>
/// <remarks>
/// Each gamete is a variable, whose value is a marker allele with a disease allele. There is one
/// table for each gamete, its chance given the parent's two, and then one for each person, the
/// chance of what is seen of them. Their product is summed over all values.
/// </remarks>
internal sealed class TwoLocusPeeling
{
    private readonly Family family;
    private readonly int[] people;
    private readonly double[][] chances;
    private readonly double diseaseFrequency;
    private readonly Gametes gametes;
    private readonly EliminationPlan plan;

    // [gamete]: 0 and 1 for the normal and the disease allele, less any that a status rules out.
    private readonly int[][] diseaseAlleles;

    /// <param name="chances">[person][copies]: the chance of their status.</param>
    /// <param name="alleleCount">About the most that a marker has.</param>
    public TwoLocusPeeling(
        Family family,
        ChromosomeKind kind,
        double[][] chances,
        double diseaseFrequency,
        int alleleCount,
        Work work
    )
    {
        bool IsSeen(int person) => family.IsTyped(person) || chances[person].Distinct().Count() > 1;

        (this.family, this.diseaseFrequency) = (family, diseaseFrequency);
        people = family.Pedigree.WithAncestors(Enumerable.Range(0, chances.Length).Where(IsSeen));
        this.chances = Array.ConvertAll(people, person => chances[person]);
        gametes = new Gametes(new Descent(family.Pedigree.Subset(people), kind));
        diseaseAlleles = PossibleDiseaseAlleles();
        plan = EliminationPlan.Find([.. Scopes()], ExpectedSizes(alleleCount), work);
    }

    public bool AreStatusesPossible(Work work)
    {
        Marker blank = new("", 0, 0, ["1"], [1]);
        return double.IsFinite(LogLikelihood(blank, new uint[people.Length], Lanes.Zero, work)[0]);
    }

    /// <summary>At eight recombination fractions. It is −∞ where the data are impossible.</summary>
    /// <param name="place">The marker's number in the study.</param>
    public Lanes LogLikelihood(Marker marker, int place, Lanes thetas, Work work)
    {
        uint[] genotypes = Array.ConvertAll(people, person => family.Genotypes[place, person]);
        return LogLikelihood(marker, genotypes, thetas, work);
    }

    private Lanes LogLikelihood(Marker marker, uint[] genotypes, Lanes thetas, Work work)
    {
        int[][] alleles = GameteAlleles.Of(gametes, genotypes, marker.Frequencies.Length);
        int[] sizes = [.. alleles.Select((own, g) => own.Length * diseaseAlleles[g].Length)];
        if (sizes.Contains(0))
        {
            return Vector512.Create(double.NegativeInfinity);
        }

        Elimination sum = new(plan, sizes);
        if (!sum.Fits)
        {
            throw TooEntangled(marker);
        }

        for (int gamete = 0; gamete < gametes.Count; gamete++)
        {
            if (gametes.Sources[gamete] is null)
            {
                FillFounder(sum.NewTable(gamete), gamete, alleles[gamete], marker.Frequencies);
            }
            else
            {
                FillMeiosis(sum.NewTable(gamete), gamete, alleles, thetas);
            }
        }

        for (int person = 0; person < people.Length; person++)
        {
            FillPerson(sum.NewTable(gametes.Count + person), person, genotypes[person], alleles);
        }

        return sum.LogSum(work);
    }

    private IEnumerable<int[]> Scopes()
    {
        for (int gamete = 0; gamete < gametes.Count; gamete++)
        {
            yield return gametes.Sources[gamete] is (int first, int second)
                ? [gamete, first, second]
                : [gamete];
        }

        for (int person = 0; person < people.Length; person++)
        {
            (int first, int second) = gametes.Of(person);
            yield return first == second ? [first] : [first, second];
        }
    }

    private int[] ExpectedSizes(int alleleCount)
    {
        int[] alleles = [.. Enumerable.Repeat(Math.Max(2, alleleCount), gametes.Count)];
        for (int person = 0; person < people.Length; person++)
        {
            if (family.IsTyped(people[person]))
            {
                (int first, int second) = gametes.Of(person);
                alleles[first] = alleles[second] = 2;
            }
        }

        return [.. alleles.Select((count, g) => count * Math.Max(1, diseaseAlleles[g].Length))];
    }

    private int[][] PossibleDiseaseAlleles()
    {
        int[][] possible = [.. Enumerable.Repeat<int[]>([0, 1], gametes.Count)];
        for (int person = 0; person < people.Length; person++)
        {
            double[] chance = chances[person];
            int[] Allowed(int gamete) =>
                [.. possible[gamete].Where(allele => chance[allele] + chance[allele + 1] > 0)];

            (int first, int second) = gametes.Of(person);
            (possible[first], possible[second]) = (Allowed(first), Allowed(second));
        }

        return possible;
    }

    // A gamete's values run through its disease alleles for each of its marker alleles in turn.
    private void FillFounder(Span<Lanes> table, int gamete, int[] alleles, double[] frequencies)
    {
        double Named(int allele) => allele == GameteAlleles.Other ? 0 : frequencies[allele - 1];

        int at = 0;
        foreach (int allele in alleles)
        {
            double frequency =
                allele == GameteAlleles.Other ? Math.Max(0, 1 - alleles.Sum(Named)) : Named(allele);
            foreach (int disease in diseaseAlleles[gamete])
            {
                double prior = disease == 1 ? diseaseFrequency : 1 - diseaseFrequency;
                table[at++] = Vector512.Create(frequency * prior);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillMeiosis(Span<Lanes> table, int gamete, int[][] alleles, Lanes thetas)
    {
        (int first, int second) = gametes.Sources[gamete]!.Value;
        (int Marker, int Disease)[] fromFirst = Passed(first, gamete, alleles);
        (int Marker, int Disease)[] fromSecond = Passed(second, gamete, alleles);
        Lanes recombined = thetas / 2;
        Lanes intact = (Lanes.One - thetas) / 2;
        int size = alleles[gamete].Length * diseaseAlleles[gamete].Length;
        foreach ((int Marker, int Disease) b in fromSecond)
        {
            foreach ((int Marker, int Disease) a in fromFirst)
            {
                Add(table, a.Marker, a.Disease, intact);
                Add(table, b.Marker, b.Disease, intact);
                Add(table, a.Marker, b.Disease, recombined);
                Add(table, b.Marker, a.Disease, recombined);
                table = table[size..];
            }
        }

        static void Add(Span<Lanes> row, int marker, int disease, Lanes chance)
        {
            if (marker >= 0 && disease >= 0)
            {
                row[marker + disease] += chance;
            }
        }
    }

    /// <summary>
    /// [the parent's value]: what each of its two alleles adds to the child's value, or a negative
    /// number for one that the child cannot have.
    /// </summary>
    private (int Marker, int Disease)[] Passed(int parent, int child, int[][] alleles)
    {
        var passed = new (int, int)[alleles[parent].Length * diseaseAlleles[parent].Length];
        int other = Array.IndexOf(alleles[child], GameteAlleles.Other);
        int at = 0;
        foreach (int allele in alleles[parent])
        {
            int named = Array.IndexOf(alleles[child], allele);
            int marker = (named >= 0 ? named : other) * diseaseAlleles[child].Length;
            foreach (int disease in diseaseAlleles[parent])
            {
                passed[at++] = (marker, Array.IndexOf(diseaseAlleles[child], disease));
            }
        }

        return passed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillPerson(Span<Lanes> table, int person, uint genotype, int[][] alleles)
    {
        (int first, int second) = gametes.Of(person);
        int size = alleles[first].Length * diseaseAlleles[first].Length;
        for (int at = 0; at < table.Length; at++)
        {
            (int a, int x) = Value(first, at % size);
            (int b, int y) = first == second ? (a, x) : Value(second, at / size);
            bool matches =
                genotype == GenotypeCode.Missing
                || genotype == GenotypeCode.Of(a, b)
                || genotype == GenotypeCode.Of(b, a);
            table[at] = Vector512.Create(matches ? chances[person][x + y] : 0);
        }

        (int Marker, int Disease) Value(int gamete, int value)
        {
            (int marker, int disease) = Math.DivRem(value, diseaseAlleles[gamete].Length);
            return (alleles[gamete][marker], diseaseAlleles[gamete][disease]);
        }
    }

    private LinkageException TooEntangled(Marker marker) =>
        new(
            "TooManyLoops",
            $"Family {family.Id} has too many loops among untyped people to be peeled"
                + (marker.Name.Length > 0 ? $" at marker {marker.Name}" : "")
                + ". Use Invoke-LinkageScan, or cut the family first with Split-LinkageStudy."
        );
}
