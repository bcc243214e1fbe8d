using System.Management.Automation;
using LinkageSig.Pedigrees;

namespace LinkageSig.Commands;

[Cmdlet(VerbsCommon.Get, "Relatedness")]
[OutputType(typeof(RelatednessRow))]
public sealed class GetRelatednessCommand : ParallelCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [RequireStudy]
    public LinkageStudy Study { get; set; } = null!;

    private protected override void Process() => WriteAll(Run(Compare));

    private IEnumerable<RelatednessRow> Compare(Work work)
    {
        Relatedness people = new(Study.Study, work);
        if (people.People.Length < 2)
        {
            throw new LinkageException(
                "NeedsGenotypes",
                "Relatedness needs two or more people who are typed at autosomal markers."
            );
        }

        return people
            .WithinFamilies.Concat(people.AcrossFamilies(onlyIdentical: false))
            .Select(pair => new RelatednessRow(pair, people.Judge));
    }
}
