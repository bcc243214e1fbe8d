using LinkageSig.Inheritance.Grading;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>One way to learn inheritance. What it prepares, threads may share.</summary>
internal interface IInheritanceProvider
{
    /// <summary>For the pairs among each group's labelled people.</summary>
    IPairSource Pairs(IReadOnlyList<ShapeGroup> groups, IbdDetail detail, Work work);

    IMeanSource Means(IReadOnlyList<DescentFunction> functions, Work work);
}

/// <summary>The genotypes and the positions of one question.</summary>
/// <param name="Families">The study's, or copies with other genotypes for the same people.</param>
internal sealed record Evidence(IReadOnlyList<Family> Families, Grid Grid)
{
    /// <summary>Where answers are kept, when the same question will be asked again.</summary>
    public Sampling? Sampling { get; init; }

    /// <summary>Whether the information content is wanted, which costs time.</summary>
    public bool WithInformation { get; init; }

    /// <summary>Is told each family's grades as its expectations are computed.</summary>
    public GradeTally? Tally { get; init; }
}

internal interface IPairSource
{
    /// <summary>Fills the places of the provider's own families.</summary>
    /// <returns>Null unless it was wanted and is known.</returns>
    Entropy? Compute(Evidence evidence, FamilyIbd[] byFamily, Work work);
}

internal interface IMeanSource
{
    /// <summary>
    /// The groups whose function is undefined, since their phenotypes are impossible.
    /// </summary>
    IEnumerable<ShapeGroup> Impossible { get; }

    /// <summary>[function], made once. Null for a source that cannot tally them.</summary>
    IReadOnlyList<Grades>? Grade(Work work) => null;

    /// <param name="withDistributions">Whether <see cref="IMeans.NewTiltedSum"/> is needed.</param>
    IMeans Compute(Evidence evidence, bool withDistributions, Work work);
}

/// <summary>One provider's expectations along a grid.</summary>
internal interface IMeans : IDisposable
{
    int FamilyCount { get; }

    /// <summary>Null unless it was wanted and is known.</summary>
    Entropy? Entropy { get; }

    /// <summary>Every family's value at one position, in an order of the provider's own.</summary>
    void Gather(int position, Span<float> values);

    /// <summary>Gives each family's index and its values along the grid, from any thread.</summary>
    void ForEachRow(Action<int, float[]> take, Work work);

    ITiltedSum NewTiltedSum();
}

/// <summary>
/// Σ log E[exp(δ f) | markers] − log E[exp(δ f)] over families, as a curve in δ, for functions
/// that are <see cref="WeightedScore"/>s. One thread uses it at a time.
/// </summary>
internal interface ITiltedSum : ILikelihoodCurve
{
    int Position { set; }
}
