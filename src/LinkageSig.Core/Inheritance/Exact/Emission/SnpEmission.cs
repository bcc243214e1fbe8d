using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LinkageSig.Pedigrees;
using Floats = System.Runtime.Intrinsics.Vector256<float>;
using Integers = System.Runtime.Intrinsics.Vector256<int>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// P(calls | inheritance vector) at a SNP with errors, or a cluster: for one family, or for eight
/// in the lanes. One thread uses it at a time.
/// </summary>
internal sealed unsafe class SnpEmission(InheritanceSpace space)
{
    private const int MostPeopleForClusters = 64;

    private readonly int people = space.Pedigree.Count;
    private readonly SnpPlan?[] snpPlanByLanes = new SnpPlan?[Floats.Count + 1];
    private readonly Dictionary<(int Alleles, ulong Typed), SnpPlan> clusterPlans = [];

    // [the right call], with the chance of each call in its lane.
    private readonly Floats[] misreading = new Floats[4];
    private SnpErrors? errors;
    private Floats[] pinned = [];
    private Floats* memory;

    public static bool Serves(ILocus locus) =>
        locus is SnpCluster or ErrorProneMarker { IsSnp: true };

    /// <param name="observed">[person in this shape], with a code in each lane.</param>
    /// <param name="lanes">With 1, all lanes hold one family's code.</param>
    /// <param name="emission">[vector × lanes + lane], and at least one register long.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ILocus locus, ReadOnlySpan<Integers> observed, int lanes, Floats* emission)
    {
        if (locus is SnpCluster cluster)
        {
            FillCluster(cluster, observed, lanes, emission);
            return;
        }

        var snp = (ErrorProneMarker)locus;
        SnpPlan plan = snpPlanByLanes[lanes] ??= SnpPlan.AllAtOnce(space, lanes);
        Prepare(plan, snp.Frequencies, snp.Errors);
        Floats* chances = memory + SnpPlan.ChancesOf(0, 2);
        for (int person = 0; person < people; person++, chances += 4)
        {
            Integers code = observed[person];
            Integers sum = (code & Vector256.Create(0xFFFF)) + (code >>> 16);
            Integers call = Vector256.Max(sum - Integers.One, Integers.Zero);
            chances[0] = Vector256.ShuffleNative(misreading[1], call);
            chances[1] = chances[2] = Vector256.ShuffleNative(misreading[2], call);
            chances[3] = Vector256.ShuffleNative(misreading[3], call);
        }

        Contraction[] steps = plan.Steps;
        for (int step = 0; step < steps.Length; step++)
        {
            steps[step].Run(memory, step == steps.Length - 1 ? emission : memory);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillCluster(
        SnpCluster cluster,
        ReadOnlySpan<Integers> observed,
        int lanes,
        Floats* emission
    )
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(people, MostPeopleForClusters);
        ulong typed = 0;
        for (int person = 0; person < people; person++)
        {
            typed |= (observed[person] == Integers.Zero ? 0 : 1UL) << person;
        }

        int alleles = cluster.Haplotypes.Length;
        SnpPlan plan = CollectionsMarshal.GetValueRefOrAddDefault(
            clusterPlans,
            (alleles, typed),
            out _
        ) ??= SnpPlan.OneByOne(space, alleles, typed);
        Prepare(plan, cluster.Frequencies, cluster.Errors);
        for (int person = 0; person < people; person++)
        {
            if ((typed >> person & 1) != 0)
            {
                WriteChances(
                    cluster,
                    observed[person],
                    memory + SnpPlan.ChancesOf(person, alleles)
                );
            }
        }

        foreach (Contraction step in plan.Steps)
        {
            step.Run(memory, memory);
        }

        int[] answers = plan.Answers!;
        for (int vector = 0; vector < answers.Length; vector++)
        {
            if (lanes == 1)
            {
                ((float*)emission)[vector] = memory[answers[vector]].ToScalar();
            }
            else
            {
                emission[vector] = memory[answers[vector]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteChances(SnpCluster cluster, Integers calls, Floats* chances)
    {
        Floats* byTruth = stackalloc Floats[4 * SnpCluster.MostSnps];
        for (int snp = 0; snp < cluster.SnpCount; snp++)
        {
            Integers call = calls >>> 2 * snp & Vector256.Create(3);
            for (int truth = 1; truth <= 3; truth++)
            {
                byTruth[4 * snp + truth] = Vector256.ShuffleNative(misreading[truth], call);
            }
        }

        int[] haplotypes = cluster.Haplotypes;
        for (int a = 0; a < haplotypes.Length; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                Floats product = Floats.One;
                for (int snp = 0; snp < cluster.SnpCount; snp++)
                {
                    product *= byTruth[
                        4 * snp + SnpCluster.TrueCall(haplotypes[a], haplotypes[b], snp)
                    ];
                }

                chances[a * haplotypes.Length + b] = chances[b * haplotypes.Length + a] = product;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prepare(SnpPlan plan, double[] frequencies, SnpErrors own)
    {
        if (!ReferenceEquals(own, errors))
        {
            Tabulate(own);
        }

        if (pinned.Length <= plan.Registers)
        {
            Allocate(plan.Registers);
        }

        for (int allele = 0; allele < frequencies.Length; allele++)
        {
            memory[SnpPlan.Frequencies + allele] = Vector256.Create((float)frequencies[allele]);
        }
    }

    private void Tabulate(SnpErrors own)
    {
        errors = own;
        Span<float> chances = MemoryMarshal.Cast<Floats, float>(misreading.AsSpan());
        for (int truth = 1; truth <= 3; truth++)
        {
            for (int call = 0; call <= 3; call++)
            {
                chances[truth * Floats.Count + call] = (float)own.Chance(call, truth);
            }
        }
    }

    private void Allocate(int registers)
    {
        // The spare register leaves room to align the others.
        pinned = GC.AllocateUninitializedArray<Floats>(registers + 1, pinned: true);
        nint address = (nint)Unsafe.AsPointer(ref pinned[0]);
        memory = (Floats*)((address + sizeof(Floats) - 1) & -sizeof(Floats));
        memory[SnpPlan.Ones] = Floats.One;
        var values = (float*)(memory + SnpPlan.Meioses);
        for (int table = 0; table < 2 + SnpPlan.LaneBits; table++)
        {
            for (int entry = 0; entry < SnpPlan.MeiosisSize; entry++)
            {
                for (int lane = 0; lane < Floats.Count; lane++)
                {
                    int pick = table < 2 ? table : lane >> table - 2 & 1;
                    *values++ = (entry & 1) == (entry >> 1 + pick & 1) ? 1 : 0;
                }
            }
        }
    }
}
