using Calibration.Metrology.Texts;

namespace Calibration.Registry;

/// <summary>This assembly's texts, and the refusals worded by them.</summary>
internal static class Words
{
    public static readonly TextCatalog Texts = new(typeof(Words).Assembly);

    public static readonly Refusals Refuse = new(Texts);
}
