using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Lists;

internal static class ListedWork
{
    public static Record Transmitter(string serial, string customer, string date, bool fails = false)
    {
        var record = LabWork.Case("jjg882-annex-d");
        (record.Instrument.Serial, record.Customer, record.Date) = (serial, customer, date);
        record.Standard.ValidUntil = record.Meter.ValidUntil = "2099-12-31";
        if (fails)
        {
            record.Transmitter.Spans[0].Readings[1].Output += 0.5;
        }

        return record;
    }
}
