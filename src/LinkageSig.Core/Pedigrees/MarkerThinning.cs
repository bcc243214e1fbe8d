namespace LinkageSig.Pedigrees;

/// <summary>
/// Deals with SNPs so close that they are in linkage disequilibrium, which the multipoint model
/// assumes away.
/// </summary>
internal static class MarkerThinning
{
    private const double DenseSpacing = 0.3;
    private const int DenseGaps = 5;

    /// <summary>
    /// Takes markers from the most informative down, passing over any that is closer than the
    /// spacing to one already taken.
    /// </summary>
    public static Study Thin(Study study, double spacing, Work work)
    {
        IReadOnlyList<Marker> markers = study.Markers;
        var information = new double[markers.Count];
        work.For(markers.Count, marker => information[marker] = Information(study, marker));
        var dropped = new bool[markers.Count];
        bool AreClose(int a, int b) =>
            b >= 0
            && b < markers.Count
            && markers[a].Chromosome == markers[b].Chromosome
            && Math.Abs(markers[a].Position - markers[b].Position) < spacing - 1e-9;
        foreach (
            int marker in Enumerable.Range(0, markers.Count).OrderByDescending(i => information[i])
        )
        {
            if (dropped[marker])
            {
                continue;
            }

            for (int left = marker - 1; AreClose(marker, left); left--)
            {
                dropped[left] = true;
            }

            for (int right = marker + 1; AreClose(marker, right); right++)
            {
                dropped[right] = true;
            }
        }

        int[] kept = [.. Enumerable.Range(0, markers.Count).Where(i => !dropped[i])];
        work.Explain(
            $"-MinimumSpacing kept {kept.Length} of {Phrases.Count(markers.Count, "marker")}."
        );
        return new Study(
            [
                .. study.Families.Select(family =>
                    family with
                    {
                        Genotypes = family.Genotypes.AtMarkers(kept),
                    }
                ),
            ],
            [.. kept.Select(i => markers[i])],
            study.Traits
        )
        {
            ImportedPositions = study.ImportedPositions,
            Models = study.Models,
            Problems = study.Problems,
            Sources = study.Sources,
        };
    }

    /// <summary>
    /// With founders untyped, a common haplotype looks like a rare one that relatives share, and so
    /// like linkage.
    /// </summary>
    public static Problem? FindDisequilibriumRisk(Study study)
    {
        IReadOnlyList<Marker> markers = study.Markers;
        int gaps = Enumerable
            .Range(1, Math.Max(0, markers.Count - 1))
            .Count(i =>
                markers[i].Chromosome == markers[i - 1].Chromosome
                && markers[i].Position - markers[i - 1].Position < DenseSpacing - 1e-9
                && markers[i].Alleles.Count == 2
                && markers[i - 1].Alleles.Count == 2
            );
        int families = gaps < DenseGaps ? 0 : study.Families.Count(HasUntypedFounder);
        return families == 0
            ? null
            : new Problem(
                Severity.Warning,
                "DenseMarkers",
                $"{Phrases.Count(gaps, "SNP")} lie within {DenseSpacing} cM of the one before, "
                    + $"and there are untyped parents in {Phrases.Families(families)}. "
                    + "Linkage disequilibrium can then make false peaks. "
                    + "-MinimumSpacing 0.5 keeps the most informative markers that far "
                    + "apart."
            );
    }

    private static bool HasUntypedFounder(Family family)
    {
        int[] typed = [.. Enumerable.Range(0, family.Pedigree.Count).Where(family.IsTyped)];
        return typed.Length > 1
            && family
                .Pedigree.WithAncestors(typed)
                .Except(typed)
                .Any(person => family.Pedigree[person].IsFounder);
    }

    /// <summary>Heterozygosity times the number of people typed.</summary>
    private static double Information(Study study, int marker) =>
        (1 - study.Markers[marker].Frequencies.Sum(frequency => frequency * frequency))
        * study.Families.Sum(family =>
            family.Pedigree.Count - family.Genotypes.At(marker).Count(GenotypeCode.Missing)
        );
}
