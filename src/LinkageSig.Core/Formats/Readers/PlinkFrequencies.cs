using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Reads PLINK's reports of alleles: .frq, .frq.counts, .afreq and .acount.</summary>
internal sealed class PlinkFrequencies(TextTable table, StudyDraft draft)
{
    private readonly int marker = table.Column("SNP", "ID");
    private readonly int reference = table.Column("A2", "REF");
    private readonly int others = table.Column("A1", "ALT", "ALT1");
    private readonly int frequencies = table.Column("MAF", "ALTFREQS", "ALT1FREQ");
    private readonly int counts = table.Column("C1", "ALTCTS", "ALT1CT");
    private readonly int referenceCount = table.Column("C2");
    private readonly int total = table.Column("OBSCT");

    private bool NamesAlleles => marker >= 0 && reference >= 0 && others >= 0;

    private bool IsUnderstood =>
        frequencies >= 0 || (counts >= 0 && Math.Max(referenceCount, total) >= 0);

    public static bool TryRead(SourceText text, StudyDraft draft)
    {
        bool IsHeader(string[] names) =>
            new PlinkFrequencies(new TextTable(text.Path, names, []), draft).NamesAlleles;
        if (TextTable.Find(text, IsHeader) is not { } table)
        {
            return false;
        }

        new PlinkFrequencies(table, draft).Read();
        return true;
    }

    private void Read()
    {
        if (table.Column("CLST") >= 0)
        {
            throw table.Place.Fault(
                "InvalidFrequencyFile",
                "It has frequencies for each cluster. Run PLINK's --freq without --within."
            );
        }

        if (!IsUnderstood)
        {
            throw table.Place.Fault(
                "InvalidFrequencyFile",
                "This report of PLINK's has no column MAF or ALT_FREQS. "
                    + "Give the .frq or .afreq of a plain --freq."
            );
        }

        Queue<string> unnamed = NamesOfUnnamed();
        foreach (TableRow row in table.Rows)
        {
            draft.Work.ThrowIfCancelled();
            Place place = table.At(row);
            string name = row[marker] == "." ? unnamed.Dequeue() : row[marker];
            string[] alleles = row[others].Split(',');
            double[] shares = Shares(row, alleles.Length, place);
            if (shares.Length > 0)
            {
                ListedFrequencies listed = FrequencyFile.Start(name, place, draft);
                listed.Alleles.AddRange(
                    alleles.Zip(shares, (allele, share) => new ListedAllele(allele, share))
                );
                listed.Alleles.Add(new ListedAllele(row[reference], Math.Max(0, 1 - shares.Sum())));
            }
        }
    }

    /// <summary>The frequency of each allele but the reference; none if nobody was typed.</summary>
    private double[] Shares(TableRow row, int alleles, Place place)
    {
        string cell = row[frequencies >= 0 ? frequencies : counts];
        string[] texts = alleles > 1 ? cell.Split(',') : [cell];
        if (Cells.IsMissing(texts[0]))
        {
            return [];
        }

        if (cell.Contains('='))
        {
            throw place.Fault(
                "InvalidFrequencyFile",
                $"{Cells.Quote(cell)} is from --freq cols=alteq. Give the .afreq of a plain --freq."
            );
        }

        double[] values = Array.ConvertAll(texts, text =>
            Cells.Number(text, "An allele frequency", place)
        );
        double copies =
            frequencies >= 0 ? 1
            : total >= 0 ? Cells.Number(row[total], "The count", place)
            : values[0] + Cells.Number(row[referenceCount], "The count", place);
        if (values.Length != alleles || values.Min() < 0 || values.Sum() > 1.001 * copies)
        {
            throw place.Fault(
                "InvalidNumber",
                $"{Cells.Quote(cell)} cannot be the frequency of {row[others]}."
            );
        }

        return copies == 0 ? [] : Array.ConvertAll(values, value => value / copies);
    }

    /// <summary>Variants that PLINK calls "." can be matched to the map only by their order.</summary>
    private Queue<string> NamesOfUnnamed()
    {
        int count = table.Rows.Count(row => row[marker] == ".");
        Queue<string> names = new(
            draft
                .Maps.SelectMany(map => map.Entries)
                .Where(entry => entry.IsUnnamed)
                .Select(entry => entry.Marker)
        );
        return count == 0 || count == names.Count
            ? names
            : throw table.Place.Fault(
                "InvalidFrequencyFile",
                $"It has {Phrases.Count(count, "variant")} with no name, and the map has "
                    + $"{names.Count}, so they cannot be matched by their order. "
                    + "Name them first, with PLINK's --set-missing-var-ids."
            );
    }
}
