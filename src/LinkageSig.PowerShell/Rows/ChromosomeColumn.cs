namespace LinkageSig.Commands;

/// <summary>Lets an analysis's rows leave out the chromosome, if all of them do.</summary>
internal sealed class ChromosomeColumn
{
    private const int OnlyChromosome = 1;

    private readonly Dictionary<string, bool> isNamed = [];

    public int Read(InputRow row, string analysis)
    {
        int? chromosome = row.Chromosome();
        isNamed.TryAdd(analysis, chromosome is not null);
        return isNamed[analysis] == chromosome is not null
            ? chromosome ?? OnlyChromosome
            : throw row.Fault("some rows have a Chromosome and others have none");
    }
}
