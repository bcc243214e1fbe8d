using System.Diagnostics;
using System.Globalization;
using System.Text;
using LinkageSig.Formats;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Simulation;
using LinkageSig.Tests;

namespace LinkageSig.Benchmarks;

/// <summary>Writes the workloads of Dense.Benchmark.ps1, a chromosome at a time.</summary>
internal static class DenseBenchmark
{
    // Past this, each simulated SNP is written several times, a base pair apart.
    private const int MostSimulated = 1_000_000;

    /// <param name="args">vcf or bed; the files' stem; the number of SNPs.</param>
    public static IEnumerable<(string, double)> Run(string[] args)
    {
        var clock = Stopwatch.StartNew();
        (string stem, int snps) = (args[1], int.Parse(args[2], CultureInfo.InvariantCulture));
        int copies = (snps + MostSimulated - 1) / MostSimulated;
        FamilyTemplate[] families =
            args[0] == "vcf"
                ? FamilyTemplate.OfShapes([("Kindred70", 1)])
                : FamilyTemplate.OfShapes([("Sibs2", 100)], absentParents: 1);
        File.WriteAllLines($"{stem}.fam", families.SelectMany(FamLines));
        if (args[0] == "vcf")
        {
            WriteVcf(stem, families[0], Chromosomes(families, snps / copies), copies);
        }
        else
        {
            WriteBed(stem, Chromosomes(families, snps));
        }

        return [("Writing", clock.Elapsed.TotalSeconds)];
    }

    private static IEnumerable<Study> Chromosomes(FamilyTemplate[] families, int snps)
    {
        var places = MarkerMaps.Evenly(
            HumanChromosomes.Autosomes,
            HumanChromosomes.Autosomes.Sum() / (snps - 100)
        );
        foreach (var chromosome in places.GroupBy(place => place.Chromosome))
        {
            Marker[] markers = MarkerMaps.WithAlleles(
                chromosome,
                2,
                new RandomStream(1, chromosome.Key)
            );
            StudyDesign design = new(families, markers)
            {
                Disequilibrium = 0.05,
                ErrorRate = 0.005,
                MissingRate = 0.01,
            };
            yield return new StudySimulator(design).Simulate(1, chromosome.Key, Work.Default);
        }
    }

    /// <summary>All who are typed are affected.</summary>
    private static IEnumerable<string> FamLines(FamilyTemplate family, int number)
    {
        string Id(int person) => person == Person.Nobody ? "0" : $"F{number}_{person}";
        return family.Pedigree.People.Select(
            (person, i) =>
                $"F{number} {Id(i)} {Id(person.Father)} {Id(person.Mother)} {(int)person.Sex} {(family.Typed[i] ? 2 : 0)}"
        );
    }

    private static int Call(Family family, int marker, int person) =>
        SnpErrors.CallOf(family.Genotypes.AsRead(marker, person));

    private static int BasePair(Marker marker) => 1 + (int)(1e6 * marker.Position);

    private static void WriteVcf(
        string stem,
        FamilyTemplate family,
        IEnumerable<Study> chromosomes,
        int copies
    )
    {
        string[] cells = ["./.:0:.", "0/0:30:99", "0/1:30:99", "1/1:30:99"];
        int[] typed = [.. Enumerable.Range(0, family.Pedigree.Count).Where(i => family.Typed[i])];
        using FileStream file = File.Create($"{stem}.vcf.gz");
        StringBuilder text = new(
            "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t"
        );
        text.AppendJoin('\t', typed.Select(person => $"F0_{person}")).Append('\n');
        void Flush()
        {
            Bgzip.WriteBlocks(file, Encoding.ASCII.GetBytes(text.ToString()));
            text.Clear();
        }

        int sites = 0;
        foreach (Study study in chromosomes)
        {
            foreach ((int index, Marker marker) in study.Markers.Index())
            {
                string calls = string.Join(
                    '\t',
                    typed.Select(person => cells[Call(study.Families[0], index, person)])
                );
                string rest = FormattableString.Invariant(
                    $"A\tG\t500\tPASS\tPOP_AF={marker.Frequencies[1]:0.####}\tGT:DP:GQ\t{calls}\n"
                );
                for (int copy = 0; copy < copies; copy++)
                {
                    text.Append(
                        CultureInfo.InvariantCulture,
                        $"chr{marker.Chromosome}\t{BasePair(marker) + copy}\trs{++sites}\t{rest}"
                    );
                }

                if (text.Length > 20 * Bgzip.MostBytes)
                {
                    Flush();
                }
            }
        }

        Flush();
        file.Write(Bgzip.End);
    }

    private static void WriteBed(string stem, IEnumerable<Study> chromosomes)
    {
        int[] codes =
        [
            PackedSnps.Missing,
            PackedSnps.BothFirst,
            PackedSnps.Heterozygous,
            PackedSnps.BothSecond,
        ];
        using StreamWriter bim = new($"{stem}.bim");
        using FileStream bed = File.Create($"{stem}.bed");
        bed.Write([0x6c, 0x1b, 1]);
        int sites = 0;
        foreach (Study study in chromosomes)
        {
            (Family Family, int Person)[] people =
            [
                .. study.Families.SelectMany(
                    family => Enumerable.Range(0, family.Pedigree.Count),
                    (family, person) => (family, person)
                ),
            ];
            var row = new byte[PackedSnps.BytesFor(people.Length)];
            foreach ((int index, Marker marker) in study.Markers.Index())
            {
                bim.WriteLine(
                    FormattableString.Invariant(
                        $"{marker.Chromosome} rs{++sites} {marker.Position:0.00000} {BasePair(marker)} A G"
                    )
                );
                Array.Fill(row, PackedSnps.AllMissing);
                for (int i = 0; i < people.Length; i++)
                {
                    PackedSnps.Set(row, i, codes[Call(people[i].Family, index, people[i].Person)]);
                }

                bed.Write(row);
            }
        }
    }
}
