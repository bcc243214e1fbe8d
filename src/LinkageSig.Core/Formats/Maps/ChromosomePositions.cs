using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>A marker's place in Haldane cM. The sexes are NaN where there is one map.</summary>
internal readonly record struct MapPosition(
    double Average,
    double Female,
    double Male,
    double BasePair = double.NaN
);

/// <summary>
/// One chromosome of a map, in cM, as it passes the checks that every route to a position shares.
/// </summary>
/// <param name="entries">In the file's order.</param>
internal sealed class ChromosomePositions(MapEntry[] entries, ProblemLog log)
{
    // Ten times the usual rate, which no stretch of several cM reaches.
    private const double SteepestPerBasePair = 10 / MapUnitCheck.BasePairsPerCentimorgan;

    // One sex's map is at most twice the average, if the other's does not shrink.
    private const double SteepestPerAverage = 2;

    private double[] female = [];
    private double[] male = [];

    /// <summary>NaN for a marker that has no position.</summary>
    public double[] Average { get; private set; } = [];

    public MapPosition this[int row] =>
        female.Length == 0
            ? new MapPosition(Average[row], double.NaN, double.NaN)
            : new MapPosition(Average[row], female[row], male[row]);

    /// <summary>Takes the map's own positions.</summary>
    /// <param name="centimorgans">In one of the map's units.</param>
    public void Read(double centimorgans)
    {
        double[] Column(Func<MapEntry, double> value) =>
            Array.ConvertAll(entries, entry => entry.BasePair < 0 ? double.NaN
                : centimorgans == 1 ? value(entry)
                : Math.Round(centimorgans * value(entry), 9));

        Average = Column(entry => entry.Position);
        CheckAverage();
        if (Array.Exists(entries, entry => !double.IsNaN(entry.Female + entry.Male)))
        {
            (female, male) = (Column(entry => entry.Female), Column(entry => entry.Male));
            CheckSexes();
        }
    }

    /// <summary>Takes positions from base pairs.</summary>
    /// <param name="inPositionColumn">Whether the map has them in place of cM.</param>
    public void Locate(Func<double, MapPosition> locate, bool inPositionColumn)
    {
        double[] basePairs = BasePairs(inPositionColumn);
        MapPosition[] found = Array.ConvertAll(basePairs, locate.Invoke);
        Average = Array.ConvertAll(found, position => position.Average);
        if (Array.Exists(found, position => !double.IsNaN(position.Female)))
        {
            female = Array.ConvertAll(found, position => position.Female);
            male = Array.ConvertAll(found, position => position.Male);
        }
    }

    /// <summary>
    /// Keeps the first position, and the recombination fraction between neighbours, on each map.
    /// </summary>
    public void ConvertFromKosambi()
    {
        foreach (double[] positions in new[] { Average, female, male })
        {
            double[] kosambi = [.. positions];
            int[] order =
            [
                .. Enumerable
                    .Range(0, positions.Length)
                    .Where(row => !double.IsNaN(kosambi[row]))
                    .OrderBy(row => kosambi[row]),
            ];
            foreach ((int left, int right) in order.Zip(order.Skip(1)))
            {
                double gap = MapScale.KosambiToHaldane(kosambi[right] - kosambi[left]);
                positions[right] = Math.Round(positions[left] + gap, 9);
            }
        }
    }

    /// <summary>
    /// NaN where unknown, for which PLINK writes 0. A lone 0 on the first row is a made-up map's
    /// origin.
    /// </summary>
    public double[] BasePairs(bool inPositionColumn = false)
    {
        double[] given = Array.ConvertAll(entries, entry =>
            inPositionColumn ? entry.Position : entry.BasePair
        );
        bool startsAtZero = Array.LastIndexOf(given, 0) == 0;
        return Array.ConvertAll(given, place =>
            place > 0 || (place == 0 && startsAtZero) ? place : double.NaN
        );
    }

    private void CheckAverage()
    {
        double[] basePairs = BasePairs();
        bool hasGuide = !Array.TrueForAll(basePairs, double.IsNaN);

        // Beside base pairs, a negative code is a dummy that they replace.
        List<int> coded = PositionCheck.Codes(Average, includesNegative: !hasGuide);
        coded.ForEach(row => Average[row] = double.NaN);
        Warn(
            "DummyPosition",
            coded,
            "a position such as -9 or 999, far from the rest, which is taken for unknown",
            "If it is real, write it as a near number, such as -9.001."
        );
        if (!hasGuide)
        {
            List<int> dummies = PositionCheck.DummiesByOrder(Average);
            dummies.ForEach(row => Average[row] = double.NaN);
            Warn(
                "DummyPosition",
                dummies,
                "a position of 0 or less among others that rise, which is taken for unknown",
                "If such a position is real, sort the map by position."
            );
            return;
        }

        PositionCheck check = new(Average, basePairs);
        Warn(
            "DummyPosition",
            check.ReplaceDummies(SteepestPerBasePair),
            "a dummy position of 0 or less, which was interpolated from the base pairs",
            "-GeneticMapPath places every marker on one map."
        );
        Warn(
            "MapOrder",
            check.OutOfOrder(),
            "cM and base pairs that disagree on the order, and the cM are used",
            "Correct or remove such markers, or give -GeneticMapPath to use the base pairs."
        );
    }

    private void CheckSexes()
    {
        string? fault = FaultOf(female, "female") ?? FaultOf(male, "male");
        double mean = (Length(female) + Length(male)) / 2;
        if (fault is null && Math.Abs(mean - Length(Average)) > 1 + Length(Average) / 4)
        {
            fault =
                $"the female and male maps are {mean:G3} cM long on average, and the averaged map "
                + $"{Length(Average):G3}";
        }

        if (fault is not null)
        {
            (female, male) = ([], []);
            log.Warn(
                new Place(entries[0].Place.File),
                "SexSpecificMap",
                $"On chromosome {entries[0].Chromosome}, {fault}, so the sex-averaged map is used "
                    + "for both sexes. Check the order and the unit of the columns."
            );
        }
    }

    /// <summary>Mends one sex's map where it can. Null if the map can then be used.</summary>
    private string? FaultOf(double[] positions, string sex)
    {
        // Positions are printed to two decimals or more.
        const double Rounding = 0.011;
        PositionCheck check = new(positions, Average);
        Warn(
            "DummyPosition",
            check.ReplaceDummies(SteepestPerAverage),
            $"a dummy {sex} position, which was interpolated from the sex-averaged one",
            "Fill it in to settle this."
        );
        check.FillMissing();
        int[] placed =
        [
            .. Enumerable.Range(0, entries.Length).Where(row => !double.IsNaN(Average[row])),
        ];
        if (check.OutOfOrder(Rounding) is [int stray, ..])
        {
            return $"the {sex} map has marker {entries[stray].Marker} in another order";
        }

        if (Array.Exists(placed, row => double.IsNaN(positions[row])))
        {
            return $"the {sex} map lacks positions";
        }

        // What is left of disorder is rounding.
        double highest = double.NegativeInfinity;
        foreach (int row in placed.OrderBy(row => (Average[row], positions[row])))
        {
            highest = Math.Max(highest, positions[row]);
            positions[row] = highest;
        }

        bool isDummy = Length(Average) > 10 && Length(positions) == 0;
        return isDummy ? $"the {sex} map has every marker at one position" : null;
    }

    private double Length(double[] positions)
    {
        double[] known = [.. positions.Where((place, row) => !double.IsNaN(place + Average[row]))];
        return known.Length == 0 ? 0 : known.Max() - known.Min();
    }

    private void Warn(string kind, List<int> rows, string trouble, string remedy)
    {
        if (rows.Count == 0)
        {
            return;
        }

        MapEntry first = entries[rows[0]];
        string count = Phrases.Count(rows.Count, "marker has", "markers have");
        string names = Phrases.List(rows.Select(row => entries[row].Marker), 5);
        string message = $"On chromosome {first.Chromosome}, {count} {trouble}: {names}. {remedy}";
        log.Add(first.Place.Warning(kind, message) with { Marker = first.Marker });
    }
}
