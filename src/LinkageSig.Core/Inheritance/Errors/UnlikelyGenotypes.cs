using LinkageSig.Inheritance.Exact;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Errors;

/// <summary>
/// Finds the genotypes that obey Mendel's laws, but not the inheritance that their neighbours show.
/// </summary>
internal static class UnlikelyGenotypes
{
    // The search assumes this rate, and its odds are then scaled to the study's own.
    private const double AssumedRate = 0.01;
    private const double ShareThatShows = 0.6;
    private const double LeastOdds = 2;
    private const double LeastBlame = 0.2;

    // Families are cut so that the search takes seconds, and one chromosome's rows fit in memory.
    private const double MostVectors = 1 << 28;
    private const double MostKeptVectors = 1 << 25;
    private const int FewestBits = 8;
    private const int MostBits = 16;
    private const int CostOfManyAlleles = 8;

    /// <param name="errorRate">Null takes the one given at import, or else fits it.</param>
    public static IEnumerable<Problem> Find(Study study, double? errorRate, Work work)
    {
        if (study.Markers.Count == 0)
        {
            return [];
        }

        (Suspect[] suspects, long genotypes) = Search(study, work);
        double rate = (errorRate ?? study.MarkerOptions?.ErrorRate) is > 0 and double given
            ? given
            : FitRate(suspects, genotypes);
        return suspects
            .Select(suspect => suspect with { Odds = suspect.Odds * rate / AssumedRate })
            .Where(suspect => suspect.People.Length > 0 && suspect.Odds > LeastOdds)
            .OrderBy(suspect => (suspect.Family, suspect.Marker, -suspect.Odds))
            .DistinctBy(suspect => (suspect.Family, suspect.Marker))
            .Select(suspect => Describe(study, suspect));
    }

    private static (Suspect[] Suspects, long Genotypes) Search(Study study, Work work)
    {
        IEnumerable<int> used = study.Analysed(work).Panel?.UsedMarkers
            ?? Enumerable.Range(0, study.Markers.Count);
        Dictionary<int, int[]> anchors = used.GroupBy(marker => study.Markers[marker].Chromosome)
            .ToDictionary(own => own.Key, own => own.ToArray());
        int bits = Bits(study, anchors.Values.Max(own => own.Length));
        var jobs = (
            from family in Enumerable.Range(0, study.Families.Count)
            from piece in CheckedPiece.Of(study, family, bits)
            from chromosome in study.Chromosomes
            let kind = study.ModelOf(chromosome.Number).Kind
            group (Piece: piece, Chromosome: chromosome) by (
                kind,
                kind.Shape(piece.Pedigree)
            ) into alike
            let space = new InheritanceSpace(
                new Descent(alike.First().Piece.Pedigree, alike.Key.kind)
            )
            from job in alike
            select (job.Piece, job.Chromosome, Space: space)
        ).ToArray();
        var found = new (List<Suspect> Suspects, long Genotypes)[jobs.Length];
        work.For(
            jobs.Length,
            () => new CallChances?[1],
            (i, last) =>
            {
                work.Progress("Looking for unlikely genotypes", (double)i / jobs.Length);
                (CheckedPiece piece, Chromosome chromosome, InheritanceSpace space) = jobs[i];
                if (last[0]?.Space != space)
                {
                    last[0] = new(
                        space,
                        new SnpErrors(AssumedRate, study.IsX(chromosome.Number)),
                        work
                    );
                }

                ErrorSearch search = new(study, piece, last[0]!);
                search.Along(chromosome, anchors[chromosome.Number], work);
                found[i] = (search.Suspects, search.Genotypes);
            }
        );
        return ([.. found.SelectMany(job => job.Suspects)], found.Sum(job => job.Genotypes));
    }

    private static int Bits(Study study, int mostAnchors)
    {
        double markers = study.Markers.Sum(m => m.Frequencies.Length > 2 ? CostOfManyAlleles : 1.0);
        int large = Math.Max(1, study.Families.Count(family => family.Pedigree.Bits > FewestBits));
        double vectors = Math.Min(MostVectors / markers / large, MostKeptVectors / mostAnchors);
        return Math.Clamp((int)Math.Log2(vectors), FewestBits, MostBits);
    }

    /// <summary>
    /// The rate at which the suspects are as many as the errors that can show. In a clean study it
    /// falls to 0, and so clears the few real double crossovers.
    /// </summary>
    private static double FitRate(Suspect[] suspects, long genotypes)
    {
        const int Rounds = 30;
        double rate = AssumedRate;
        for (int round = 0; round < Rounds; round++)
        {
            double scale = rate / AssumedRate;
            double errors = suspects.Sum(suspect => 1 - 1 / (1 + scale * suspect.Odds));
            rate = Math.Min(2 * AssumedRate, errors / (ShareThatShows * genotypes + 1));
        }

        return rate;
    }

    private static Problem Describe(Study study, Suspect suspect)
    {
        Family family = study.Families[suspect.Family];
        string marker = study.Markers[suspect.Marker].Name;
        string person = family.Pedigree[suspect.People[0].Person].Id;
        string[] others =
        [
            .. suspect
                .People.Skip(1)
                .Where(other => other.Share >= LeastBlame)
                .Select(other => family.Pedigree[other.Person].Id),
        ];
        string whose = others.Length == 0 ? "" : $", or that of {string.Join(" or ", others)},";
        string odds = suspect.Odds > 1000 ? "over 1,000" : $"{suspect.Odds:0}";
        string message =
            $"The genotype of person {person}{whose} at marker {marker} in family {family.Id} "
            + $"does not fit the markers around it. The odds of an error are {odds} to 1.";
        return new Problem(Severity.Warning, "UnlikelyGenotype", message)
        {
            Family = family.Id,
            Person = person,
            Marker = marker,
        };
    }
}
