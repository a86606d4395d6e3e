using Calibration.Metrology.Texts;

namespace Calibration.Scheduling;

/// <summary>This assembly's texts, and the refusals worded by them.</summary>
internal static class SchedulingTexts
{
    public static readonly TextCatalog Texts = new(typeof(SchedulingTexts).Assembly);

    public static readonly RefusalFactory Refuse = new(Texts);
}
