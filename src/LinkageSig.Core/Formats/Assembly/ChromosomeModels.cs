using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Says how each chromosome is inherited, from its placed markers.</summary>
internal static class ChromosomeModels
{
    public static Dictionary<int, ChromosomeModel> Of(List<PlacedMarker> markers)
    {
        Dictionary<int, ChromosomeModel> models = [];
        if (markers is [.., { IsOnX: true } last])
        {
            models[last.Chromosome] = ChromosomeModel.X;
        }

        return models;
    }
}
