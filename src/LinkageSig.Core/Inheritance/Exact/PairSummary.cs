namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Pairwise IBD for one group of families. A pair's sharing depends on few bits, so it has few
/// Walsh terms, and one transform serves all pairs.
/// </summary>
internal sealed class PairSummary : IPosteriorSummary
{
    private readonly InheritanceSpace space;
    private readonly Dictionary<(int, int), WalshPolynomial> identities = [];
    private readonly WalshTerm[][] polynomials;

    public PairSummary(ShapeGroup group, IbdDetail detail, Work work)
    {
        space = ExactProvider.SpaceOf(group);
        int[] people = group.Labelled;
        List<WalshPolynomial> sharing = [],
            both = [],
            none = [],
            products = [];
        foreach (
            (int first, int second) in people.SelectMany(
                (second, k) => people.Take(k + 1).Select(first => (first, second))
            )
        )
        {
            work.ThrowIfCancelled();
            WalshPolynomial pp = Identity(2 * first, 2 * second),
                pm = Identity(2 * first, 2 * second + 1);
            WalshPolynomial mp = Identity(2 * first + 1, 2 * second),
                mm = Identity(2 * first + 1, 2 * second + 1);
            WalshPolynomial proportion = WalshPolynomial.Term(0, 0.5) * (pp + pm + mp + mm),
                one = WalshPolynomial.One;
            if (proportion.IsConstant)
            {
                continue;
            }

            Pairs.Add((first, second));
            sharing.Add(proportion);
            if (detail.HasFlag(IbdDetail.Both))
            {
                // The two ways to match both alleles coincide when all four are one.
                both.Add(pp * mm + pm * mp - pp * mm * pm);
            }

            if (detail.HasFlag(IbdDetail.None))
            {
                none.Add((one - pp) * (one - pm) * (one - mp) * (one - mm));
            }
        }

        if (detail.HasFlag(IbdDetail.Covariance))
        {
            List<double> prior = [];
            for (int a = 0; a < sharing.Count; a++)
            {
                work.ThrowIfCancelled();
                for (int b = 0; b <= a; b++)
                {
                    products.Add(sharing[a] * sharing[b]);
                    prior.Add(products[^1].Mean - sharing[a].Mean * sharing[b].Mean);
                }
            }

            PriorCovariance = [.. prior];
        }

        (BothRow, NoneRow, ProductRow) = (
            sharing.Count,
            sharing.Count + both.Count,
            sharing.Count + both.Count + none.Count
        );
        polynomials =
        [
            .. sharing
                .Concat(both)
                .Concat(none)
                .Concat(products)
                .Select(polynomial => polynomial.ToTerms()),
        ];
        Bandwidth = Bandwidth.Of(
            space,
            polynomials.SelectMany(terms => terms).Select(term => term.Mask).Distinct()
        );
        TakesParts = polynomials.Sum(terms => terms.Length) <= Posterior.PartLength / 4;
        identities.Clear();
    }

    /// <summary>
    /// The pairs, as people in the shape, whose sharing varies. The first rows hold their π.
    /// </summary>
    public List<(int First, int Second)> Pairs { get; } = [];

    public int BothRow { get; }

    public int NoneRow { get; }

    /// <summary>Where E[π_a π_b] starts, as a packed triangle.</summary>
    public int ProductRow { get; }

    public double[]? PriorCovariance { get; }

    public int Rows => polynomials.Length;

    public Bandwidth? Bandwidth { get; }

    /// <summary>Every term is visited once in each part, which pays only while they are few.</summary>
    public bool TakesParts { get; }

    public void Summarise(ref Posterior posterior, Span<float> rows) =>
        posterior.Means(polynomials, rows);

    /// <summary>1 where two slots are identical by descent, and 0 elsewhere.</summary>
    private WalshPolynomial Identity(int first, int second)
    {
        (int earlier, int later) = (Math.Min(first, second), Math.Max(first, second));
        int source = space.Source(later, 0),
            bit = space.BitOf(later);
        if (earlier == later || source == later)
        {
            return earlier == later ? WalshPolynomial.One : WalshPolynomial.Zero;
        }

        if (!identities.TryGetValue((earlier, later), out WalshPolynomial? identity))
        {
            WalshPolynomial clear = Identity(earlier, source),
                set = bit == 0 ? clear : Identity(earlier, source + 1);
            identities[(earlier, later)] = identity =
                WalshPolynomial.Term(0, 0.5) * (clear + set)
                + WalshPolynomial.Term(bit, 0.5) * (clear - set);
        }

        return identity;
    }
}
