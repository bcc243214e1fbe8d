using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;

namespace LinkageSig.Significance.Resampling;

/// <summary>
/// Each family takes the whole genome's IBD of another of the same shape, with the phenotypes
/// fixed.
/// </summary>
internal sealed class PermutationResampler : Resampler
{
    private readonly Dictionary<Study, ExchangeableFamilies> exchangeable;
    private readonly ChromosomeData[] observed;

    public PermutationResampler(NullRequest request, Work work)
        : base(NullMethod.Permutation, request)
    {
        exchangeable = ExchangeableFamilies.Of(request.Scans);
        foreach (ExchangeableFamilies families in exchangeable.Values)
        {
            if (!families.CanPermute)
            {
                throw new LinkageException(
                    "PermutationNotValid",
                    "IBD can be permuted only among families of one shape with the same "
                        + "people measured, and this study allows just "
                        + $"{Phrases.Count((long)families.PermutationCount, "permutation")}. Use "
                        + "-Method GeneDrop or Residuals."
                );
            }

            if (families.Fixed.Count > 0)
            {
                work.Warn(
                    "No other family has the shape and measured people of "
                        + $"{Phrases.List(families.Fixed)}. "
                        + "These keep their IBD in every permutation, so their evidence of "
                        + "linkage does not count."
                );
            }
        }

        observed = LoadObserved(work);
    }

    protected override void Raise(double[] maxima, int replicate, Analysis?[] analyses, Work work)
    {
        Dictionary<Study, int[]> donors = exchangeable.ToDictionary(
            entry => entry.Key,
            entry => entry.Value.Draw(new RandomStream(Seed, replicate))
        );
        for (int p = 0; p < Parts.Length; p++)
        {
            work.ThrowIfCancelled();
            IReadOnlyList<FamilyIbd> own = observed[p].Ibd!.Families;
            StudyIbd permuted = new(
                Array.ConvertAll(donors[Parts[p].Plan.Study], donor => own[donor])
            );
            Parts[p].Raise(maxima, observed[p] with { Ibd = permuted }, analyses, Scale, work);
        }
    }
}
