using Calibration.Contracts.Evaluating;

namespace Calibration.Metrology.Tests.Calculating;

internal static class Refusals
{
    public static string[] FieldsOf(Func<object> calculate) =>
        [.. Assert.Throws<RecordException>(calculate).Faults.Select(fault => fault.Field)];
}
