namespace LinkageSig.Pedigrees;

/// <summary>Takes markers out of a study, until the rest are some distance apart.</summary>
internal static class MarkerThinning
{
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
    /// Heterozygosity times the number of people typed. A few relatives' own heterozygosity is left
    /// out, since it singles out their errors.
    /// </summary>
    private static double Information(Study study, int index)
    {
        Marker marker = study.Markers[index];
        double heterozygosity = marker
            is { FrequencySource: FrequencySource.Shrunk, Frequencies.Length: 2 }
            ? SnpMerit.Promise(marker)
            : 1 - marker.Frequencies.Sum(frequency => frequency * frequency);
        int typed = 0;
        foreach (Genotypes genotypes in study.Families.Select(family => family.Genotypes))
        {
            for (int person = 0; person < genotypes.PersonCount; person++)
            {
                typed += genotypes[index, person] == GenotypeCode.Missing ? 0 : 1;
            }
        }

        return heterozygosity * typed;
    }
}
