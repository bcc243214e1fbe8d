using System.Runtime.InteropServices;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Simulation;

/// <summary>
/// Draws studies of one design: the trait locus and phenotypes first, then the markers outward from
/// the locus.
/// </summary>
internal sealed class StudySimulator
{
    private const long MaxGenotypes = 1_000_000_000;

    private readonly StudyDesign design;
    private readonly Study frame;
    private readonly AlleleSampler alleles;
    private readonly FounderHaplotypes? haplotypes;
    private readonly TraitSampler traits;
    private readonly LocusSampler[] loci;
    private readonly MarkerRun[] runs;

    public StudySimulator(StudyDesign design)
    {
        this.design = design;
        if (
            design.Families.Sum(family => (long)family.Pedigree.Count) * design.Markers.Count
            > MaxGenotypes
        )
        {
            throw new LinkageException(
                "InvalidDesign",
                $"A simulated study has at most {MaxGenotypes:N0} genotypes. Ask for fewer "
                    + "families or markers."
            );
        }

        frame = new Study([], design.Markers, Columns(design))
        {
            Models = design.Models,
            MarkerOptions = design.MarkerOptions,
        };
        alleles = new AlleleSampler(design.Markers);
        if (design.Disequilibrium > 0 && !alleles.AreUnique)
        {
            haplotypes = new FounderHaplotypes(design.Markers, design.Disequilibrium);
        }

        traits = new TraitSampler(design);
        Chromosome home = frame.Chromosomes.FirstOrDefault(chromosome =>
            chromosome.Number == frame.NumberOf(design.Locus.Chromosome ?? chromosome.Number)
        )
            ?? throw new LinkageException(
                "InvalidDesign",
                $"The map has no chromosome {frame.NameOf(design.Locus.Chromosome ?? 0)} for the trait "
                    + "locus. -XLength adds X. For a locus away from every marker, give -Unlinked."
            );
        Locus = (home.Number, design.Locus.Position ?? (home.Start + home.End) / 2);
        ChromosomeKind kind = design.Locus.IsLinked
            ? frame.ModelOf(home.Number).Kind
            : ChromosomeKind.Autosome;
        if (kind != ChromosomeKind.X && design.Affection?.MalePenetrances is not null)
        {
            throw new LinkageException(
                "InvalidDesign",
                "-MalePenetrance is for a locus on X. Give -LocusChromosome X."
            );
        }

        Dictionary<(Pedigree, int[]), LocusSampler> samplers = [];
        loci =
        [
            .. design.Families.Select(family =>
                CollectionsMarshal.GetValueRefOrAddDefault(
                    samplers,
                    (family.Pedigree, family.Probands),
                    out _
                ) ??= new LocusSampler(family, design.Locus.AlleleFrequency, design.Affection, kind)
            ),
        ];
        runs =
        [
            .. frame.Chromosomes.SelectMany(chromosome =>
                chromosome == home && design.Locus.IsLinked
                    ? MarkerRun.Outward(frame, chromosome, Locus.Position)
                    : [MarkerRun.Along(frame, chromosome)]
            ),
        ];
    }

    /// <summary>Where the trait locus lies, or would if it were linked.</summary>
    public (int Chromosome, double Position) Locus { get; }

    /// <summary>
    /// Study number <paramref name="replicate"/>, which depends on nothing but the design and these
    /// two numbers.
    /// </summary>
    public Study Simulate(int seed, int replicate, Work work)
    {
        // Salted, so that analysing the study with the same seed does not reuse its random numbers.
        long salted = (long)default(Fingerprint).Add(nameof(StudySimulator)).Add(seed).Value;
        var families = new Family[design.Families.Count][];
        work.For(families.Length, index =>
        {
            families[index] = Simulate(
                design.Families[index],
                loci[index],
                new RandomStream(salted, replicate, index),
                work
            );
            work.Progress("Simulating families", (double)index / families.Length);
        });
        return frame with { Families = [.. families.SelectMany(pieces => pieces)] };
    }

    private static List<Trait> Columns(StudyDesign design)
    {
        List<Trait> columns =
        [
            .. design.Traits.Select(trait => new Trait(trait.Name, TraitKind.Quantitative)),
        ];
        if (design.Affection is { } affection)
        {
            columns.Insert(
                0,
                new Trait(affection.Name, TraitKind.Affection)
                {
                    Model = affection.Model(design.Locus.AlleleFrequency),
                }
            );
        }

        if (design.HasAge)
        {
            columns.Add(new Trait("age", TraitKind.Covariate));
        }

        return
            columns
                .GroupBy(column => column.Name, StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault(same => same.Count() > 1)
                is { } clash
            ? throw new LinkageException(
                "InvalidDesign",
                $"The design has two columns named '{clash.Key}'. Give each trait a name of its own."
            )
            : columns;
    }

    private static Family Cut(Family whole, string id, Pedigree pedigree, int[] people)
    {
        Genotypes genotypes = whole.Genotypes.OfPeople(people);
        return new Family(
            id,
            pedigree,
            [.. whole.Values.Select(values => Array.ConvertAll(people, person => values[person]))],
            genotypes
        )
        {
            Origin = new FamilyOrigin(whole.Id, whole.Pedigree, people),
        };
    }

    private Family[] Simulate(
        FamilyTemplate template,
        LocusSampler sampler,
        RandomStream random,
        Work work
    )
    {
        Pedigree pedigree = template.Pedigree;
        LocusDraw locus = sampler.Draw(random, work);
        double[][] values = traits.Draw(pedigree, locus.Copies, random);
        if (design.Affection is not null)
        {
            values =
            [
                Array.ConvertAll(locus.Affected, affected =>
                    affected ? Trait.Affected : Trait.Unaffected
                ),
                .. values,
            ];
        }

        foreach (double[] column in values)
        {
            for (int person = 0; person < column.Length; person++)
            {
                column[person] = template.Measured[person] ? column[person] : double.NaN;
            }
        }

        Family whole = new(template.Id, pedigree, values, DrawGenotypes(template, locus, random));
        return template.Pieces.Count == 0
            ? [whole]
            :
            [
                .. template.Pieces.Select(piece =>
                    Cut(whole, piece.Id, piece.Pedigree, piece.People)
                ),
            ];
    }

    private Genotypes DrawGenotypes(FamilyTemplate template, LocusDraw locus, RandomStream random)
    {
        int people = template.Pedigree.Count;
        var pairs = new uint[people * design.Markers.Count];
        haplotypes?.Draw(template.Pedigree, random, pairs);
        foreach (MarkerRun run in runs)
        {
            // On an unlinked chromosome the first switch has chance ½, which forgets the locus's
            // strands.
            GeneFlow.Drop(
                template.Pedigree,
                haplotypes is null ? alleles : null,
                run,
                locus.Strands,
                random.NextBits(),
                pairs,
                0
            );
        }

        GeneFlow.Observe(pairs, pairs);
        for (int person = 0; person < people; person++)
        {
            for (
                int at = person;
                at < pairs.Length && (design.MissingRate > 0 || !template.Typed[person]);
                at += people
            )
            {
                pairs[at] =
                    template.Typed[person] && random.NextDouble() >= design.MissingRate
                        ? pairs[at]
                        : 0;
            }
        }

        if (design.ErrorRate == 0)
        {
            return new Genotypes(people, pairs);
        }

        TypingErrors.Plant(frame, template.Pedigree, design.ErrorRate, random, pairs);
        return TypingErrors.Screen(frame, template.Pedigree, pairs);
    }
}
