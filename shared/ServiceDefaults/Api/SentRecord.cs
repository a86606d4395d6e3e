using System.Collections;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Records;
using Google.Protobuf;

namespace Calibration.ServiceDefaults.Api;

/// <summary>A whole record, sent as a message or as a file. It is the receiver's own copy.</summary>
public sealed class SentRecord
{
    private readonly OpenedRecord? opened;

    /// <param name="supplement">Gives what the record lacks.</param>
    /// <param name="definition">By which a sheet is read that carries none.</param>
    /// <exception cref="RecordException">The file has faults.</exception>
    public SentRecord(Record? record, FileContent? file, Record? supplement = null, PinnedDefinition? definition = null)
    {
        opened = file is null ? null : RecordFile.Open(file.Content.Span, file.Name, definition);
        Record = opened?.Record ?? record.OrRefuse(() => Refuse.Invalid("record", "record_needed")).Clone();
        if (opened is not null)
        {
            RequestChecks.CheckValues(Record);
        }

        if (supplement is not null)
        {
            Fill(Record, supplement.Clone());
        }
    }

    public Record Record { get; }

    /// <summary>What its file held that was not read, or was read on an assumption.</summary>
    public IReadOnlyList<Finding> Notices => opened?.Notices ?? [];

    /// <summary>Works on the record. If it came as a sheet, a fault in it is named by its cell.</summary>
    public T Use<T>(Func<Record, T> work) => opened is null ? work(Record) : opened.Use(work);

    private static void Fill(IMessage target, IMessage source)
    {
        foreach (var (field, value) in source.GivenFields())
        {
            var taken = field.RealContainingOneof?.Accessor.GetCaseFieldDescriptor(target) ?? field;
            if (field.ValueIn(target) is IMessage inner)
            {
                Fill(inner, (IMessage)value);
            }
            else if (taken.ValueIn(target) is null)
            {
                foreach (var element in value as IList ?? new[] { value })
                {
                    field.PutIn(target, element);
                }
            }
        }
    }
}
