using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// Converts between an inheritance vector and the pick of every meiosis. One vector stands for all
/// the picks that differ only in the names of founders' strands, or of a founding couple.
/// </summary>
internal sealed class VectorPicks
{
    private readonly InheritanceSpace space;

    // Couples come first, since their exchange moves the founders' own meioses.
    private readonly Symmetry[] symmetries;

    /// <param name="couples">As <paramref name="space"/> took them.</param>
    public VectorPicks(InheritanceSpace space, int[] couples)
    {
        this.space = space;
        Descent descent = space.Descent;
        int[] meioses = descent.Meioses;
        bool IsChildOf(int father, int person) => space.Pedigree[person].Father == father;
        IEnumerable<Symmetry> ofCouples = couples.Select(father => new Symmetry(
            [.. meioses.Where(slot => IsChildOf(father, descent.GenomeOf(slot)))],
            [.. meioses.Where(slot => slot % 2 == 0 && IsChildOf(father, slot / 2))]
        ));
        IEnumerable<Symmetry> ofFounders = meioses
            .GroupBy(descent.GenomeOf)
            .Where(own => space.Pedigree[own.Key].IsFounder)
            .Select(own => new Symmetry([.. own], []));
        symmetries = [.. ofCouples, .. ofFounders];
    }

    /// <summary>Any one of a vector's sets of picks, each as likely as another.</summary>
    public void Expand(int vector, RandomStream random, Span<byte> picks)
    {
        foreach (int slot in space.Descent.Meioses)
        {
            picks[slot] = (byte)((vector & space.BitOf(slot)) != 0 ? 1 : 0);
        }

        foreach (Symmetry symmetry in symmetries)
        {
            if (random.Next(2) == 1)
            {
                symmetry.Apply(picks);
            }
        }
    }

    /// <summary>The vector of these picks, which it overwrites.</summary>
    public int Compress(Span<byte> picks)
    {
        foreach (Symmetry symmetry in symmetries)
        {
            foreach (int slot in symmetry.Flipped)
            {
                if (space.BitOf(slot) == 0 && picks[slot] == 1)
                {
                    symmetry.Apply(picks);
                }
            }
        }

        int vector = 0;
        foreach (int slot in space.Descent.Meioses)
        {
            vector |= picks[slot] * space.BitOf(slot);
        }

        return vector;
    }

    /// <param name="Flipped">The space fixes one of these meioses.</param>
    /// <param name="Exchanged">Each changes places with the slot after it.</param>
    private sealed record Symmetry(int[] Flipped, int[] Exchanged)
    {
        public void Apply(Span<byte> picks)
        {
            foreach (int slot in Flipped)
            {
                picks[slot] ^= 1;
            }

            foreach (int slot in Exchanged)
            {
                (picks[slot], picks[slot + 1]) = (picks[slot + 1], picks[slot]);
            }
        }
    }
}
