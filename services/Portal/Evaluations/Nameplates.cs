using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Portal.Evaluations;

internal static class Nameplates
{
    /// <summary>A device's class and range, as its documents print them.</summary>
    public static string Of(Device device, Language language) =>
        ReportTexts.Join(" · ", " · ", [RecordedValues.Class(device), RecordedValues.Range(device.Range)]).In(language);
}
