using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LinkageSig.Numerics;
using Lane = System.Runtime.Intrinsics.Vector256<double>;

namespace LinkageSig.Scans.Quantitative;

/// <summary>Which information about the variances to compute. With P = Ω⁻¹ and ω = Pr:</summary>
internal enum Curvature
{
    /// <summary>½ tr(PKPK′), which takes a matrix product for each term.</summary>
    Expected,

    /// <summary>
    /// ½ ω′KPK′ω, the mean of that and the observed information. It takes none, and steers a fit as
    /// well. t residuals get the expected one.
    /// </summary>
    Average,
}

/// <summary>
/// The log likelihood of a batch of families, and its derivatives, with the space to work them out.
/// </summary>
/// <param name="capacity">The size of the largest batch.</param>
internal sealed class BatchDerivatives(
    VarianceModel model,
    int locusTerms,
    int capacity,
    CancellationToken cancellation
)
{
    private readonly int count = model.NullCount + locusTerms;
    private readonly int columns = model.Tail;
    private readonly int firstVariance = model.FirstVariance;
    private readonly Lane[] precision = new Lane[capacity * capacity];
    private readonly Lane[] residuals = new Lane[capacity];
    private readonly Lane[] omega = new Lane[capacity];
    private readonly Lane[] column = new Lane[capacity];

    // [term]: tr PK, and [term × size + person]: Kω.
    private readonly Lane[] traces = new Lane[model.Terms.Length + locusTerms];
    private readonly Lane[] images = new Lane[(model.Terms.Length + locusTerms) * capacity];

    // [term][cell]: PK, once the expected information has been asked for.
    private readonly Lane[][] products = new Lane[model.Terms.Length + locusTerms][];

    // [people], at the present ν.
    private readonly StudentTerms?[] studentTerms = new StudentTerms?[
        model.IsStudent ? capacity + 1 : 0
    ];
    private double[] parameters = [];
    private Curvature curvature;

    public void Use(double[] point, Curvature wanted)
    {
        parameters = point;
        curvature = wanted;
        Array.Clear(studentTerms);
    }

    /// <summary>
    /// Writes each lane's gradient, adds to the lower triangle of its information, and returns its
    /// log likelihood.
    /// </summary>
    /// <remarks>A normal likelihood lacks its constant.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lane Add(TraitBatch batch, Lane[][] terms, Span<Lane> gradient, Lane[] information)
    {
        int n = batch.Size;
        FillCovariance(batch, terms);
        Lane logDeterminant = DoubleLanes.Invert(precision, column.AsSpan(0, n), cancellation);
        Lane distance = Distance(batch);
        for (int term = 0; term < terms.Length; term++)
        {
            traces[term] = DoubleLanes.Dot(terms[term], precision);
            DoubleLanes.Times(terms[term], omega, images.AsSpan(term * n, n));
        }

        if (firstVariance > columns)
        {
            return AddStudent(batch, terms, logDeterminant, distance, gradient, information);
        }

        WriteGradient(batch, Lane.One, gradient);
        AddQuadraticForms(batch.Design, n, 0..columns, Lane.One, information);
        if (curvature == Curvature.Average)
        {
            AddQuadraticForms(images, n, firstVariance..count, Vector256.Create(0.5), information);
        }
        else
        {
            AddExpected(terms, n, Lane.One, Lane.Zero, information);
        }

        return (logDeterminant + distance) * -0.5;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillCovariance(TraitBatch batch, Lane[][] terms)
    {
        int n = batch.Size;
        Span<Lane> covariance = precision.AsSpan(0, n * n);
        ReadOnlySpan<Lane> residual = terms[0].AsSpan(0, covariance.Length);
        ReadOnlySpan<Lane> polygenic = terms[1].AsSpan(0, covariance.Length);
        Lane first = Vector256.Create(parameters[firstVariance]);
        Lane second = Vector256.Create(parameters[firstVariance + 1]);
        for (int i = 0; i < covariance.Length; i++)
        {
            covariance[i] = Vector256.MultiplyAddEstimate(
                first,
                residual[i],
                second * polygenic[i]
            );
        }

        for (int term = 2; term < terms.Length; term++)
        {
            Lane variance = Vector256.Create(parameters[firstVariance + term]);
            ReadOnlySpan<Lane> matrix = terms[term].AsSpan(0, covariance.Length);
            for (int i = 0; i < covariance.Length; i++)
            {
                covariance[i] = Vector256.MultiplyAddEstimate(variance, matrix[i], covariance[i]);
            }
        }

        for (int i = 0; i < n; i++)
        {
            covariance[i * n + i] += batch.Padding[i];
        }
    }

    /// <summary>r′Pr, leaving ω.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lane Distance(TraitBatch batch)
    {
        int n = batch.Size;
        for (int i = 0; i < n; i++)
        {
            Lane residual = batch.Values[i];
            for (int c = 0; c < columns; c++)
            {
                residual -= batch.Design[c * n + i] * parameters[c];
            }

            residuals[i] = residual;
        }

        DoubleLanes.Times(precision, residuals, omega.AsSpan(0, n));
        return DoubleLanes.Dot(residuals.AsSpan(0, n), omega);
    }

    /// <summary>w X′ω and ½(w ω′Kω − tr PK), where w is 1 for normal residuals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteGradient(TraitBatch batch, Lane weight, Span<Lane> gradient)
    {
        int n = batch.Size;
        for (int c = 0; c < columns; c++)
        {
            gradient[c] = weight * DoubleLanes.Dot(batch.Design.AsSpan(c * n, n), omega);
        }

        for (int term = 0; term < traces.Length; term++)
        {
            gradient[firstVariance + term] =
                (weight * DoubleLanes.Dot(images.AsSpan(term * n, n), omega) - traces[term]) * 0.5;
        }
    }

    /// <summary>
    /// Adds a multiple of u′Pv for every two vectors, which belong to one block of the parameters.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddQuadraticForms(
        Lane[] vectors,
        int n,
        Range block,
        Lane multiple,
        Lane[] information
    )
    {
        (int first, int length) = block.GetOffsetAndLength(count);
        Span<Lane> weighted = column.AsSpan(0, n);
        for (int a = 0; a < length; a++)
        {
            DoubleLanes.Times(precision, vectors.AsSpan(a * n), weighted);
            for (int b = 0; b <= a; b++)
            {
                information[(first + a) * count + first + b] +=
                    multiple * DoubleLanes.Dot(weighted, vectors.AsSpan(b * n));
            }
        }
    }

    /// <summary>
    /// ½(e tr PKPK′ − c tr PK tr PK′), where e is 1 and c is 0 for normal residuals.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddExpected(
        Lane[][] terms,
        int n,
        Lane efficiency,
        Lane coupling,
        Lane[] information
    )
    {
        for (int a = 0; a < terms.Length; a++)
        {
            DoubleLanes.Multiply(
                precision,
                terms[a],
                n,
                products[a] ??= new Lane[precision.Length],
                cancellation
            );
            for (int b = 0; b <= a; b++)
            {
                information[(firstVariance + a) * count + firstVariance + b] +=
                    (
                        efficiency * DoubleLanes.TraceOfProduct(products[a], products[b], n)
                        - coupling * traces[a] * traces[b]
                    ) * 0.5;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Lane AddStudent(
        TraitBatch batch,
        Lane[][] terms,
        Lane logDeterminant,
        Lane distance,
        Span<Lane> gradient,
        Lane[] information
    )
    {
        int tail = columns;
        double nu = 1 / parameters[tail];
        double square = nu * nu;
        int[] sizes = batch.Counts;
        StudentTerms a = StudentOf(sizes[0]);
        StudentTerms b = StudentOf(sizes[1]);
        StudentTerms c = StudentOf(sizes[2]);
        StudentTerms d = StudentOf(sizes[3]);
        Lane total = Vector256.Create(nu + sizes[0], nu + sizes[1], nu + sizes[2], nu + sizes[3]);
        Lane weight = total / (Vector256.Create(nu) + distance);
        Lane coupling = Lane.One / (total + Vector256.Create(2.0));
        Lane logarithm = Vector256.Log(Lane.One + distance / nu);

        WriteGradient(batch, weight, gradient);
        gradient[tail] =
            -square
            * (
                Vector256.Create(a.Slope, b.Slope, c.Slope, d.Slope)
                + (weight * distance / nu - logarithm) * 0.5
            );
        AddQuadraticForms(batch.Design, batch.Size, 0..columns, total * coupling, information);
        AddExpected(terms, batch.Size, total * coupling, coupling, information);
        information[tail * count + tail] +=
            square
            * square
            * Vector256.Create(a.Information, b.Information, c.Information, d.Information);
        for (int term = 0; term < terms.Length; term++)
        {
            information[(firstVariance + term) * count + tail] +=
                square * coupling / total * traces[term];
        }

        return Vector256.Create(a.Constant, b.Constant, c.Constant, d.Constant)
            - (logDeterminant + total * logarithm) * 0.5;
    }

    private StudentTerms StudentOf(int people) =>
        studentTerms[people] ??= StudentTerms.Of(1 / parameters[columns], people);
}
