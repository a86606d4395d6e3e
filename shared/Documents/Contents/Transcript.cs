using System.Collections;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Documents.Contents;

/// <summary>
/// Sets out all that a part of a record holds. It follows the record's schema, so a field that is added later is not
/// left out.
/// </summary>
internal static class Transcript
{
    public static IEnumerable<ReportFact> FactsOf(IMessage part, Dossier dossier, Func<FieldDescriptor, bool> wanted) =>
        part
            .Descriptor.Fields.InDeclarationOrder()
            .Where(wanted)
            .Select(field => dossier.Recorded(part, field.FieldNumber));

    /// <summary>A section for the part's own values, and one for each list of readings or run of them.</summary>
    public static IEnumerable<ReportSection> Of(IMessage part, Text title, Dossier dossier)
    {
        var facts = new FactList([.. FactsOf(part, dossier, field => !HoldsRows(field))]);
        List<ReportBlock> blocks = [facts];
        List<ReportSection> following = [];
        foreach (var field in part.Descriptor.Fields.InDeclarationOrder().Where(HoldsRows))
        {
            var name = NameOf(field, dossier);
            IMessage[] elements = field.ValueIn(part) switch
            {
                IList list => [.. list.Cast<IMessage>()],
                IMessage single => [single],
                _ => [],
            };
            if (field.MessageType.Fields.InDeclarationOrder().Any(HoldsRows))
            {
                following.AddRange(elements.SelectMany(element => Of(element, name, dossier)));
            }
            else if (following.Count > 0)
            {
                following.Add(new(field.JsonName, name, TablesOf(field, elements, null, dossier)));
            }
            else
            {
                blocks.AddRange(TablesOf(field, elements, name, dossier));
            }
        }

        return following.Prepend(new(part.Descriptor.Name, title, blocks));
    }

    /// <summary>The cells with the decimals of the finest. A file keeps no trailing zeros: 5.6 beside 4.001 was read as 5.600.</summary>
    public static ReportCell?[] Aligned(ReportCell?[] cells)
    {
        const int FinestResolution = 8;
        var decimals = cells
            .Select(cell => cell?.Figure?.Value.Scale ?? 0)
            .Where(scale => scale <= FinestResolution)
            .DefaultIfEmpty()
            .Max();
        return [.. cells.Select(Padded)];

        ReportCell? Padded(ReportCell? cell) =>
            cell?.Figure is { } figure && figure.Value.Scale < decimals
                ? figure with
                {
                    Value = Metrology.Rounding.ToDecimals(figure.Value, decimals),
                }
                : cell;
    }

    private static Text NameOf(FieldDescriptor field, Dossier dossier) =>
        ReportTexts.Find("transcript." + field.JsonName) is null
            ? Glossary.Field(field)
            : dossier.Say("transcript." + field.JsonName);

    private static ReportTable[] TablesOf(FieldDescriptor list, IMessage[] rows, Text? caption, Dossier dossier)
    {
        if (dossier.Report.Transcribed.TryGetValue(list.MessageType, out var own))
        {
            return [own with { Caption = caption }];
        }

        if (!SeriesGrid.Suits(list.MessageType))
        {
            return [TableOf(list, rows, dossier) with { Caption = caption }];
        }

        var struck = rows.ToLookup(row => row.WhySuperseded().Length > 0);
        return
        [
            .. SeriesGrid.Of([.. struck[false]], caption ?? NameOf(list, dossier), dossier),
            TableOf(list, [.. struck[true]], dossier) with
            {
                Caption = ReportTexts.Get("transcript.superseded", NameOf(list, dossier)),
            },
        ];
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
        return new(list.JsonName, [.. columns.Select(entry => entry.Column)], [.. rows]);
    }

    private static IEnumerable<(ReportColumn Column, ReportCell?[] Cells)> ColumnsOf(
        MessageDescriptor type,
        IMessage?[] rows,
        Text? group,
        Dossier dossier
    ) =>
        type
            .Fields.InDeclarationOrder()
            .Where(field => field != type.SupersededField())
            .SelectMany(field =>
            {
                var name = dossier.Report.ColumnTitles.GetValueOrDefault(field) ?? NameOf(field, dossier);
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
}
