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
            Record.MeasurementStandardFieldNumber,
            Record.AuxiliariesFieldNumber,
            Record.DefinitionFieldNumber,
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
        foreach (var field in Fields.Where(field => !field.IsRepeated))
        {
            field.PutIn(record, field.ValueIn(source));
        }

        record.Auxiliaries.Clear();
        record.Auxiliaries.Add(source.Auxiliaries);
    }

    /// <summary>Refuses readings that are of another instrument, standard or procedure. They may leave any of that out.</summary>
    public static void RequireAgreement(Record heading, Record sent)
    {
        if (FirstDifference(Of(sent), heading) is { } field)
        {
            throw Refuse.Precondition(field, "heading_differs");
        }

        var body = Procedures.Of(heading).Body;
        if (body.ContainingOneof.Accessor.GetCaseFieldDescriptor(sent) is { } other && other != body)
        {
            throw Refuse.Invalid(other.JsonName, "other_procedure", heading.Procedure, body.JsonName);
        }
    }

    // The register adds auxiliary standards of its own, so those that were sent may be fewer, and in any order.
    private static string? FirstDifference(Record sent, Record heading)
    {
        var stranger = sent
            .Auxiliaries.ToList()
            .FindIndex(named => heading.Auxiliaries.All(held => named.FirstDifference(held) is not null));
        sent.Auxiliaries.Clear();
        return stranger >= 0 ? $"auxiliaries[{stranger}]" : sent.FirstDifference(heading);
    }
}
