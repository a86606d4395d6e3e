using Calibration.Metrology.Texts;

namespace Calibration.Acquisition;

/// <summary>This assembly's texts, and the refusals worded by them.</summary>
internal static class AcquisitionTexts
{
    public static readonly TextCatalog Texts = new(typeof(AcquisitionTexts).Assembly);

    public static readonly RefusalFactory Refuse = new(Texts);
}
