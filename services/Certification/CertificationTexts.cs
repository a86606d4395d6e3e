using Calibration.Metrology.Texts;

namespace Calibration.Certification;

/// <summary>This assembly's texts, and the refusals worded by them.</summary>
internal static class CertificationTexts
{
    public static readonly TextCatalog Texts = new(typeof(CertificationTexts).Assembly);

    public static readonly RefusalFactory Refuse = new(Texts);
}
