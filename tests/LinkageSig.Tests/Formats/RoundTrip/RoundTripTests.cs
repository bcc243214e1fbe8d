using CsCheck;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

public sealed class RoundTripTests : StudyFolder
{
    private const int Studies = 25;

    [Fact]
    public void Merlins_files_read_back_as_the_same_study() => Holds(writers => writers.Merlin());

    [Fact]
    public void Linkages_files_read_back_as_the_same_study() =>
        Holds(writers => writers.Linkage(), hasHeight: false);

    [Fact]
    public void Plinks_text_files_read_back_as_the_same_study() =>
        Holds(writers => writers.PlinkText(), hasHeight: false, hasSnps: true);

    [Fact]
    public void Plinks_transposed_files_read_back_as_the_same_study() =>
        Holds(writers => writers.PlinkTransposed(), hasHeight: false, hasSnps: true);

    [Fact]
    public void Plinks_binary_files_read_back_as_the_same_study() =>
        Holds(writers => writers.PlinkBinary(), hasHeight: false, hasSnps: true);

    [Fact]
    public void Solars_files_read_back_as_the_same_study() => Holds(writers => writers.Solar());

    [Fact]
    public void A_table_reads_back_as_the_same_study() =>
        Holds(writers => writers.Table(isWorkbook: false), hasSnps: true);

    [Fact]
    public void A_workbook_reads_back_as_the_same_study() =>
        Holds(writers => writers.Table(isWorkbook: true));

    private void Holds(
        Func<StudyWriters, ImportOptions> write,
        bool hasHeight = true,
        bool hasSnps = false
    )
    {
        void ReadsBack(RandomStudy study, Spelling spelling)
        {
            DirectoryInfo folder = Directory.CreateDirectory(PathOf(Path.GetRandomFileName()));
            ImportOptions options = write(
                new StudyWriters(study, spelling, Path.Join(folder.FullName, "r"))
            );
            Study read = StudyImporter.Import(options, new Work { Threads = 1 });

            Assert.Equal(study.Describe(hasHeight), RandomStudy.Describe(read, hasHeight));

            // So few people are too few for allele frequencies, and nothing else is amiss.
            Assert.DoesNotContain(read.Problems, problem => problem.Kind != "FewFounders");
        }

        // CsCheck's seed fixes only the first case of a run, so each case has its own.
        var cases = Gen.Select(RandomStudy.Generator(hasSnps), Spelling.Generator);
        for (ulong seed = 1; seed <= Studies; seed++)
        {
            cases.Sample(ReadsBack, seed: new PCG(1, seed).ToString(), iter: 1, threads: 1);
        }
    }
}
