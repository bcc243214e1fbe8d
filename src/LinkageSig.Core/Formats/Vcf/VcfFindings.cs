using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Tells the user what became of a VCF's sites and calls.</summary>
/// <param name="people">The person row of each row of the table.</param>
internal sealed class VcfFindings(VcfHeader[] headers, int[] people, StudyDraft draft)
{
    /// <summary>So many samples are a population of their own.</summary>
    public const int ManySamples = 100;

    private const int EnoughToJudge = 10;

    private readonly Place place = new(headers[0].Place.File);

    /// <summary>Whether -FrequencyField only describes the samples, with a warning if so.</summary>
    public bool IsFieldCounted(SiteTally tally)
    {
        bool isCounted =
            tally.Compared >= EnoughToJudge
            && tally.Alike > 0.8 * tally.Compared
            && people.Length < ManySamples;
        if (isCounted)
        {
            draft.Log.Warn(
                place,
                "NoFrequencies",
                $"{draft.Options.FrequencyField} is the frequency among the file's own samples, "
                    + $"not in a population, so it is not used. {OtherFields()}"
            );
        }

        return isCounted;
    }

    public void Report(SiteTally tally, int kept, bool withInvariant, int window)
    {
        RequireSites(tally, kept);
        draft.Work.Explain(
            $"Of {Phrases.Count(tally.Sites, "site")} in {place}, {tally.Usable:N0} are usable "
                + $"SNPs, and {kept:N0} are kept"
                + (window > 1 ? $": the best in every {window:N0} base pairs" : "")
                + $". Skipped: {tally.DescribeSkipped()}. Calls that are taken as missing: "
                + $"{tally.CallsOfKind(SiteTally.Doubtful):N0} for depth or quality, and "
                + $"{tally.CallsOfKind(SiteTally.Partial):N0} with one allele."
        );
        if (tally.Usable < tally.Sites / 2)
        {
            draft.Log.Warn(
                place,
                "SkippedSites",
                $"Only {tally.Usable:N0} of {Phrases.Count(tally.Sites, "site")} can be markers. "
                    + $"Skipped: {tally.DescribeSkipped()}."
            );
        }

        if (!withInvariant)
        {
            draft.Log.Warn(
                place,
                "SkippedSites",
                $"Nobody in the pedigree has the ALT at {tally.Invariant:N0} of "
                    + $"{Phrases.Count(tally.Usable, "SNP")}. Without their frequencies these "
                    + $"would look like sharing, so they are skipped. {OtherFields()}"
            );
        }

        WarnOfPoorSamples(tally);
        WarnOfUnwrittenReference(tally);
    }

    private void RequireSites(SiteTally tally, int kept)
    {
        if (tally.Usable == 0 && tally.Skipped(SkipReason.NoFrequency) > 0)
        {
            throw place.Fault(
                "UnknownFrequencyField",
                $"No SNP has a frequency in the field {draft.Options.FrequencyField}. {OtherFields()}"
            );
        }

        if (kept == 0)
        {
            string cause =
                tally.Sites == 0 ? "It has a header, but no sites."
                : tally.Usable > 0 ? "Nobody in the pedigree has an ALT allele at any SNP."
                : $"No site can be a marker. Skipped: {tally.DescribeSkipped()}.";
            throw place.Fault("NoMarkers", cause);
        }
    }

    private void WarnOfPoorSamples(SiteTally tally)
    {
        // A quarter is far more than a usual exome or genome loses.
        int[] poor = RowsWhere(tally, row =>
            tally.Calls(row, SiteTally.Doubtful) > tally.CallsOf(row) / 4
        );
        if (poor.Length > 0)
        {
            string Loss(int row) =>
                $"{NameOf(row)} ({100 * tally.Calls(row, SiteTally.Doubtful) / tally.CallsOf(row)}%)";
            (int depth, int quality) = draft.Options.Thresholds;
            draft.Log.Warn(
                place,
                "LowQuality",
                $"Many calls of {Phrases.Count(poor.Length, "sample")} are below a depth of {depth} "
                    + $"or a quality of {quality}, and are taken as missing: "
                    + $"{Phrases.List(poor.Select(Loss))}. "
                    + "-MinimumDepth and -MinimumQuality set these bounds."
            );
        }
    }

    /// <summary>Merging one-sample files writes ./. wherever a sample had no variant.</summary>
    private void WarnOfUnwrittenReference(SiteTally tally)
    {
        bool LacksReference(int row)
        {
            long reference = tally.Calls(row, PackedSnps.BothFirst);
            long variant =
                tally.Calls(row, PackedSnps.Heterozygous) + tally.Calls(row, PackedSnps.BothSecond);

            // Sites that the sample's own file lacks count as missing.
            long missing = tally.Calls(row, PackedSnps.Missing);
            bool hasGaps = missing > tally.CallsOf(row) / 20 || tally.CallsOf(row) < tally.Usable;
            return hasGaps && variant >= EnoughToJudge && reference <= variant / 50;
        }

        int[] merged = RowsWhere(tally, LacksReference);
        if (merged.Length > 0)
        {
            draft.Log.Warn(
                place,
                "UnwrittenReference",
                $"{Phrases.Count(merged.Length, "sample has", "samples have")} missing calls but "
                    + $"almost no reference calls (0/0): {Phrases.List(merged.Select(NameOf))}. "
                    + "Files of single samples, merged or not, leave those unwritten. That hides "
                    + "where relatives differ, and can make false peaks. Call the samples jointly, "
                    + "or merge them with bcftools merge --missing-to-ref."
            );
        }
    }

    private int[] RowsWhere(SiteTally tally, Func<int, bool> isSo) =>
        [
            .. Enumerable
                .Range(0, people.Length)
                .Where(row => tally.CallsOf(row) >= EnoughToJudge && isSo(row)),
        ];

    private string NameOf(int row) =>
        SampleNames.Of(draft.People[people[row]].Family, draft.People[people[row]].Id);

    private string OtherFields() =>
        FrequencyShrinkage.Remedy([.. headers.SelectMany(FrequencyField.Candidates).Distinct()]);
}
