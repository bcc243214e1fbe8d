using LinkageSig.Pedigrees;

namespace LinkageSig.Regions;

/// <summary>A stretch over which one of a person's strands is that of one founder.</summary>
/// <param name="Strand">The founder's, named by its slot.</param>
/// <param name="Ending">The number of the crossover that ends it, or null for the last.</param>
internal sealed record Segment(
    int Slot,
    int Strand,
    double Start,
    double End,
    int? Ending,
    SegmentDoubts Doubts
);

/// <summary>The likeliest descent of a family's strands along one chromosome.</summary>
/// <remarks>Its people are the typed and their ancestors, numbered as in the descent.</remarks>
internal sealed class FamilyHaplotypes
{
    private readonly int[][] otherMeioses;

    /// <param name="people">[person]: their place in the family.</param>
    public FamilyHaplotypes(
        Study study,
        Family family,
        int chromosome,
        int[] people,
        CrossoverPath path,
        PathDoubts doubts,
        Work work
    )
    {
        (Study, Family, People, Path) = (study, family, people, path);
        Chromosome = study.ChromosomeNumbered(chromosome);
        Typed = [.. Enumerable.Range(0, people.Length).Where(i => family.IsTyped(people[i]))];
        otherMeioses = doubts.OtherMeioses();
        Segments =
        [
            .. Enumerable
                .Range(0, Descent.SlotCount)
                .Where(slot => slot % 2 == 0 || !Descent.IsHemizygous(slot / 2))
                .Where(slot => Typed.Contains(slot / 2) || !Descent.Pedigree[slot / 2].IsFounder)
                .SelectMany(slot => SegmentsOf(slot, doubts, work)),
        ];
    }

    public Study Study { get; }

    public Family Family { get; }

    public Chromosome Chromosome { get; }

    /// <summary>[person]: their place in the family.</summary>
    public int[] People { get; }

    public int[] Typed { get; }

    public CrossoverPath Path { get; }

    public Descent Descent => Path.Descent;

    /// <summary>By slot, then position. A male's X has only his first slot, and an untyped founder none.</summary>
    public Segment[] Segments { get; }

    public string IdOf(int person) => Descent.Pedigree[person].Id;

    /// <summary>The slots of other meioses in which a crossover may as well have been.</summary>
    public int[] OtherMeioses(int crossover) => otherMeioses[crossover];

    /// <summary>"7>11", for the meiosis from parent 7 to child 11.</summary>
    public string MeiosisName(int slot) => $"{IdOf(Descent.ParentOf(slot))}>{IdOf(slot / 2)}";

    private IEnumerable<Segment> SegmentsOf(int slot, PathDoubts doubts, Work work)
    {
        work.ThrowIfCancelled();
        double start = Chromosome.Start;
        for (int stretch = 0; stretch <= Path.Crossovers.Length; stretch++)
        {
            int strand = Path.Strands(stretch)[slot];
            bool isLast = stretch == Path.Crossovers.Length;
            if (isLast || Path.Strands(stretch + 1)[slot] != strand)
            {
                double end = isLast ? Chromosome.End : Path.Crossovers[stretch].Position;
                int? ending = isLast ? null : stretch;
                yield return new Segment(
                    slot,
                    strand,
                    start,
                    end,
                    ending,
                    doubts.Of(slot, start, end)
                );
                start = end;
            }
        }
    }
}
