using System.Text.RegularExpressions;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Documents.Contents;

/// <summary>The changes to a record, in the words of its form. A path or a value that the schema does not know is printed as it came.</summary>
internal static partial class CorrectionTable
{
    public static ReportSection? Of(Dossier dossier) =>
        dossier.Content.Corrections.Count == 0
            ? null
            : dossier.Section(
                "corrections",
                new ReportTable(
                    "corrections",
                    [.. "corrected before after reason by".Split(' ').Select(id => dossier.Column(id))],
                    [.. dossier.Content.Corrections.Select(correction => RowOf(correction, dossier.Record))]
                )
            );

    private static ReportRow RowOf(Correction correction, Record record)
    {
        var (name, field) = Resolve(correction.Field);
        return Pages.Typesetter.Escape(
            new ReportRow([
                name,
                Describe(correction.OldJson, field, record) is { } before ? new ReportCell(before, Struck: true) : null,
                Describe(correction.NewJson, field, record) ?? ReportTexts.Get("struckOut"),
                correction.Reason,
                $"{correction.By}\n{OriginalRecord.Time(correction.At)}",
            ])
        );
    }

    private static (Text Name, FieldDescriptor? Field) Resolve(string path)
    {
        List<Text> names = [];
        FieldDescriptor? field = null;
        foreach (Match step in Step().Matches(path))
        {
            var owner =
                field is null ? Record.Descriptor
                : field.FieldType == FieldType.Message ? field.MessageType
                : null;
            field = owner
                ?.Fields.InDeclarationOrder()
                .FirstOrDefault(candidate => candidate.JsonName == step.Groups[1].Value);
            if (field is null)
            {
                break;
            }

            if (field.RealContainingOneof is null)
            {
                names.Add(
                    step.Groups[2].Success
                        ? ReportTexts.Get("aside", Glossary.Field(field), Key(step.Groups[2].Value))
                        : Glossary.Field(field)
                );
            }
        }

        return field is null || names.Count == 0
            ? (ReportTexts.Plain(path), null)
            : (ReportTexts.Join(": ", "：", names), field);
    }

    private static Text Key(string key) =>
        ReportTexts.Join(
            ", ",
            "，",
            key.Split(',')
                .Select(part =>
                    part is "UP" or "DOWN"
                        ? ReportTexts.Get(part == "UP" ? "column.up" : "column.down")
                        : ReportTexts.Plain(part)
                )
        );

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

    [GeneratedRegex(@"(\w+)(?:\[(.*?)\](?=\.|$))?")]
    private static partial Regex Step();
}
