using System.Collections;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Google.Protobuf;

namespace Calibration.Records.Forms;

/// <summary>A record as a workbook or as CSV.</summary>
internal static class FormFile
{
    public static OpenedRecord Read(ReadOnlySpan<byte> bytes, string fileName) =>
        FormReader.Read(SheetFile.Read(bytes, fileName, Limits.RecordRows));

    public static byte[] Template(Record record, RecordFormat format, Language language) =>
        SheetFile.Write(new FormWriter(record, LayoutOf(record), language, isTemplate: true).Write(), format);

    /// <summary>Writes a record and reads it back, so that a value that a sheet cannot hold is refused and not lost.</summary>
    public static byte[] Write(Record record, RecordFormat format, Language language)
    {
        var layout = LayoutOf(record);
        var bytes = SheetFile.Write(new FormWriter(record, layout, language, isTemplate: false).Write(), format);
        var read = Read(bytes, "").Record;
        if (record.BodyCase == Record.BodyOneofCase.None)
        {
            read.ClearBody();
        }

        return read.Equals(record) || WithOneLineEnd(read) == WithOneLineEnd(record)
            ? bytes
            : throw Faults.Refusal(Difference(record, read).TrimStart('.'), "form.lossy");
    }

    // A workbook's cell has one kind of line end.
    private static string WithOneLineEnd(Record record) =>
        StrictJson
            .Format(record)
            .Replace(@"\r\n", @"\n", StringComparison.Ordinal)
            .Replace(@"\r", @"\n", StringComparison.Ordinal);

    private static Layout LayoutOf(Record record) =>
        !ProcedureNames.Bodies.TryGetValue(record.Procedure, out var body)
            ? throw new RecordException(
                new RecordFault("procedure", ProcedureNames.Refusal(new(1, 1, record.Procedure)).Error!)
            )
        : record.BodyCase != Record.BodyOneofCase.None && (int)record.BodyCase != body.FieldNumber
            ? throw Faults.Refusal(
                Record.Descriptor.Fields[(int)record.BodyCase].JsonName,
                "form.body",
                record.Procedure
            )
        : Layouts.Of(record.Procedure);

    private static string Difference(object? written, object? read) =>
        (written, read) switch
        {
            (IMessage one, IMessage other) => one
                .Descriptor.Fields.InDeclarationOrder()
                .Select(field =>
                    (field.JsonName, One: field.Accessor.GetValue(one), Other: field.Accessor.GetValue(other))
                )
                .Where(field => !Equals(field.One, field.Other))
                .Select(field => $".{field.JsonName}{Difference(field.One, field.Other)}")
                .FirstOrDefault(""),
            (IList one, IList other) => Enumerable
                .Range(0, Math.Min(one.Count, other.Count))
                .Where(i => !Equals(one[i], other[i]))
                .Select(i => $"[{i}]{Difference(one[i], other[i])}")
                .FirstOrDefault(""),
            _ => "",
        };
}
