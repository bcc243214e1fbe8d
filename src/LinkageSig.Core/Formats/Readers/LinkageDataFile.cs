using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Reads a LINKAGE locus file, with GENEHUNTER's extensions for traits and covariates.
/// </summary>
internal sealed class LinkageDataFile
{
    private readonly LinkageLines lines;
    private readonly StudyDraft draft;
    private readonly PedLayout layout;
    private readonly HashSet<string> traitNames = [];
    private readonly Dictionary<string, int> lastSuffix = [];
    private bool sexLinked;

    private LinkageDataFile(SourceText text, StudyDraft draft)
    {
        this.draft = draft;
        lines = new LinkageLines(text);
        layout = new PedLayout($"{text.Place}", PedFormat.Linkage);
    }

    public static bool Recognises(SourceText text) =>
        text.Lines.Take(3).Any(line => LinkageLines.NumbersOf(text, line).Length >= 3);

    public static (PedLayout Layout, MarkerMap Map) Read(SourceText text, StudyDraft draft) =>
        new LinkageDataFile(text, draft).Read();

    private (PedLayout, MarkerMap) Read()
    {
        double[] heading = lines.Next(
            "the number of loci, the risk locus and the sex-linked flag",
            atLeast: 3
        );
        int count = lines.Whole(heading[0], "The number of loci", 1, (int)Limit.Markers.Maximum);
        sexLinked = heading[2] != 0;
        if (lines.Next("the mutation line", atLeast: 3)[^1] == 1)
        {
            throw lines.Fault(
                "Haplotype frequencies are not supported. "
                    + "Set the last number to 0, and give each locus its allele frequencies."
            );
        }

        int[] order =
        [
            .. lines
                .Next("the order of the loci")
                .Select(locus => lines.Whole(locus, "A locus number", 1, count) - 1),
        ];
        if (order.Distinct().Count() < order.Length)
        {
            throw lines.Fault("The order of the loci names one of them twice.");
        }

        List<MarkerName?> markers = [];
        while (markers.Count < count)
        {
            draft.Work.ThrowIfCancelled();
            markers.Add(ReadLocus(markers.Count + 1));
        }

        MarkerName?[] inOrder = Array.ConvertAll(order, locus => markers[locus]);
        return (layout, LinkageMap.Read(lines, inOrder, sexLinked, draft));
    }

    /// <summary>Null for a locus that is not a marker.</summary>
    private MarkerName? ReadLocus(int number)
    {
        double[] heading = lines.Next($"the type and allele count of locus {number}", atLeast: 2);
        (string? name, Place place) = (lines.Label(), lines.Place);
        int alleles = lines.Whole(
            heading[1],
            "The number of alleles",
            0,
            (int)Limit.Alleles.Maximum
        );
        switch (heading[0])
        {
            case 0:
                ReadQuantitative(name, alleles, place);
                return null;
            case 1:
                ReadAffection(TraitName(name, "Affection"), alleles, place);
                return null;
            case 3:
                name ??= $"Marker{layout.Markers.Count + 1}";
                layout.AddMarker(name, place);
                double[] frequencies = lines.Proportions(alleles, $"allele frequencies of {name}");
                ListedFrequencies listed = new(place);
                listed.Alleles.AddRange(
                    frequencies.Select((value, i) => new ListedAllele($"{i + 1}", value))
                );
                draft.Frequencies[name] = listed;
                return layout.Markers[^1];
            case 4:
                layout.AddTrait(TraitName(name, "Covariate"), TraitKind.Covariate, place);
                return null;
            default:
                throw lines.Fault(
                    heading[0] == 2
                        ? "Binary-factor loci (type 2) are not supported. "
                            + "Recode the locus as numbered alleles (type 3)."
                        : $"Locus {number} should start here, with its type: 0, 1, 3 or 4. "
                            + "Check the number of loci, and the lines above."
                );
        }
    }

    private void ReadAffection(string name, int alleles, Place place)
    {
        double[] frequencies = lines.Proportions(alleles, $"allele frequencies of {name}");
        int classes = lines.Whole(
            lines.Next("the number of liability classes")[0],
            "The number of liability classes",
            1,
            10_000
        );
        List<double[]> penetrances = [];
        List<double[]> ofMales = [];
        while (penetrances.Count < classes)
        {
            penetrances.Add(
                lines.Proportions(alleles * (alleles + 1) / 2, $"penetrances of {name}")
            );

            // The males' penetrances of a sex-linked locus, which some programs leave out.
            if (
                sexLinked
                && lines.Peek() is { Length: > 0 } males
                && males.Length == alleles
                && males.All(value => value <= 1)
            )
            {
                ofMales.Add(lines.Proportions(alleles, "penetrances of males"));
            }
        }

        if (ofMales.Count > 0 && ofMales.Count < classes)
        {
            throw lines.Fault($"Only some liability classes of {name} have penetrances for males.");
        }

        string? liability = classes > 1 ? TraitName($"{name}_Liability", "") : null;
        DiseaseModel? model =
            alleles == 2 && frequencies.Min() > 0
                ? new DiseaseModel(frequencies[1] / frequencies.Sum(), penetrances)
                {
                    MalePenetrances = ofMales.Count == 0 ? null : ofMales,
                }
                : null;
        layout.AddTrait(
            new TraitColumn(name, TraitKind.Affection, place, [], [])
            {
                Model = model,
                LiabilityClass = liability,
            }
        );
        if (liability is not null)
        {
            layout.AddTrait(
                new TraitColumn(liability, TraitKind.Covariate, place, [], []) { MissingCode = 0 }
            );
        }
    }

    private void ReadQuantitative(string? name, int alleles, Place place)
    {
        // GENEHUNTER leaves the five lines of the model blank, and there 0 is a value.
        if (
            lines.Peek() is not { } next
            || next.Length != alleles
            || Math.Abs(next.Sum() - 1) > 0.05
        )
        {
            layout.AddTrait(TraitName(name, "Trait"), TraitKind.Quantitative, place);
            return;
        }

        lines.Proportions(alleles, "allele frequencies");
        int traits = lines.Whole(
            lines.Next("the number of traits")[0],
            "The number of traits",
            1,
            100
        );
        lines.Take(traits * alleles * (alleles + 1) / 2, "genotype means");
        lines.Take(traits * (traits + 1) / 2, "variances and covariances");
        lines.Next("the variance multiplier");
        for (int i = 0; i < traits; i++)
        {
            layout.AddTrait(
                new TraitColumn(TraitName(name, "Trait"), TraitKind.Quantitative, place, [], [])
                {
                    MissingCode = 0,
                }
            );
        }
    }

    private string TraitName(string? given, string fallback)
    {
        string stem = given ?? fallback;
        string name = stem;
        while (!traitNames.Add(name))
        {
            lastSuffix[stem] = lastSuffix.GetValueOrDefault(stem, 1) + 1;
            name = $"{stem}{lastSuffix[stem]}";
        }

        return name;
    }
}
