using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Regions;
using LinkageSig.Simulation;

namespace LinkageSig.Tests;

/// <summary>One family on a SNP array with disequilibrium and errors, and its true crossovers.</summary>
internal sealed record KnownDescent(Study Study, CrossoverPath Truth)
{
    private const double SnpsPerCentimorgan = 28;
    private const double ErrorRate = 0.005;
    private const double MissingRate = 0.01;
    private const double BlockLength = 0.1;

    /// <param name="untyped">How many of the shape's first people have no genotypes, at least.</param>
    public static KnownDescent Draw(
        string shape,
        int untyped,
        double length,
        ChromosomeKind kind,
        RandomStream random
    )
    {
        (Pedigree pedigree, int firstSeen) = FamilyShapes.Parse(shape);
        Marker[] markers = Snps(length, random);
        ChromosomeModel model =
            kind == ChromosomeKind.X ? ChromosomeModel.X : ChromosomeModel.Autosome;
        Study frame = new([], markers, [])
        {
            Models = new Dictionary<int, ChromosomeModel> { [1] = model },
        };
        CrossoverPath truth = Meioses(new Descent(pedigree, kind), markers, random);
        var founders = new uint[markers.Length * pedigree.Count];
        new FounderHaplotypes(markers, BlockLength).Draw(pedigree, random, founders);
        var codes = new uint[founders.Length];
        for (int marker = 0, row = 0; marker < markers.Length; marker++, row += pedigree.Count)
        {
            int[] strands = truth.StrandsAt(markers[marker].Position);
            int Allele(int slot) =>
                (ushort)(founders[row + strands[slot] / 2] >> 16 * (strands[slot] % 2));

            for (int person = Math.Max(untyped, firstSeen); person < pedigree.Count; person++)
            {
                uint pattern = random.NextDouble() < MissingRate ? GenotypeCode.Missing : 1;
                codes[row + person] = markers[marker]
                    .Observe(Allele(2 * person), Allele(2 * person + 1), pattern, 0);
            }
        }

        TypingErrors.Plant(frame, pedigree, ErrorRate, random, codes);
        Family family = new("F1", pedigree, [], TypingErrors.Screen(frame, pedigree, codes));
        return new(
            frame with
            {
                Families = [family],
                MarkerOptions = MarkerOptions.For(markers),
            },
            truth
        );
    }

    public FamilyHaplotypes Find(Work work, LinkageEngine engine = LinkageEngine.Auto) =>
        HaplotypeFinder.Find(Study, 1, Study.Families, new EngineOptions(Choice: engine), work)[0];

    /// <summary>
    /// Those that change which typed strands are identical by descent, more than 1 cM from an end
    /// of the chromosome and from another crossover of the same meiosis.
    /// </summary>
    public Crossover[] Revealed()
    {
        Family family = Study.Families[0];
        int[] typedSlots =
        [
            .. Enumerable.Range(0, Truth.Descent.SlotCount).Where(slot => family.IsTyped(slot / 2)),
        ];
        bool IsApart(Crossover one) =>
            Truth
                .Crossovers.Where(other => other != one && other.Slot == one.Slot)
                .Select(other => other.Position)
                .Concat([Study.Chromosomes[0].Start, Study.Chromosomes[0].End])
                .All(position => Math.Abs(position - one.Position) > 1);

        return
        [
            .. Truth.Crossovers.Where(
                (one, number) => Truth.Shows(number, typedSlots) && IsApart(one)
            ),
        ];
    }

    /// <summary>Whether a found crossover is within 1 cM of a true one, and names its meiosis.</summary>
    public static bool Matches(FamilyHaplotypes found, int crossover, Crossover truth)
    {
        Crossover own = found.Path.Crossovers[crossover];
        return Math.Abs(own.Position - truth.Position) <= 1
            && found.OtherMeioses(crossover).Append(own.Slot).Contains(truth.Slot);
    }

    private static Marker[] Snps(double length, RandomStream random) =>
        [
            .. Enumerable
                .Range(0, (int)(length * SnpsPerCentimorgan))
                .Select(_ =>
                    (
                        Position: length * random.NextDouble(),
                        Minor: 0.05 + 0.45 * random.NextDouble()
                    )
                )
                .Order()
                .Select(
                    (snp, i) =>
                        new Marker($"m{i}", 1, snp.Position, ["A", "G"], [1 - snp.Minor, snp.Minor])
                ),
        ];

    private static CrossoverPath Meioses(Descent descent, Marker[] markers, RandomStream random)
    {
        var picks = new byte[descent.SlotCount];
        List<Crossover> crossovers = [];
        foreach (int slot in descent.Meioses)
        {
            picks[slot] = (byte)random.Next(2);
            double at = markers[0].Position;
            while ((at += 100 * random.NextExponential()) < markers[^1].Position)
            {
                int next = Array.FindIndex(markers, marker => marker.Position > at);
                crossovers.Add(new Crossover(slot, at, markers[next - 1], markers[next]));
            }
        }

        return new CrossoverPath(descent, picks, crossovers);
    }
}
