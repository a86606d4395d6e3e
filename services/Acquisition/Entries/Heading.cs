namespace Calibration.Acquisition.Entries;

/// <summary>The part of a record that is fixed at its opening, from the register. It changes only as a whole.</summary>
internal static class Heading
{
    public static readonly RecordField[] Fields = Array.FindAll(RecordField.Of(new Record()), field =>
        field.Descriptor.FieldNumber
            is Record.ProcedureFieldNumber
                or Record.KindFieldNumber
                or Record.InstrumentFieldNumber
                or Record.StandardFieldNumber
                or Record.MeterFieldNumber
    );

    public static Record Of(Record record) =>
        new()
        {
            Procedure = record.Procedure,
            Kind = record.Kind,
            Instrument = record.Instrument,
            Standard = record.Standard,
            Meter = record.Meter,
        };

    /// <summary>Refuses readings that are of another instrument, standard or procedure. They may leave any of that out.</summary>
    public static void RequireAgreement(Record heading, Record sent)
    {
        if (Leaf.FirstDifference(Of(sent), heading) is { } field)
        {
            throw Refuse.Precondition(field, "heading_differs");
        }

        var body = Contracts.Evaluating.Procedures.Of(heading).Body;
        if (body.ContainingOneof.Accessor.GetCaseFieldDescriptor(sent) is { } other && other != body)
        {
            throw Refuse.Invalid(other.JsonName, "other_procedure", heading.Procedure, body.JsonName);
        }
    }
}
