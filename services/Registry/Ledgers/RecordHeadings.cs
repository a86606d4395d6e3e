using Calibration.Registry.Preparation;

namespace Calibration.Registry.Ledgers;

internal static class RecordHeadings
{
    public static Task<RegisteredRecord> RegisterAsync(UnitOfWork work, Record record) =>
        RegisterFromRecord.RunAsync(work, record);
}
