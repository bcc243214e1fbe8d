namespace LinkageSig.Inheritance.Sampled;

/// <summary>
/// How long each of a family's chains may run. It rests on the size of the work and never on a
/// clock, so that a result can be repeated.
/// </summary>
/// <param name="MostAnnealingSteps">At each position that needs them.</param>
internal sealed record Effort(int FirstSweeps, int MostSweeps, int MostAnnealingSteps)
{
    public static Effort For(FamilyLoci loci)
    {
        // A sweep takes roughly ten nanoseconds for each of these units. Planning its blocks and
        // recording it cost as much as a few dozen loci.
        double atLocus = loci.Descent.Meioses.Length * (loci.Typed.Length + 10.0);
        double sweep = (loci.Count + 32) * atLocus;
        static int Within(double count, int least, int most) => (int)Math.Clamp(count, least, most);
        return new Effort(
            Within(4e5 / sweep, 4, 64),
            Within(4e7 / sweep, 8, 1024),
            Within(2e5 / atLocus, 48, 512)
        );
    }
}
