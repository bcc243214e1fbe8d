using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Reads a study in any format: the readers fill one draft, which is then checked and assembled.
/// </summary>
internal static class StudyImporter
{
    /// <summary>
    /// Warns once for each kind of repair, and throws one error that lists every fault.
    /// </summary>
    public static Study Import(ImportOptions options, Work work)
    {
        StudyDraft draft = new(options, work);
        Study? study = TryAssemble(draft);
        if (study is null)
        {
            string[] kinds =
            [
                .. draft
                    .Log.Problems.Where(problem => problem.Severity == Severity.Error)
                    .Select(problem => problem.Kind)
                    .Distinct(),
            ];
            throw new LinkageException(
                kinds is [string kind] ? kind : "InvalidStudy",
                draft.Log.SummariseErrors()
            );
        }

        foreach (string warning in draft.Log.SummariseWarnings())
        {
            work.Warn(warning);
        }

        return study;
    }

    /// <summary>Every problem that an import would repair or refuse.</summary>
    public static IReadOnlyList<Problem> Check(ImportOptions options, Work work) =>
        Inspect(options, work).Problems;

    /// <summary>The same, with the study unless it is refused.</summary>
    public static (Study? Study, IReadOnlyList<Problem> Problems) Inspect(
        ImportOptions options,
        Work work
    )
    {
        StudyDraft draft = new(options, work);
        return (TryAssemble(draft), draft.Log.Problems);
    }

    private static Study? TryAssemble(StudyDraft draft)
    {
        try
        {
            Study? study = Assemble(draft);
            if (study is not null)
            {
                draft.Genotypes.Clear();
                draft.Maps.Clear();
                StudyDraft.ReleaseMemory(study.Markers.Count);

                // The study's problems are the log's own list, and so follow this.
                PanelWarnings.Review(study, draft.Log, draft.Work);
            }

            return study;
        }
        catch (FatalProblemException fatal)
        {
            draft.Log.Add(fatal.Problem);
            return null;
        }
    }

    /// <summary>
    /// Goes on past errors, with the families that have none, so that one run finds everything.
    /// </summary>
    private static Study? Assemble(StudyDraft draft)
    {
        draft.Work.Progress("Reading the files", 0);
        StudyFiles files = new(draft);
        files.ReadPedigree();
        List<CheckedFamily> families = new PedigreeValidator(draft.People, draft.Log).Validate();
        families.ForEach(family =>
            Limit.FamilySize.Check(family.Rows.Length, draft.People[family.Rows[0]].Place)
        );
        PersonIndex people = new(draft.People, families);
        files.ReadCompanions(people);
        ParsedTrait[] traits = TraitAssembler.Parse(draft);
        List<PlacedMarker> markers = new MarkerPlacer(draft).Place();
        new SexLinkedCheck(markers, draft).Apply();
        files.WarnOfUnread(hasMarkers: markers.Count > 0);
        (Marker[] described, Genotypes[] genotypes) = new GenotypeAssembler(
            draft,
            families,
            markers
        ).Run();

        double[][] ValuesOf(CheckedFamily family) =>
            Array.ConvertAll(traits, trait =>
                Array.ConvertAll(family.Rows, row => trait.Values[row])
            );
        Family[] assembled =
        [
            .. families.Select(
                (family, i) =>
                    new Family(family.Id, family.Pedigree, ValuesOf(family), genotypes[i])
            ),
        ];
        FrequencyShrinkage.Apply(described, assembled, draft);
        Study study = new(assembled, described, [.. traits.Select(trait => trait.Trait)])
        {
            Models = ChromosomeModels.Of(markers),
        };
        MarkerOptions? modelling = MarkerOptions.For(
            study.Markers,
            draft.Options.AllMarkers,
            draft.Options.ErrorRate
        );
        SexCheck.Summarise(draft.Log);
        draft.Log.AddRange(IdentityCheck.Run(study, draft.Work));
        if (draft.Options.MinimumSpacing > 0)
        {
            study = MarkerThinning.Thin(study, draft.Options.MinimumSpacing, draft.Work);
        }

        if (draft.Options.IbdPaths.Count == 0)
        {
            draft.Log.AddRange([
                new CrossoverCheck(study, draft.Work).Run(
                    draft.Maps.FirstOrDefault()?.Place ?? default
                ),
                FrequencyCheck.Run(study),
            ]);
            study = study with { MarkerOptions = modelling };
            draft.Log.AddRange([PanelWarnings.DisequilibriumRisk(study)]);
        }
        else if (!draft.Log.HasErrors)
        {
            study = IbdImporter.Attach(study, families, people, draft);
        }

        return draft.Log.HasErrors
            ? null
            : study with
            {
                Problems = draft.Log.Problems,
                Sources = draft.Files.Sources,
            };
    }
}
