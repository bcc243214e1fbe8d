using System.Management.Automation;
using LinkageSig.Regions;

namespace LinkageSig;

/// <summary>From whom a strand came.</summary>
public enum StrandParent
{
    /// <summary>For a founder, whose parents are not in the pedigree.</summary>
    Unknown,
    Father,
    Mother,
}

/// <summary>A stretch of one of a person's strands, between crossovers.</summary>
public sealed class HaplotypeRow
{
    private readonly FamilyHaplotypes found;
    private readonly Segment segment;

    internal HaplotypeRow(FamilyHaplotypes found, Segment segment, bool? isShared) =>
        (this.found, this.segment, IsShared) = (found, segment, isShared);

    public string Family => found.Family.Id;

    public string Person => found.IdOf(Holder);

    public StrandParent Parent
    {
        get
        {
            if (found.Descent.Pedigree[Holder].IsFounder)
            {
                return StrandParent.Unknown;
            }

            bool isMaternal = segment.Slot % 2 == 1 || found.Descent.IsHemizygous(Holder);
            return isMaternal ? StrandParent.Mother : StrandParent.Father;
        }
    }

    public string Founder => found.IdOf(segment.Strand / 2);

    /// <summary>1 or 2. No data can tell which of a founder's strands is which.</summary>
    public int Strand => 1 + segment.Strand % 2;

    public int Chromosome => found.Chromosome.Number;

    /// <summary>For the table view.</summary>
    [Hidden]
    public string ChromosomeName => found.Study.NameOf(Chromosome);

    public double Start => segment.Start;

    public double End => segment.End;

    public int? StartBasePair => found.Study.BasePairs.First(Chromosome, Start);

    public int? EndBasePair => found.Study.BasePairs.Last(Chromosome, End);

    /// <summary>In which the crossover that ends the segment took place, as parent>child.</summary>
    public string? Meiosis => Ending is null ? null : found.MeiosisName(Ending.Slot);

    public string? MarkerBefore => Ending?.Before.Name;

    public string? MarkerAfter => Ending?.After.Name;

    public string? OtherMeioses =>
        segment.Ending is int crossover
            ? Cell.List(found.OtherMeioses(crossover).Select(found.MeiosisName))
            : null;

    public string? OtherFounders => Cell.List(segment.Doubts.OtherFounders.Select(found.IdOf));

    public bool IsPhased => segment.Doubts.IsPhased && Parent != StrandParent.Unknown;

    public double Certainty => segment.Doubts.Certainty;

    public bool IsTyped => found.Typed.Contains(Holder);

    /// <summary>Empty unless a peak was given.</summary>
    public bool? IsShared { get; }

    private int Holder => segment.Slot / 2;

    private Crossover? Ending =>
        segment.Ending is int number ? found.Path.Crossovers[number] : null;
}
