namespace LinkageSig.Scans.Parametric;

/// <summary>The usual rare, fully penetrant disease models.</summary>
public enum ModeOfInheritance
{
    Dominant,
    Recessive,
}
