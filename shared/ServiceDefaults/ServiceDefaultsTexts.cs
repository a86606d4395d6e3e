using Calibration.Metrology.Texts;
using Calibration.ServiceDefaults.Api;

namespace Calibration.ServiceDefaults;

/// <summary>This assembly's texts, and the refusals worded by them.</summary>
internal static class ServiceDefaultsTexts
{
    public static readonly TextCatalog Texts = new(typeof(ServiceDefaultsTexts).Assembly);

    public static readonly RefusalFactory Refuse = new(Texts);
}
