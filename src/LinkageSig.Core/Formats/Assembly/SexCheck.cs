using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Holds each person's genotypes on X against their sex. Threads may share one.
/// </summary>
internal sealed class SexCheck
{
    // A male with this share of a female's heterozygous genotypes is past what errors explain.
    private const double MaleShare = 0.3;
    private const int FewestForMale = 3;

    // A female may be homozygous by chance, by disequilibrium, or along a run from a distant
    // ancestor, so she is doubted only on many markers over a long stretch.
    private const double FemaleShare = 0.1;
    private const double FewestForFemale = 15;
    private const double ShortestForFemale = 60;

    private const int MostNamed = 20;
    private const string Remedy =
        "Correct the sex, or look for a swapped sample, which -ExcludeSample leaves out.";

    private readonly Marker[] markers;
    private readonly int firstMarker;
    private readonly double[] heterozygosity;

    /// <param name="firstMarker">The first of the study's markers on X. The rest follow.</param>
    public SexCheck(Marker[] all, int firstMarker)
    {
        this.firstMarker = firstMarker;
        markers = all[firstMarker..];
        heterozygosity = Array.ConvertAll(markers, marker =>
            1 - marker.Frequencies.Sum(frequency => frequency * frequency)
        );
    }

    /// <summary>
    /// Leaves each male homozygous or missing, and blanks anyone whose sex is unknown or belied.
    /// </summary>
    /// <param name="codes">The family's genotypes on X, marker by marker.</param>
    /// <param name="rowOf">Where the files list a person of the pedigree.</param>
    public List<Problem> Apply(
        Pedigree pedigree,
        Span<uint> codes,
        Func<int, PersonRow> rowOf,
        List<SetAsideGenotype> setAside
    )
    {
        List<Problem> problems = [];
        for (int person = 0; person < pedigree.Count; person++)
        {
            Tally tally = Count(codes[person..], pedigree.Count);
            if (tally.Typed == 0)
            {
                continue;
            }

            Problem? doubt = Doubt(pedigree, person, tally, rowOf(person));
            if (doubt is not null)
            {
                problems.Add(doubt);
            }
            else if (pedigree[person].Sex == Sex.Female)
            {
                continue;
            }

            for (int marker = 0; marker < markers.Length; marker++)
            {
                ref uint code = ref codes[marker * pedigree.Count + person];
                code = doubt is null ? MaleGenotypes.Doubled(code) : GenotypeCode.Missing;
                if (GenotypeCode.First(code) != GenotypeCode.Second(code))
                {
                    setAside.Add(
                        new(firstMarker + marker, person, code, SetAsideReason.MendelianError)
                    );
                    problems.Add(HeterozygousMale(rowOf(person), markers[marker]));
                    code = GenotypeCode.Missing;
                }
            }
        }

        return problems;
    }

    /// <summary>Gives the mismatches one warning, which names everyone.</summary>
    public static void Summarise(ProblemLog log)
    {
        static bool IsMismatch(Problem problem) => problem.Kind == "SexMismatch";
        string[] names =
        [
            .. log
                .Problems.Where(IsMismatch)
                .Select(problem => SampleNames.Of(problem.Family ?? "", problem.Person!)),
        ];
        if (names.Length > 1)
        {
            string summary =
                $"The genotypes on X of {names.Length:N0} people belie their sex, and are blanked: "
                + $"{Phrases.List(names, MostNamed)}. Test-LinkageStudy gives the evidence. {Remedy}";
            log.Revise(problem =>
                IsMismatch(problem) ? problem with { Summary = summary } : problem
            );
        }
    }

    private Tally Count(ReadOnlySpan<uint> codes, int stride)
    {
        Tally tally = default;
        double start = 0;
        for (int marker = 0; marker < markers.Length; marker++)
        {
            uint code = codes[marker * stride];
            if (code == GenotypeCode.Missing)
            {
                continue;
            }

            bool isHalf = GenotypeCode.IsHalf(code);
            bool differ = GenotypeCode.First(code) != GenotypeCode.Second(code);
            start = tally.Typed == 0 ? markers[marker].Position : start;
            tally.Typed++;
            tally.Heterozygous += differ && !isHalf ? 1 : 0;
            tally.Expected += heterozygosity[marker];
            tally.Length = markers[marker].Position - start;
        }

        return tally;
    }

    private static Problem? Doubt(Pedigree pedigree, int person, Tally tally, PersonRow row)
    {
        const string Blanked = "so those genotypes are blanked.";
        string Evidence() =>
            $"heterozygous at {tally.Heterozygous} of {Phrases.Count(tally.Typed, "marker")} on X, "
            + $"where a female would be at about {tally.Expected:0}, {Blanked}";
        bool looksFemale =
            tally.Heterozygous >= FewestForMale && tally.Heterozygous >= MaleShare * tally.Expected;
        bool looksMale =
            tally.Expected >= FewestForFemale
            && tally.Length >= ShortestForFemale
            && tally.Heterozygous <= FemaleShare * tally.Expected;
        return pedigree[person].Sex switch
        {
            Sex.Unknown => row.Warning(
                "UnknownSex",
                $"has no sex but is {Evidence()} Give the sex."
            ),
            Sex.Male when looksFemale => Mismatch("male but is"),

            // A daughter of relatives can have one X twice.
            Sex.Female when looksMale && pedigree.KinshipOnX(person, person) == 0.5 => Mismatch(
                "female but is only"
            ),
            _ => null,
        };

        Problem Mismatch(string listed) =>
            row.Warning("SexMismatch", $"is listed as {listed} {Evidence()} {Remedy}");
    }

    private static Problem HeterozygousMale(PersonRow row, Marker marker) =>
        row.Warning(
            "MendelianError",
            $"is male but heterozygous at marker {marker.Name} on X, so that genotype is blanked."
        ) with
        {
            Marker = marker.Name,
        };

    /// <param name="Expected">The heterozygous genotypes of a female typed where they are.</param>
    /// <param name="Length">The cM from their first genotype to their last.</param>
    private record struct Tally(int Typed, int Heterozygous, double Expected, double Length);
}
