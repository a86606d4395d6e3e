using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Records.Grids;
using Google.Protobuf;

namespace Calibration.Records.Forms;

/// <summary>A label and the cells that it stands for, each with the field that it holds.</summary>
internal sealed record LabelledCells(PageCell Label, IReadOnlyList<(PageCell Cell, FieldPath? Path)> Cells)
{
    /// <summary>It takes a line to itself.</summary>
    public bool IsLong { get; init; }

    public static LabelledCells Blank(string label) => new(new(label, Look.Label), [(new(null, Look.Text), null)]);
}

/// <summary>Sets labelled boxes out in rows.</summary>
internal sealed class BoxLines(FormCells cells, int columns)
{
    private const int LabelSpan = 2;
    private const int CellsInHalf = 3;
    private const int LongText = 70;

    /// <summary>The boxes of a section that are needed or filled.</summary>
    public List<LabelledCells> Boxes(FormSection section, IMessage? owner)
    {
        var shown = section.Boxes.Where(box =>
            box.Need > FormNeed.Rare || FormCells.Values(section, box, owner).Count > 0
        );
        var runs = shown.GroupBy(box =>
            cells.Style.IsWorkbook && !section.IsNumbered(box) ? WholeBoxes.Around(box)?.Path ?? box.Path : box.Path
        );
        return
        [
            .. runs.SelectMany(run =>
                Whole(section, [.. run], owner) ?? run.SelectMany(box => Apart(section, box, owner))
            ),
        ];
    }

    /// <summary>The rows, whose cells each say which field they hold.</summary>
    public IEnumerable<List<(PageCell Cell, FieldPath? Path)>> Rows(List<LabelledCells> boxes) =>
        cells.Style.IsWorkbook ? Beside(boxes) : Under(boxes);

    private IEnumerable<List<(PageCell, FieldPath?)>> Under(List<LabelledCells> boxes)
    {
        var lines = (boxes.Count + columns - 1) / columns;
        foreach (var line in boxes.Chunk((boxes.Count + lines - 1) / lines))
        {
            yield return [.. line.Select(box => (box.Label, (FieldPath?)null))];
            yield return [.. line.Select(box => box.Cells[0])];
        }
    }

    private IEnumerable<List<(PageCell, FieldPath?)>> Beside(List<LabelledCells> boxes)
    {
        for (var index = 0; index < boxes.Count; index++)
        {
            var (left, right) = (boxes[index], boxes.ElementAtOrDefault(index + 1));
            if (left.IsLong || right is null or { IsLong: true })
            {
                yield return Spread(left, columns);
                continue;
            }

            yield return [.. Spread(left, columns / 2), .. Spread(right, columns - columns / 2)];
            index++;
        }
    }

    private List<(PageCell, FieldPath?)> Spread(LabelledCells box, int width)
    {
        var labelSpan = Math.Max(LabelSpan, Math.Min(columns / 2 - CellsInHalf, width - box.Cells.Count));
        var (each, over) = Math.DivRem(width - labelSpan, box.Cells.Count);
        var spread = box.Cells.Select((it, index) => (it.Cell with { Span = each + (index < over ? 1 : 0) }, it.Path));
        return [(box.Label with { Span = labelSpan }, null), .. spread];
    }

    /// <summary>A range or an error under one label; null for other boxes, and where that would not read back the same.</summary>
    private IEnumerable<LabelledCells>? Whole(FormSection section, List<FormBox> parts, IMessage? owner)
    {
        if (!cells.Style.IsWorkbook || section.IsNumbered(parts[0]) || WholeBoxes.Around(parts[0]) is not { } whole)
        {
            return null;
        }

        var value = whole.Path.Get(cells.Record);
        var label = cells.Label(section, whole, value is null ? WholeBoxes.Explained(whole) : whole.Label);
        if (WholeBoxes.IsRange(whole))
        {
            var isWhole = value is null or MeasuringRange { HasLower: true, HasUpper: true, Unit.Length: > 0 };
            return isWhole
                ? [new(label, [.. parts.Select(part => (cells.Cell(section, part, owner, 1), part.Path))])]
                : null;
        }

        var text = value is Mpe mpe
            ? WholeBoxes.Spell(mpe, (whole.Path.Parent.Get(cells.Record) as Device)?.Range?.Unit ?? "")
            : "";
        return text is null ? null : [new(label, [(new(text.Length > 0 ? text : null, Look.Text), null)])];
    }

    private IEnumerable<LabelledCells> Apart(FormSection section, FormBox box, IMessage? owner)
    {
        var count = Math.Max(box.Count, FormCells.Values(section, box, owner).Count);
        var numbers = Enumerable
            .Range(1, count)
            .Select(number => (Number: number, Cell: cells.Cell(section, box, owner, number)));
        if (cells.Style.IsWorkbook && box.Field.IsRepeated)
        {
            return numbers
                .Chunk(columns - LabelSpan)
                .Select(line => new LabelledCells(
                    cells.Label(section, box, box.Label),
                    [.. line.Select(it => (it.Cell, (FieldPath?)null))]
                )
                {
                    IsLong = line.Length > CellsInHalf,
                });
        }

        return numbers.Select(it => new LabelledCells(
            cells.Label(section, box, box.Label, count > 1 ? $"{it.Number}" : ""),
            [(it.Cell, box.Path)]
        )
        {
            IsLong = box.Field.Name == "remarks" || it.Cell.Value is string text && Page.WidthOf(text) > LongText,
        });
    }
}
