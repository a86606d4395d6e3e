using Calibration.Contracts.Api;
using Calibration.Contracts.Evaluating;

namespace Calibration.Acquisition.Verifications;

/// <summary>What several decisions ask of a record.</summary>
internal static class RecordChecks
{
    /// <summary>A specimen lab may use the dates of an example.</summary>
    public static void RequirePastDate(Record record, Lab lab, DateTimeOffset now)
    {
        if (!lab.Specimen && CivilDates.Parse(record.Date) > lab.DateAt(now))
        {
            throw Refuse.Invalid("date", "future_date", record.Date, lab.DateAt(now));
        }
    }

    /// <summary>Refuses a bad value. A record may still lack any.</summary>
    public static Record RequireSoundValues(Record record)
    {
        RequireNone(Evaluator.Faults(record).Where(fault => !fault.Missing));
        return record;
    }

    public static void RequireNone(IEnumerable<RecordFault> faults)
    {
        if (faults.ToList() is [_, ..] found)
        {
            throw new RecordException(found);
        }
    }
}
