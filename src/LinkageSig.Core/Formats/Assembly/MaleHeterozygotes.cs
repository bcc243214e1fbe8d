using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>The heterozygous genotypes of males at some markers, as the files hold them.</summary>
/// <param name="Expected">How many there would be at the females' rate.</param>
/// <param name="Carriers">The males who have any.</param>
/// <param name="TypedMales">The males who have any genotype there.</param>
/// <param name="Genotypes">All that they have.</param>
internal readonly record struct MaleHeterozygotes(
    int Observed,
    double Expected,
    int Carriers,
    int TypedMales,
    int Genotypes
)
{
    private const int MarkersSampled = 200;
    private const double MostErrors = 0.03;

    /// <summary>This needs no females, of whom a study of brothers has none.</summary>
    public bool ExceedErrors => Observed > MostErrors * Genotypes;

    public bool AreLikeFemales =>
        ExceedErrors && Observed >= 0.7 * Expected && Carriers > TypedMales / 2;

    /// <summary>Of many markers, an even sample is counted.</summary>
    public static MaleHeterozygotes Count(IReadOnlyList<PlacedMarker> markers, StudyDraft draft)
    {
        var typed = new int[draft.People.Count];
        var heterozygous = new int[draft.People.Count];
        int step = 1 + markers.Count / MarkersSampled;
        for (int i = 0; i < markers.Count; i += step)
        {
            GenotypeTable table = draft.Genotypes[markers[i].Table];
            for (int row = 0; row < table.People.Length; row++)
            {
                int person = table.People[row];
                uint code = table.CodeAt(row, markers[i].Column);
                ushort first = (ushort)GenotypeCode.First(code);
                ushort second = (ushort)GenotypeCode.Second(code);
                int alleles = CountKnown(first) + CountKnown(second);
                if (person != Person.Nobody && alleles > 0)
                {
                    typed[person]++;
                    heterozygous[person] += alleles == 2 && first != second ? 1 : 0;
                }
            }
        }

        int[] males = Typed(Sex.Male);
        int[] females = Typed(Sex.Female);
        double femaleRate =
            females.Sum(person => heterozygous[person])
            / Math.Max(1.0, females.Sum(person => typed[person]));
        return new MaleHeterozygotes(
            males.Sum(person => heterozygous[person]),
            femaleRate * males.Sum(person => typed[person]),
            males.Count(person => heterozygous[person] > 0),
            males.Length,
            males.Sum(person => typed[person])
        );

        int[] Typed(Sex sex) =>
            [
                .. Enumerable
                    .Range(0, typed.Length)
                    .Where(person => typed[person] > 0 && draft.People[person].Sex == sex),
            ];
    }

    private static int CountKnown(ushort code) => AlleleCodes.MayBeMissing(code) ? 0 : 1;
}
