using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Records.Values;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Forms;

/// <summary>A value of a sheet, and its place in the record.</summary>
internal sealed record PlacedValue(SheetValue Value, FieldPath Path);

/// <summary>
/// Gives each value of a sheet its path. An element of a list comes to be only when it has a value, so empty rows leave
/// nothing behind.
/// </summary>
internal sealed class ValuePlaces(Record record, ScanLog log)
{
    // The index that the list gave to each row of a table, each span, and each numbered box.
    private readonly Dictionary<(FieldPath List, int Number), int> indices = [];

    public List<PlacedValue> Place(List<SheetBlock> blocks)
    {
        var found = new List<(SheetValue Value, FormSection Section, int Group, int Row)>();
        var (group, rows) = (0, 0);
        foreach (var block in blocks)
        {
            group += block.Section is FormGroup ? 1 : 0;
            foreach (var row in block.Section is FormTable table ? TableRows.Elements(table, block.Rows) : block.Rows)
            {
                NoteUnseen(row);
                rows += block.Section is FormBoxes ? 0 : 1;
                found.AddRange(
                    row.Select(value => (value, block.Section, group, block.Section is FormBoxes ? 0 : rows))
                );
            }
        }

        // In the order that the lists are to have, and those with a value first, since they make the elements.
        var ordered = found.OrderBy(it => (!Makes(it.Value, it.Section), it.Row, it.Value.Label.Number));
        var placed = ordered.Select(it => (it.Value, Path: PathOf(it.Value, it.Section, it.Group, it.Row)));
        return [.. placed.Where(it => it.Path is not null).Select(it => new PlacedValue(it.Value, it.Path!))];
    }

    // In a table, "not measured" keeps its row in the record without a value.
    private static bool Makes(SheetValue value, FormSection section) =>
        !Scalars.IsBlank(value.Cell)
        && (
            section is not FormBoxes
            || !FieldValues.IsUnmeasured(value.Cell)
            || Synonyms.Match("words.emptyPart", value.Cell.Text)
        );

    /// <summary>A reading that was discarded stays in the record, and needs its reason.</summary>
    private void NoteUnseen(List<SheetValue> row)
    {
        var filled = row.FindAll(value => !Scalars.IsBlank(value.Cell) && !value.Cell.Repeated);
        var hasReason = filled.Exists(value =>
            value.Box.Field == value.Box.Field.ContainingType.SupersededField()
            && !Synonyms.Match("words.no", value.Cell.Text)
        );
        foreach (
            var cell in filled.Select(value => value.Cell).Where(cell => !hasReason && (cell.Hidden || cell.Struck))
        )
        {
            log.Unseen(cell);
        }
    }

    /// <summary>Null for an empty box in an element that never came to be.</summary>
    private FieldPath? PathOf(SheetValue value, FormSection section, int group, int row)
    {
        var path = FieldPath.Root;
        foreach (var (depth, step) in value.Box.Path.Steps.Index())
        {
            path = path.Then(step);
            if (step is not { Keys: null, Field: { IsRepeated: true, FieldType: FieldType.Message } })
            {
                continue;
            }

            var number = (depth + 1).CompareTo(section.Home.Steps.Length) switch
            {
                0 when section is FormTable => row,
                <= 0 when section is not FormBoxes => group,
                _ => value.Label.Number,
            };
            if (!indices.TryGetValue((path, number), out var index))
            {
                if (!Makes(value, section))
                {
                    return null;
                }

                var list = step.Field.ListIn(path.Parent.Make(record));
                indices[(path, number)] = index = list.Add(step.Field.MessageType.NewMessage());
            }

            path = path.At(index);
        }

        return path;
    }
}
