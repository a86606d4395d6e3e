using System.Collections;
using Calibration.Contracts.Terms;
using Calibration.Metrology.Texts;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Documents.Sheets;

/// <summary>A column of results beside a list of readings: one cell for each reading that stands.</summary>
internal sealed record Derived(Column Column, IReadOnlyList<Cell?> Cells);

/// <summary>Sets out all that a part of a record holds. It follows the record's schema, so a field that is added later is not left out.</summary>
internal static class Transcript
{
    private const string Superseded = "superseded";

    public static IEnumerable<Fact> FactsOf(IMessage part, Dossier dossier, Func<FieldDescriptor, bool> wanted) =>
        part
            .Descriptor.Fields.InDeclarationOrder()
            .Where(wanted)
            .Select(field => Heading.Recorded(part, field.FieldNumber, dossier.Record));

    public static string WhySuperseded(IMessage reading) =>
        reading.Descriptor.FindFieldByName(Superseded)?.Accessor.GetValue(reading) as string ?? "";

    /// <summary>A section for the part's own values, and one for each list of readings or run of them.</summary>
    public static IEnumerable<Section> Of(IMessage part, Text title, Dossier dossier)
    {
        var facts = new Facts([.. FactsOf(part, dossier, field => !HoldsRows(field))]);
        List<Block> blocks = facts.Present.Any() ? [facts] : [];
        List<Section> following = [];
        foreach (var field in part.Descriptor.Fields.InDeclarationOrder().Where(HoldsRows))
        {
            var (name, value) = (
                DocumentTexts.Find("transcript." + field.JsonName) ?? Glossary.Field(field),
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

    private static Table TableOf(FieldDescriptor list, IMessage[] readings, Dossier dossier)
    {
        var reasons = readings.Select(WhySuperseded).ToArray();
        var columns = ColumnsOf(list.MessageType, readings, null, dossier).ToList();
        foreach (var (column, cells) in dossier.Layout.Beside(dossier, list))
        {
            var standing = new Queue<Cell?>(cells);
            columns.Add(
                (
                    column,
                    [.. reasons.Select(reason => reason.Length == 0 && standing.TryDequeue(out var cell) ? cell : null)]
                )
            );
        }

        var rows = reasons.Select((reason, row) => new Row([.. columns.Select(entry => entry.Cells[row])], reason));
        return new(
            list.JsonName,
            [.. columns.Select(entry => entry.Column)],
            [.. rows.Select(row => row.Superseded.Length > 0 ? row.Escaped() : row)]
        );
    }

    private static IEnumerable<(Column Column, Cell?[] Cells)> ColumnsOf(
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
                var name = DocumentTexts.Find("transcript." + field.JsonName) ?? Glossary.Field(field);
                if (field is { FieldType: FieldType.Message, IsRepeated: false })
                {
                    return ColumnsOf(
                        field.MessageType,
                        [.. rows.Select(row => row is null ? null : (IMessage?)field.Accessor.GetValue(row))],
                        name,
                        dossier
                    );
                }

                var column = new Column(
                    field.JsonName,
                    group is null ? name : DocumentTexts.Join(", ", "\n", [group, name]),
                    Glossary.Unit(field, dossier.Record)
                );
                return
                [
                    (
                        column,
                        Aligned([
                            .. rows.Select(row => row is null ? null : Descriptions.Of(row, field, dossier.Record)),
                        ])
                    ),
                ];
            });

    // A file keeps no trailing zeros: 5.6 among 4.001 and 7.203 was read as 5.600.
    private static Cell?[] Aligned(Cell?[] cells)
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
