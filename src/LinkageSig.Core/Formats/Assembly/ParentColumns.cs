using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Finds a fault that lies in whole columns of a pedigree, so that it is reported once and not for
/// every person.
/// </summary>
internal static class ParentColumns
{
    /// <param name="mayBeInEitherOrder">Whether the format tells parents by their sex alone.</param>
    public static void CheckOrder(List<PersonRow> people, bool mayBeInEitherOrder, ProblemLog log)
    {
        Dictionary<(string, string?), Sex> sexes = new(people.Count);
        people.ForEach(row => sexes.TryAdd((row.Family, row.Id), row.Sex));
        (Sex Father, Sex Mother) SexesOf(PersonRow child) =>
            (
                sexes.GetValueOrDefault((child.Family, child.Father)),
                sexes.GetValueOrDefault((child.Family, child.Mother))
            );
        bool IsSwapped(PersonRow child) => SexesOf(child) is (Sex.Female, Sex.Male);
        bool HasWrongSex(PersonRow child) => SexesOf(child) is (Sex.Female, _) or (_, Sex.Male);
        bool HasRightSex(PersonRow child) => SexesOf(child) is (Sex.Male, _) or (_, Sex.Female);

        List<PersonRow> wrong = people.FindAll(HasWrongSex);
        if (wrong.Count == 0)
        {
            List<PersonRow> born = people.FindAll(row =>
                row is { Father: not null, Mother: not null }
            );
            if (
                !sexes.ContainsValue(Sex.Female)
                && born.TrueForAll(child => SexesOf(child).Father == Sex.Male)
                && born.Find(child => child.Sex == Sex.Unknown) is { } daughter
            )
            {
                log.Warn(
                    daughter.Place,
                    "UnknownSex",
                    "There are males and no females, since 0 is an unknown sex. "
                        + "If it means female here, write 2 or F."
                );
            }

            return;
        }

        string children = Phrases.Count(wrong.Count, "child", "children");
        if (mayBeInEitherOrder && wrong.TrueForAll(IsSwapped))
        {
            for (int row = 0; row < people.Count; row++)
            {
                PersonRow child = people[row];
                people[row] = IsSwapped(child)
                    ? child with
                    {
                        Father = child.Mother,
                        Mother = child.Father,
                    }
                    : child;
            }

            log.Add(
                wrong[0]
                    .Warning(
                        "SwappedParents",
                        $"has a female father and a male mother. For {children} like this, the parents "
                            + "were told by their sex, as MERLIN does. Check that 1 means male."
                    )
            );
        }
        else if (wrong.Count > 1 && !people.Exists(HasRightSex))
        {
            throw wrong[0]
                .Place.Fault(
                    "ParentSex",
                    $"Throughout the pedigree, fathers are female or mothers male ({children}). "
                        + "The father and mother columns are swapped, or sex is not coded as 1 for "
                        + "male and 2 for female."
                );
        }
    }
}
