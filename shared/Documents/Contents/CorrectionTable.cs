using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Documents.Contents;

/// <summary>
/// The changes to a record, in the words of its form. A path or a value that the schema does not know is printed as it
/// came.
/// </summary>
internal static class CorrectionTable
{
    private static readonly string[] Columns = ["corrected", "before", "after", "reason", "by"];

    public static ReportSection Of(Dossier dossier) =>
        dossier.Section(
            "corrections",
            new ReportTable(
                "corrections",
                [.. Columns.Select(id => dossier.Column(id))],
                [.. dossier.Content.Corrections.Select(correction => RowOf(correction, dossier))]
            )
        );

    private static ReportRow RowOf(Correction correction, Dossier dossier)
    {
        var steps = PathParser.Subject(Record.Descriptor, correction.Field).Steps;
        var names = steps
            .Where(step => step.Field.RealContainingOneof is null)
            .Select(step => NameOf(step, dossier))
            .ToList();
        var field = steps.LastOrDefault()?.Field;
        return new([
            names.Count == 0 ? ReportTexts.Plain(correction.Field) : ReportTexts.Join(": ", "：", names),
            Describe(correction.OldJson, field, dossier.Record) is { } before
                ? new ReportCell(before, Struck: true)
                : null,
            Describe(correction.NewJson, field, dossier.Record) ?? ReportTexts.Get("struckOut"),
            correction.Reason,
            $"{correction.By}\n{OriginalRecord.Time(correction.At)}",
        ]);
    }

    private static Text NameOf(PathStep step, Dossier dossier)
    {
        var name = Glossary.Field(step.Field);
        if (step.Keys is not { } keys)
        {
            return step.Index is null ? name : ReportTexts.Get("aside", name, step.Index);
        }

        var values = keys.Descriptor.KeyFields().Select(key => RecordedValues.Of(keys, key, dossier.Record)?.Text);
        return ReportTexts.Get("aside", name, ReportTexts.Join(", ", "，", values));
    }

    private static Text? Describe(string? json, FieldDescriptor? field, Record record)
    {
        if (string.IsNullOrWhiteSpace(json))
        {
            return null;
        }

        try
        {
            var value = field is { IsRepeated: true } && !json.TrimStart().StartsWith('[') ? $"[{json}]" : json;
            var owner = field is null
                ? null
                : JsonParser.Default.Parse($"{{\"{field.JsonName}\":{value}}}", field.ContainingType);
            return (owner is null ? null : RecordedValues.Of(owner, field!, record)?.Text)
                ?? (json == "false" ? ReportTexts.Get("no") : ReportTexts.Plain(json));
        }
        catch (Exception error)
            when (error is InvalidProtocolBufferException or InvalidJsonException or OverflowException)
        {
            return ReportTexts.Plain(json);
        }
    }
}
