using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Npl;
using LinkageSig.Significance.Analytic;

namespace LinkageSig.Commands;

/// <summary>Whose NPL score is asked about: the families, the trait and the weights.</summary>
internal sealed record PedigreeScoreQuery(Study Study, int Trait, NplOptions Weights)
{
    /// <summary>Loads the study, if there is one yet, and writes what is said of it.</summary>
    public static void Answer(
        PedigreeScoreCmdlet given,
        StudySource? source,
        Func<PedigreeScoreQuery, Work, object[]> describe
    )
    {
        if (source is null)
        {
            return;
        }

        NplOptions weights = new()
        {
            FamilyWeights = FamilyWeightArgument.Parse(given.FamilyWeight),
        };
        Study study = given.Run(source.Load);
        if (given.LawOptions.Kind == ChromosomeKind.X)
        {
            study =
                given.Chromosome.Length == 1
                    ? given.Run(work => UnknownSexes.Mask(study, work))
                    : throw new LinkageException(
                        "ConflictingParameters",
                        "The score has one law on X and another on the autosomes. Give -Chromosome X "
                            + "alone, or leave it out."
                    );
        }

        PedigreeScoreQuery query = new(study, study.AffectionIndex(given.Trait), weights);
        given.WriteAll(given.Run(work => describe(query, work)));
    }

    public NplFamilies Families(LawOptions options, Work work) =>
        NplFamilies.Of(Study, Trait, null, Weights, options, work);
}
