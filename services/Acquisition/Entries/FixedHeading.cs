using Calibration.Contracts.Evaluating;
using Google.Protobuf.Reflection;

namespace Calibration.Acquisition.Entries;

/// <summary>The part of a record that is fixed at its opening, from the register. It changes only as a whole.</summary>
internal static class FixedHeading
{
    public static readonly FieldDescriptor[] Fields = Array.ConvertAll(
        [
            Record.ProcedureFieldNumber,
            Record.KindFieldNumber,
            Record.InstrumentFieldNumber,
            Record.StandardFieldNumber,
            Record.MeterFieldNumber,
        ],
        Record.Descriptor.FindFieldByNumber
    );

    public static Record Of(Record record)
    {
        var heading = new Record();
        Replace(heading, record);
        return heading;
    }

    /// <summary>Gives a record another's heading in place of its own.</summary>
    public static void Replace(Record record, Record source)
    {
        foreach (var field in Fields)
        {
            field.PutIn(record, field.ValueIn(source));
        }
    }

    /// <summary>Refuses readings that are of another instrument, standard or procedure. They may leave any of that out.</summary>
    public static void RequireAgreement(Record heading, Record sent)
    {
        if (Of(sent).FirstDifference(heading) is { } field)
        {
            throw Refuse.Precondition(field, "heading_differs");
        }

        var body = Procedures.Of(heading).Body;
        if (body.ContainingOneof.Accessor.GetCaseFieldDescriptor(sent) is { } other && other != body)
        {
            throw Refuse.Invalid(other.JsonName, "other_procedure", heading.Procedure, body.JsonName);
        }
    }
}
