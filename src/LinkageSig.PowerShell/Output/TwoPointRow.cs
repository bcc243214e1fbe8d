using LinkageSig.Pedigrees;

namespace LinkageSig;

/// <summary>The LOD between a disease and one marker, at one recombination fraction.</summary>
public sealed class TwoPointRow
{
    private readonly Marker marker;

    internal TwoPointRow(Marker marker, double theta, double lod) =>
        (this.marker, Theta, Lod) = (marker, theta, lod);

    public string Marker => marker.Name;

    public int Chromosome => marker.Chromosome;

    public double Position => marker.Position;

    public double Theta { get; }

    /// <summary>−∞ at a Theta of 0 when some meiosis must be a recombinant.</summary>
    public double Lod { get; }

    public int? BasePair => marker.BasePair;
}
