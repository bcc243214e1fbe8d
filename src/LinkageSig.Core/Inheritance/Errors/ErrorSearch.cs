using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Inheritance.Exact;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Errors;

/// <summary>A marker at which a family is likelier to have an error than not.</summary>
/// <param name="Odds">Of an error, at the rate that the search assumed.</param>
/// <param name="People">
/// Places in the family, each with their share of the blame, largest first. Empty for a Mendelian
/// error.
/// </param>
internal sealed record Suspect(
    int Family,
    int Marker,
    double Odds,
    (int Person, double Share)[] People
);

/// <summary>
/// Weighs each marker of one piece and chromosome against the inheritance that the others show.
/// </summary>
internal sealed unsafe class ErrorSearch(Study study, CheckedPiece piece, CallChances chances)
{
    // Markers within so many cM are weighed against one distribution.
    private const double SamePlace = 0.05;
    private const double MostOdds = 1e12;

    private readonly XorTransform<Recombine> transition = Transition.Flips<Recombine>(
        chances.Space,
        0,
        chances.Length
    );
    private readonly uint[] codes = new uint[piece.Pedigree.Count];
    private readonly int length = chances.Length;
    private ChromosomeModel model = ChromosomeModel.Autosome;

    public List<Suspect> Suspects { get; } = [];

    /// <summary>How many genotypes were weighed.</summary>
    public long Genotypes { get; private set; }

    /// <param name="anchors">The ascending markers from which inheritance is inferred.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Along(Chromosome chromosome, int[] anchors, Work work)
    {
        model = study.ModelOf(chromosome.Number);
        float[] backward = Backward(anchors, work);
        float[] forward = [.. backward.AsSpan(anchors.Length * length)];
        var context = new float[length];
        var ahead = new float[length];
        double behind = chromosome.Start;
        double contextAt = double.NegativeInfinity;
        int next = 0;
        for (int k = 0; k < chromosome.MarkerCount; k++)
        {
            work.ThrowIfCancelled();
            int index = chromosome.FirstMarker + k;
            double position = study.Markers[index].Position;
            bool isAnchor = next < anchors.Length && anchors[next] == index;
            next += isAnchor ? 1 : 0;
            bool canShowError = Read(index);
            if (!isAnchor && !canShowError)
            {
                continue;
            }

            if (isAnchor || position > contextAt + SamePlace)
            {
                Move(forward, behind, position);
                behind = contextAt = position;
                backward.AsSpan(next * length, length).CopyTo(ahead);
                Move(ahead, position, PositionOf(anchors, next, position));
                TensorPrimitives.Multiply(forward, ahead, context);
            }

            Chances here = chances.Of(study.Markers[index], codes);
            if (canShowError)
            {
                Weigh(index, here, context);
            }

            if (isAnchor)
            {
                Observe(forward, here);
                TensorPrimitives.Multiply(forward, ahead, context);
            }
        }
    }

    /// <summary>[anchor × length + vector]: the evidence from it on. One more row has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] Backward(int[] anchors, Work work)
    {
        var rows = new float[(anchors.Length + 1) * length];
        rows.AsSpan(anchors.Length * length, chances.Space.Count).Fill(1);
        for (int i = anchors.Length - 1; i >= 0; i--)
        {
            work.ThrowIfCancelled();
            Marker marker = study.Markers[anchors[i]];
            Span<float> row = rows.AsSpan(i * length, length);
            rows.AsSpan((i + 1) * length, length).CopyTo(row);
            Move(row, marker.Position, PositionOf(anchors, i + 1, marker.Position));
            Read(anchors[i]);
            Observe(row, chances.Of(marker, codes));
        }

        return rows;
    }

    private double PositionOf(int[] anchors, int i, double pastTheEnd) =>
        i < anchors.Length ? study.Markers[anchors[i]].Position : pastTheEnd;

    /// <returns>False when all have one homozygote, which any inheritance explains.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Read(int marker)
    {
        bool isSnp = study.Markers[marker].Frequencies.Length <= 2;
        uint seen = 0;
        for (int i = 0; i < codes.Length; i++)
        {
            TypedPerson? person = piece.Typed[i];
            codes[i] = (isSnp ? person?.SnpGenotype(marker) : person?.Genotype(marker)) ?? 0;
            seen |= codes[i];
        }

        return seen != 0 && seen != SnpErrors.CodeOf(1) && (!isSnp || seen != SnpErrors.CodeOf(3));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(int marker, Chances here, float[] context)
    {
        Genotypes += codes.Length - codes.AsSpan().Count(GenotypeCode.Missing);
        double all = TensorPrimitives.Dot<float>(context, here.WithErrors);
        double sound = TensorPrimitives.Dot<float>(context, here.WithoutError);
        if (all > 2 * sound)
        {
            Suspects.Add(Accuse(marker, Math.Min(MostOdds, all / sound - 1), context));
        }
    }

    private Suspect Accuse(int marker, double odds, float[] context)
    {
        int[] typed = [.. Enumerable.Range(0, codes.Length).Where(i => codes[i] != 0)];
        Genotypes usable = study.Families[piece.Family].Genotypes;
        if (typed.Any(i => usable[marker, piece.Typed[i]!.Index] == GenotypeCode.Missing))
        {
            return new Suspect(piece.Family, marker, odds, []);
        }

        double[] blame = chances.Blame(study.Markers[marker], codes, context);
        double total = blame.Sum() + double.Epsilon;
        IEnumerable<(int, double)> people = typed
            .OrderByDescending(i => blame[i])
            .Select(i => (piece.Typed[i]!.Index, blame[i] / total));
        return new Suspect(piece.Family, marker, odds, [.. people.Take(3)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Observe(Span<float> distribution, Chances here)
    {
        Span<float> vectors = distribution[..chances.Space.Count];
        TensorPrimitives.Multiply(distribution, here.WithErrors, distribution);
        TensorPrimitives.Divide(vectors, TensorPrimitives.Sum(vectors), vectors);
        TensorPrimitives.Add(vectors, 1e-9f / vectors.Length, vectors);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(Span<float> distribution, double from, double to)
    {
        fixed (float* start = distribution)
        {
            StepRates rates = new(StepRates.Between(model, from, to));
            transition.Apply((Vector256<float>*)start, rates);
        }
    }
}
