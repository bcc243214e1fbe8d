using LinkageSig.Formats;

namespace LinkageSig.Regions;

/// <summary>Reads an INFO field, or a part of an annotation such as VEP's, for one allele.</summary>
internal static class InfoColumn
{
    /// <summary>"True" for a flag that is set, and null where the site lacks the field.</summary>
    public static string? Of(Variant variant, string name)
    {
        (InfoField? field, int part) = Find(variant.Header, name);
        string? text = Entry(variant.Site.Info, field?.Id ?? name);
        if (text is null or "." || field is null)
        {
            return text is "." ? null : text;
        }

        string[] items = text.Split(',');
        if (part >= 0)
        {
            IEnumerable<string> values = items
                .Select(item => item.Split('|'))
                .Where(parts =>
                    IsOfAllele(
                        variant,
                        parts.ElementAtOrDefault(Array.IndexOf(field.Parts, "Allele"))
                    )
                )
                .Select(parts => parts.ElementAtOrDefault(part) ?? "");
            return
                string.Join(',', values.Where(value => value.Length > 0).Distinct())
                    is { Length: > 0 } joined
                ? joined
                : null;
        }

        string? own = field.Number switch
        {
            "A" when items.Length == variant.Site.Alts.Length => items[variant.Alt - 1],
            "R" when items.Length == variant.Site.Alts.Length + 1 => items[variant.Alt],
            _ => text,
        };
        return own is "." ? null : own;
    }

    /// <summary>Refuses a name that the header does not declare, and that no site has.</summary>
    public static void RequireKnown(VcfRegion region, string name)
    {
        bool isKnown =
            Find(region.Header, name).Field is not null
            || region.Sites.Count == 0
            || region.Sites.Any(site => Entry(site.Info, name) is not null);
        if (!isKnown)
        {
            IEnumerable<string> names = region.Header.Info.SelectMany(one =>
                one.Parts.Prepend(one.Id)
            );
            throw new LinkageException(
                "UnknownField",
                $"'{region.Header.Place.File}' has no INFO field {name}. It declares: "
                    + $"{Phrases.List(names, 30)}."
            );
        }
    }

    /// <summary>The part is −1 for a whole field.</summary>
    private static (InfoField? Field, int Part) Find(VcfHeader header, string name)
    {
        bool IsName(string id) => id.Equals(name, StringComparison.OrdinalIgnoreCase);

        InfoField? whole = header.Info.Find(one => one.Id == name)
            ?? header.Info.Find(one => IsName(one.Id));
        InfoField? annotation = header.Info.Find(one => one.Parts.Any(IsName));
        return whole is not null || annotation is null
            ? (whole, -1)
            : (annotation, Array.FindIndex(annotation.Parts, IsName));
    }

    private static string? Entry(string info, string key) =>
        info.Split(';')
            .Select(entry => entry.Split('=', 2))
            .Where(pair => pair[0] == key)
            .Select(pair => pair.Length == 2 ? pair[1] : bool.TrueString)
            .FirstOrDefault();

    /// <summary>VEP drops the first base of an indel's alleles, and writes - for what is then empty.</summary>
    private static bool IsOfAllele(Variant variant, string? allele)
    {
        string[] alts = variant.Site.Alts;
        string own = alts[variant.Alt - 1];
        string trimmed = own.Length > 1 ? own[1..] : "-";
        bool isTrimmed = alts.Any(alt => alt.Length != variant.Site.Ref.Length);
        return allele is null
            || alts.Length == 1
            || allele == own
            || (isTrimmed && allele == trimmed);
    }
}
