using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Regions;

/// <summary>A person of the study who is in a VCF.</summary>
/// <param name="Family">The pedigree's id, which the pieces of a split one share.</param>
/// <param name="Status">NaN or another value where it is unknown.</param>
internal sealed record VcfSample(string Family, string Name, double Status);

internal static class VcfSamples
{
    /// <summary>[column]: null for one who is not in the interval's families.</summary>
    /// <param name="excluded">Samples that the import left out on purpose.</param>
    public static VcfSample?[] Match(
        Interval interval,
        VcfHeader header,
        IReadOnlySet<string> excluded
    )
    {
        (Family Family, int Person)[] people =
        [
            .. interval
                .Place.Study.Families.SelectMany(family =>
                    Enumerable.Range(0, family.Pedigree.Count).Select(person => (family, person))
                )
                .OrderByDescending(one => interval.Families.Contains(one.family))
                .DistinctBy(one => (one.family.Cluster, one.family.Pedigree[one.person].Id)),
        ];
        string IdOf(int index) => people[index].Family.Pedigree[people[index].Person].Id;

        SampleNames names = new(people.Select((one, index) => (one.Family.Cluster, IdOf(index))));
        bool areIdsUnique =
            people.Select((_, index) => IdOf(index)).Distinct().Count() == people.Length;
        HashSet<Family> wanted = [.. interval.Families];
        var samples = new VcfSample?[header.Samples.Length];
        foreach ((int column, string sample) in header.Samples.Index())
        {
            int found = excluded.Contains(sample) ? Person.Nobody : Find(names, sample, header);
            if (found != Person.Nobody && wanted.Contains(people[found].Family))
            {
                (Family family, int person) = people[found];
                string name = SampleNames.Of(areIdsUnique ? "" : family.Cluster, IdOf(found));
                samples[column] = new(
                    family.Cluster,
                    name,
                    interval.Place.StatusOf(family, person)
                );
            }
        }

        return samples;
    }

    /// <summary>Everyone who is in any of the files.</summary>
    public static VcfSample[] Union(
        Interval interval,
        VcfHeader first,
        IEnumerable<VcfSample?[]> byFile,
        Work work
    )
    {
        VcfSample[] samples =
        [
            .. byFile.SelectMany(columns => columns).OfType<VcfSample>().Distinct(),
        ];
        if (samples.Length == 0)
        {
            IEnumerable<Person> people = interval.Families.SelectMany(family =>
                family.Pedigree.People
            );
            throw new LinkageException(
                "NoSamplesMatch",
                $"No sample of '{first.Place.File}' is in the families. It has "
                    + $"{Phrases.List(first.Samples, 4)}, and they have "
                    + $"{Phrases.List(people.Select(person => person.Id), 4)}. Rename the "
                    + "samples, as with bcftools reheader."
            );
        }

        if (
            interval.Place.Affection is not null
            && samples.All(one => one.Status != Trait.Affected)
        )
        {
            work.Warn($"No sample of '{first.Place.File}' is affected, so no variant segregates.");
        }

        return samples;
    }

    private static int Find(SampleNames names, string sample, VcfHeader header)
    {
        try
        {
            return names.Find(sample, header.Place);
        }
        catch (FatalProblemException fault)
        {
            throw new LinkageException(fault.Problem.Kind, fault.Message, fault);
        }
    }
}
