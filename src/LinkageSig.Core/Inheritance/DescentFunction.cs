using LinkageSig.Inheritance.Laws;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance;

/// <summary>A score of the founder strands that some people carry, two for each in turn.</summary>
internal delegate double StrandScorer(ReadOnlySpan<int> strands);

/// <summary>
/// Makes a scorer for one thread. The score must not depend on the names of the strands, nor on
/// the order of the people or of a person's two.
/// </summary>
internal delegate StrandScorer DescentScore(Descent descent, int[] people);

/// <summary>A function of who carries which founder strand, for one group of families.</summary>
internal abstract record DescentFunction(ShapeGroup Group);

/// <summary>A score, standardised by its law without linkage, times a weight.</summary>
internal sealed record WeightedScore(ShapeGroup Group, ScoreLaw Law, double Weight)
    : DescentFunction(Group);

/// <summary>P(phenotypes | descent) / P(phenotypes), for a trait locus with two alleles.</summary>
/// <param name="Frequency">Of the trait allele.</param>
/// <param name="Penetrances">
/// [person in the shape][copies]: the chance of their phenotype. A male with the allele on his X
/// has two copies.
/// </param>
internal sealed record TraitRatio(ShapeGroup Group, double Frequency, double[][] Penetrances)
    : DescentFunction(Group);
