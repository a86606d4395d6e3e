using System.Collections;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.Walking;
using Calibration.Documents.Pages;
using Calibration.Metrology.Texts;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Documents.Contents;

/// <summary>Sets out all that a part of a record holds. It follows the record's schema, so a field that is added later is not left out.</summary>
internal static class Transcript
{
    private const string Superseded = "superseded";

    public static IEnumerable<ReportFact> FactsOf(IMessage part, Dossier dossier, Func<FieldDescriptor, bool> wanted) =>
        part
            .Descriptor.Fields.InDeclarationOrder()
            .Where(wanted)
            .Select(field => dossier.Recorded(part, field.FieldNumber));

    /// <summary>A section for the part's own values, and one for each list of readings or run of them.</summary>
    public static IEnumerable<ReportSection> Of(IMessage part, Text title, Dossier dossier)
    {
        var facts = new FactList([.. FactsOf(part, dossier, field => !HoldsRows(field))]);
        List<ReportBlock> blocks = facts.Present.Any() ? [facts] : [];
        List<ReportSection> following = [];
        foreach (var field in part.Descriptor.Fields.InDeclarationOrder().Where(HoldsRows))
        {
            var (name, value) = (
                ReportTexts.Find("transcript." + field.JsonName) ?? Glossary.Field(field),
                field.Accessor.GetValue(part)
            );
            IMessage[] elements =
                value is IList list ? [.. list.Cast<IMessage>()]
                : value is IMessage single ? [single]
                : [];
            if (field.MessageType.Fields.InDeclarationOrder().Any(HoldsRows))
            {
                following.AddRange(elements.SelectMany(element => Of(element, name, dossier)));
            }
            else if (elements.Length > 0 && following.Count > 0)
            {
                following.Add(new(field.JsonName, name, [TableOf(field, elements, dossier)]));
            }
            else if (elements.Length > 0)
            {
                blocks.Add(TableOf(field, elements, dossier) with { Caption = name });
            }
        }

        return blocks.Count > 0 ? following.Prepend(new(part.Descriptor.Name, title, blocks)) : following;
    }

    // A load's pieces belong in the load's own cell.
    private static bool HoldsRows(FieldDescriptor field) =>
        field.FieldType == FieldType.Message
        && field.MessageType != Contracts.V1.LoadPiece.Descriptor
        && (field.IsRepeated || field.MessageType.Fields.InDeclarationOrder().Any(HoldsRows));

    private static ReportTable TableOf(FieldDescriptor list, IMessage[] readings, Dossier dossier)
    {
        var reasons = readings.Select(EntryMarks.WhySuperseded).ToArray();
        var columns = ColumnsOf(list.MessageType, readings, null, dossier).ToList();
        foreach (var (column, cells) in dossier.Report.Beside.GetValueOrDefault(list.MessageType, []))
        {
            var standing = new Queue<ReportCell?>(cells);
            columns.Add(
                (
                    column,
                    [.. reasons.Select(reason => reason.Length == 0 && standing.TryDequeue(out var cell) ? cell : null)]
                )
            );
        }

        var rows = reasons.Select(
            (reason, row) => new ReportRow([.. columns.Select(entry => entry.Cells[row])], reason)
        );
        return new(
            list.JsonName,
            [.. columns.Select(entry => entry.Column)],
            [.. rows.Select(row => row.Superseded.Length > 0 ? Typesetter.Escape(row) : row)]
        );
    }

    private static IEnumerable<(ReportColumn Column, ReportCell?[] Cells)> ColumnsOf(
        MessageDescriptor type,
        IMessage?[] rows,
        Text? group,
        Dossier dossier
    ) =>
        type
            .Fields.InDeclarationOrder()
            .Where(field => field.Name != Superseded)
            .SelectMany(field =>
            {
                var name = ReportTexts.Find("transcript." + field.JsonName) ?? Glossary.Field(field);
                if (field is { FieldType: FieldType.Message, IsRepeated: false })
                {
                    return ColumnsOf(
                        field.MessageType,
                        [.. rows.Select(row => row is null ? null : (IMessage?)field.Accessor.GetValue(row))],
                        name,
                        dossier
                    );
                }

                var column = new ReportColumn(
                    field.JsonName,
                    group is null ? name : ReportTexts.Join(", ", "\n", [group, name]),
                    Glossary.Unit(field, dossier.Record)
                );
                return
                [
                    (
                        column,
                        Aligned([
                            .. rows.Select(row => row is null ? null : RecordedValues.Of(row, field, dossier.Record)),
                        ])
                    ),
                ];
            });

    // A file keeps no trailing zeros: 5.6 among 4.001 and 7.203 was read as 5.600.
    private static ReportCell?[] Aligned(ReportCell?[] cells)
    {
        const int FinestResolution = 8;
        var decimals = cells
            .Select(cell => cell?.Figure?.Value.Scale ?? 0)
            .Where(scale => scale <= FinestResolution)
            .DefaultIfEmpty()
            .Max();
        return
        [
            .. cells.Select(cell =>
                cell?.Figure is { } figure && figure.Value.Scale < decimals
                    ? figure with
                    {
                        Value = Metrology.Rounding.ToDecimals(figure.Value, decimals),
                    }
                    : cell
            ),
        ];
    }
}
