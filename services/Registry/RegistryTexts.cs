using Calibration.Metrology.Texts;

namespace Calibration.Registry;

/// <summary>This assembly's texts, and the refusals worded by them.</summary>
internal static class RegistryTexts
{
    public static readonly TextCatalog Texts = new(typeof(RegistryTexts).Assembly);

    public static readonly RefusalFactory Refuse = new(Texts);
}
