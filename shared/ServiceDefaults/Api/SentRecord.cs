using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.ServiceDefaults.Api;

/// <summary>A whole record, sent as a message or as a file. It is the receiver's own copy.</summary>
public sealed class SentRecord
{
    private readonly OpenedRecord? opened;

    /// <exception cref="RecordException">The file has faults.</exception>
    public SentRecord(Record? record, FileContent? file)
    {
        opened = file is null ? null : RecordFile.Open(file.Content.Span, file.Name);
        Record = opened?.Record ?? record.OrRefuse(() => Refuse.Invalid("record", "record_needed")).Clone();
        if (opened is not null)
        {
            RequestChecks.CheckValues(Record);
        }
    }

    public Record Record { get; }

    /// <summary>Works on the record. If it came as a sheet, a fault in it is named by its cell.</summary>
    public T Use<T>(Func<Record, T> work) => opened is null ? work(Record) : opened.Use(work);
}
