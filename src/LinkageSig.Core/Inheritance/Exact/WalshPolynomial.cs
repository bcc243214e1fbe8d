namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// A function of the inheritance vector, as a polynomial in one ±1 variable for each bit. Its
/// coefficients are dyadic, so exact.
/// </summary>
internal sealed class WalshPolynomial
{
    private readonly Dictionary<int, double> terms = [];

    public static WalshPolynomial Zero { get; } = new();

    public static WalshPolynomial One { get; } = Term(0, 1);

    /// <summary>The mean over all vectors.</summary>
    public double Mean => terms.GetValueOrDefault(0);

    public bool IsConstant => terms.Keys.All(mask => mask == 0);

    public static WalshPolynomial Term(int mask, double coefficient)
    {
        WalshPolynomial term = new();
        term.Add(mask, coefficient);
        return term;
    }

    public static WalshPolynomial operator +(WalshPolynomial left, WalshPolynomial right) =>
        Combine(left, right, 1);

    public static WalshPolynomial operator -(WalshPolynomial left, WalshPolynomial right) =>
        Combine(left, right, -1);

    public static WalshPolynomial operator *(WalshPolynomial left, WalshPolynomial right)
    {
        WalshPolynomial product = new();
        foreach ((int leftMask, double a) in left.terms)
        {
            foreach ((int rightMask, double b) in right.terms)
            {
                product.Add(leftMask ^ rightMask, a * b);
            }
        }

        return product;
    }

    public WalshTerm[] ToTerms() =>
        [.. terms.Select(term => new WalshTerm(term.Key, (float)term.Value))];

    private static WalshPolynomial Combine(WalshPolynomial left, WalshPolynomial right, double sign)
    {
        WalshPolynomial sum = left * One;
        foreach ((int mask, double coefficient) in right.terms)
        {
            sum.Add(mask, sign * coefficient);
        }

        return sum;
    }

    private void Add(int mask, double coefficient)
    {
        if ((terms[mask] = terms.GetValueOrDefault(mask) + coefficient) == 0)
        {
            terms.Remove(mask);
        }
    }
}
