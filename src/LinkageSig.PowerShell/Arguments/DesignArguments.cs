using System.Management.Automation;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Simulation;

namespace LinkageSig.Commands;

/// <summary>Checks the parameters of a simulated study, and turns them into a design.</summary>
internal sealed class DesignArguments(DesignCmdlet given)
{
    private static readonly string[] QuantitativeParameters =
    [
        nameof(DesignCmdlet.Trait),
        nameof(DesignCmdlet.Inheritance),
        nameof(DesignCmdlet.Mean),
        nameof(DesignCmdlet.LocusVariance),
        nameof(DesignCmdlet.PolygenicVariance),
        nameof(DesignCmdlet.SharedVariance),
        nameof(DesignCmdlet.ResidualVariance),
        nameof(DesignCmdlet.Residual),
        nameof(DesignCmdlet.DegreesOfFreedom),
        nameof(DesignCmdlet.PolygeneCount),
        nameof(DesignCmdlet.PolygenicCorrelation),
        nameof(DesignCmdlet.EnvironmentalCorrelation),
        nameof(DesignCmdlet.AgeEffect),
    ];

    // The ways to place markers. The first two each exclude all that follow them.
    private static readonly string[] PlacingParameters =
    [
        nameof(DesignCmdlet.Map),
        nameof(DesignCmdlet.MarkerPosition),
        nameof(DesignCmdlet.MarkerSpacing),
        nameof(DesignCmdlet.ChromosomeLength),
        nameof(DesignCmdlet.HumanGenome),
        nameof(DesignCmdlet.XLength),
    ];

    public StudyDesign Design()
    {
        RefuseConflicts();
        FamilyTemplate[] families = Families();
        IReadOnlyList<Marker> markers = Markers(families);
        StudyDesign design = new(families, markers)
        {
            Models = Models(markers),
            MarkersOf = markers == MappedStudy?.Markers ? MappedStudy : null,
            MissingRate = given.MissingRate,
            ErrorRate = given.ErrorRate,
            Disequilibrium = given.Disequilibrium,
        };
        return WithPhenotypes(design);
    }

    private static (int Chromosome, double Position) PlaceOf(InputRow row)
    {
        int? chromosome = row.Chromosome() is Study.AnyX ? MarkerMaps.X : row.Chromosome();
        return chromosome is >= 1 and <= MarkerMaps.X
            ? (chromosome.Value, row.Position())
            : throw row.Fault("-Map needs a Chromosome from 1 to 22, or X");
    }

    /// <summary>One value for each item, from that many or from a single one.</summary>
    private static T[] OneEach<T>(T[] values, int count, string parameter, string item) =>
        values.Length == count ? values
        : values.Length == 1 ? [.. Enumerable.Repeat(values[0], count)]
        : throw new LinkageException(
            "InvalidDesign",
            $"-{parameter} has {values.Length} values for {Phrases.Count(count, item)}. "
                + "Give one value, or one for each."
        );

    private bool IsGiven(string parameter) =>
        given.MyInvocation.BoundParameters.TryGetValue(parameter, out object? value)
        && value is not SwitchParameter { IsPresent: false };

    private void Exclude(string parameter, params string[] others)
    {
        if (IsGiven(parameter) && others.FirstOrDefault(IsGiven) is { } other)
        {
            throw new LinkageException(
                "InvalidDesign",
                $"-{parameter} and -{other} cannot be used together. Leave one out."
            );
        }
    }

    private void RefuseConflicts()
    {
        Exclude(
            nameof(given.Study),
            nameof(given.Shape),
            nameof(given.AbsentParents),
            nameof(given.ChildrenOnly)
        );
        Exclude(nameof(given.Map), PlacingParameters[1..]);
        Exclude(nameof(given.MarkerPosition), PlacingParameters[2..]);
        Exclude(nameof(given.HumanGenome), nameof(given.ChromosomeLength));
        Exclude(
            nameof(given.FullyInformative),
            nameof(given.AlleleCount),
            nameof(given.UnequalFrequencies),
            nameof(given.Disequilibrium)
        );
    }

    private FamilyTemplate[] Families()
    {
        const string Count = nameof(given.FamilyCount);
        if (given.Study is null)
        {
            int[] counts = OneEach(given.FamilyCount, given.Shape.Length, Count, "shape");
            return FamilyTemplate.OfShapes(
                [.. given.Shape.Zip(counts)],
                given.AbsentParents,
                given.ChildrenOnly
            );
        }

        int? count = given.IsBound(Count) ? OneEach(given.FamilyCount, 1, Count, "study")[0] : null;
        return FamilyTemplate.OfStudy(given.Study.Study, count);
    }

    /// <summary>The piped study, unless other markers are asked for.</summary>
    private Study? MappedStudy =>
        given.Study?.Study is { Markers.Count: > 0 } study && !PlacingParameters.Any(IsGiven)
            ? study
            : null;

    private IReadOnlyDictionary<int, ChromosomeModel> Models(IReadOnlyList<Marker> markers)
    {
        Dictionary<int, ChromosomeModel> models = [];
        if (markers[^1].Chromosome == MarkerMaps.X)
        {
            models[MarkerMaps.X] = ChromosomeModel.X;
        }

        return MappedStudy?.Models ?? models;
    }

    private IReadOnlyList<Marker> Markers(FamilyTemplate[] families)
    {
        IReadOnlyList<Marker> own = MappedStudy?.Markers ?? [];
        bool changesAlleles =
            given.FullyInformative
            || given.UnequalFrequencies
            || given.IsBound(nameof(given.AlleleCount));
        if (own.Count > 0 && !changesAlleles)
        {
            return own;
        }

        IEnumerable<(int, double)> places =
            own.Count > 0 ? own.Select(marker => (marker.Chromosome, marker.Position)) : Places();
        RandomStream? random = given.UnequalFrequencies ? new RandomStream(given.Seed, -1) : null;
        return given.FullyInformative
            ? MarkerMaps.FullyInformative(places, families)
            : MarkerMaps.WithAlleles(places, given.AlleleCount, random);
    }

    private IEnumerable<(int Chromosome, double Position)> Places()
    {
        if (given.Map.Length > 0)
        {
            return given.Map.Select(new RowReader().Read).Select(PlaceOf);
        }

        if (given.MarkerPosition.Length > 0)
        {
            return given.MarkerPosition.Select(position => (1, position));
        }

        IReadOnlyList<double> lengths = given.HumanGenome
            ? HumanChromosomes.Autosomes
            : given.ChromosomeLength;
        if (given.XLength is not double lengthOfX)
        {
            return MarkerMaps.Evenly(lengths, given.MarkerSpacing);
        }

        // X stands alone unless autosomes are asked for.
        lengths = given.HumanGenome || IsGiven(nameof(given.ChromosomeLength)) ? lengths : [];
        return MarkerMaps
            .Evenly([.. lengths, lengthOfX], given.MarkerSpacing)
            .Select(place =>
                place.Chromosome > lengths.Count ? (MarkerMaps.X, place.Position) : place
            );
    }

    private StudyDesign WithPhenotypes(StudyDesign design)
    {
        Exclude(nameof(given.Unlinked), nameof(given.LocusChromosome), nameof(given.LocusPosition));
        if (
            (given.MinimumAffected > 0 || given.MalePenetrance is not null)
            && given.Penetrance.Length == 0
        )
        {
            throw new LinkageException(
                "InvalidDesign",
                $"-{(given.MinimumAffected > 0 ? "MinimumAffected" : "MalePenetrance")} needs an "
                    + "affection status. Give one, as by -Penetrance 0.05, 0.25, 0.8."
            );
        }

        return design with
        {
            Locus = new TraitLocus
            {
                AlleleFrequency = given.AlleleFrequency,
                GenotypeValues = TraitLocus.ValuesOf(given.Inheritance),
                IsLinked = !given.Unlinked,
                Chromosome = given.LocusChromosome,
                Position = given.LocusPosition,
            },
            Affection =
                given.Penetrance.Length > 0
                    ? new AffectionDesign("disease", given.Penetrance, given.MinimumAffected)
                    {
                        MalePenetrances = given.MalePenetrance,
                    }
                    : null,
            Traits =
                given.Penetrance.Length == 0 || QuantitativeParameters.Any(given.IsBound)
                    ? [.. given.Trait.Select(TraitAt)]
                    : [],
            PolygenicCorrelation = given.PolygenicCorrelation,
            EnvironmentalCorrelation = given.EnvironmentalCorrelation,
            PolygeneCount = given.PolygeneCount,
            HasAge = given.IsBound(nameof(given.AgeEffect)),
        };
    }

    private TraitDesign TraitAt(string name, int index)
    {
        T Own<T>(T[] values, string parameter) =>
            OneEach(values, given.Trait.Length, parameter, "trait")[index];
        return new TraitDesign(name)
        {
            Mean = Own(given.Mean, nameof(given.Mean)),
            LocusVariance = Own(given.LocusVariance, nameof(given.LocusVariance)),
            PolygenicVariance = Own(given.PolygenicVariance, nameof(given.PolygenicVariance)),
            SharedVariance = Own(given.SharedVariance, nameof(given.SharedVariance)),
            ResidualVariance =
                given.ResidualVariance.Length > 0
                    ? Own(given.ResidualVariance, nameof(given.ResidualVariance))
                    : null,
            Residual = Own(given.Residual, nameof(given.Residual)),
            DegreesOfFreedom =
                given.DegreesOfFreedom.Length > 0
                    ? Own(given.DegreesOfFreedom, nameof(given.DegreesOfFreedom))
                    : null,
            AgeEffect = Own(given.AgeEffect, nameof(given.AgeEffect)),
        };
    }
}
