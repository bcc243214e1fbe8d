using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.Parametric;

/// <summary>How a disease model explains each person's affection status.</summary>
internal sealed class StatusModel
{
    private readonly Study study;
    private readonly int trait;
    private readonly int? liability;

    public StatusModel(Study study, int trait, ParametricOptions options)
    {
        (this.study, this.trait) = (study, trait);
        Model = options.ModelFor(study.Traits[trait]);
        if (Model.Penetrances.Count == 1 && options.LiabilityClass is null)
        {
            return;
        }

        string name = options.LiabilityClass
            ?? study.Traits[trait].LiabilityClass
            ?? throw new LinkageException(
                "NoLiabilityClass",
                $"The model has {Model.Penetrances.Count} liability classes. Name the "
                    + "column that holds them with -LiabilityClass. The study has: "
                    + $"{study.DescribeTraits()}."
            );
        liability = study.TraitIndex(name);
    }

    public DiseaseModel Model { get; }

    public static LinkageException Impossible(IReadOnlyList<string> families, bool isOnX) =>
        new(
            "ImpossiblePhenotypes",
            $"The disease model{(isOnX ? ", if X-linked," : "")} cannot produce the phenotypes of "
                + $"{Phrases.Families(families.Count)}: {Phrases.List(families)}. Allow for "
                + "phenocopies or incomplete penetrance, with -Penetrance just above 0 and below 1."
        );

    public bool AnyKnown(Family family) => family.Values[trait].Any(IsKnown);

    /// <summary>[person]: 0 for an unknown status; otherwise 2 × (class − 1) + status.</summary>
    public int[] Labels(Family family) =>
        [
            .. family
                .Values[trait]
                .Select(
                    (status, person) =>
                        IsKnown(status) ? 2 * (ClassOf(family, person) - 1) + (int)status : 0
                ),
        ];

    /// <summary>[copies of the disease allele]: the chance of a label's status.</summary>
    public double[] Chances(int label, bool isHemizygous)
    {
        if (label == 0)
        {
            return [1, 1, 1];
        }

        double[] risks = Model.Risks((label - 1) / 2, isHemizygous);
        return Array.ConvertAll(risks, risk => label % 2 == 0 ? risk : 1 - risk);
    }

    private static bool IsKnown(double status) => status is Trait.Affected or Trait.Unaffected;

    private int ClassOf(Family family, int person)
    {
        if (liability is not int column)
        {
            return 1;
        }

        int first = study.Traits[column].Kind == TraitKind.Categorical ? 1 : 0;
        double number = family.Values[column][person] + first;
        if (double.IsInteger(number) && number >= 1 && number <= Model.Penetrances.Count)
        {
            return (int)number;
        }

        string has = double.IsNaN(number) ? "no liability class" : $"liability class {number}";
        throw new LinkageException(
            "InvalidLiabilityClass",
            $"Person {family.Pedigree[person].Id} of family {family.Id} has {has}, "
                + $"and the model has classes 1 to {Model.Penetrances.Count}."
        );
    }
}
