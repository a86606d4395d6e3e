using System.Globalization;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Forms;

/// <summary>A column that holds a box's value with one number, of one stroke if the two stand side by side.</summary>
internal sealed record TableColumn(FormBox Box, int Number, Stroke Stroke = Stroke.Unspecified);

/// <summary>Sets one list out as a table.</summary>
internal sealed class TableLines
{
    private const int MostPaddedDecimals = 8;
    private readonly FormCells cells;
    private readonly FormTable table;
    private readonly List<(IMessage? Up, IMessage? Down)> rows;
    private readonly List<TableColumn> columns;
    private readonly List<TableColumn> reasons;
    private readonly GuideColumns guides;

    public TableLines(FormCells cells, FormTable table, List<IMessage> elements)
    {
        (this.cells, this.table) = (cells, table);
        var pairs = table.Series is { } series ? StrokePairs.Of(elements, series) : null;
        rows = [.. pairs ?? elements.ConvertAll(element => ((IMessage?)element, (IMessage?)element))];
        rows.AddRange(Enumerable.Repeat<(IMessage?, IMessage?)>((null, null), SpareRows(elements.Count)));

        var single = table
            .Boxes.SelectMany(box => Enumerable.Range(1, Needed(box)).Select(number => new TableColumn(box, number)))
            .ToList();
        var all = pairs is null
            ? single
            : Paired(single, elements.Exists(element => element.WhySuperseded().Length > 0));
        reasons = all.FindAll(IsReason);
        columns = all.FindAll(column => !IsReason(column));
        guides = new(cells, cells.Style.IsWorkbook ? table.Guide : null, isPaired: pairs is not null, columns);

        int Needed(FormBox box) =>
            elements
                .Select(element => FormCells.Values(table, box, element).Count)
                .Append(box.Need > FormNeed.Rare ? 1 : 0)
                .Max();
    }

    public int Width => columns.Sum(SpanOf) + guides.Count + reasons.Count;

    /// <summary>The headings and the rows, the first of which is to have this number on the sheet.</summary>
    /// <param name="top">The number of the row of headings.</param>
    /// <param name="width">The columns of the sheet. A column of text takes those that are over.</param>
    /// <param name="boxes">The addresses of the boxes above, for the guides.</param>
    public IEnumerable<List<PageCell>> Lines(int top, int width, IReadOnlyDictionary<FieldPath, string> boxes)
    {
        var decimals = columns.GroupBy(column => column.Box).ToDictionary(same => same.Key, DecimalsOf);
        yield return Stretched([.. columns.Select(Heading), .. guides.Headings(), .. reasons.Select(Heading)], width);
        foreach (var (index, row) in rows.Index())
        {
            var filled = Cells(row);
            var values = columns.Select((column, at) => filled[at] with { Decimals = decimals[column.Box] });
            var formulas = guides.Cells(top + 1 + index, boxes);
            yield return Stretched([.. values, .. formulas, .. filled.Skip(columns.Count)], width);
        }
    }

    public static Text OfStroke(Stroke stroke, Text name) =>
        stroke == Stroke.Unspecified
            ? name
            : Faults.Texts.Get("form.ofStroke", Synonyms.First($"heading.{stroke}"), name);

    private bool IsReason(TableColumn column) => column.Box.Field == table.Element.SupersededField();

    private int SpanOf(TableColumn column) => cells.Style.IsWorkbook && FieldValues.IsDate(column.Box.Field) ? 2 : 1;

    private int SpareRows(int filled) =>
        (cells.Style.IsTemplate, filled, table) switch
        {
            (false, _, _) => 0,
            (_, > 0, { Series: not null }) => 1,
            (_, > 0, _) or (_, _, { Series: null, Need: <= FormNeed.Occasional }) => 2,
            (_, _, { Need: <= FormNeed.Occasional }) or (_, _, { Boxes.Count: <= 2 }) => 5,
            _ => 10,
        };

    // On paper one column of reasons, for the whole row, leaves room for the guides.
    private List<TableColumn> Paired(List<TableColumn> single, bool hasReasons)
    {
        var shared = single.FindAll(column =>
            table.IsPlanned(column.Box) || IsReason(column) && cells.Style.IsWorkbook && !hasReasons
        );
        var ofStrokes = new[] { Stroke.Up, Stroke.Down }.SelectMany(stroke =>
            single.Except(shared).Select(it => it with { Stroke = stroke })
        );
        return [.. shared.Where(column => column.Box.Field != table.Series!.Stroke), .. ofStrokes];
    }

    private PageCell Heading(TableColumn column)
    {
        var isOfSeveral = columns.Exists(other => other.Box == column.Box && other.Number > 1);
        return cells.Label(
            table,
            column.Box,
            OfStroke(column.Stroke, column.Box.Label),
            isOfSeveral ? $"{column.Number}" : ""
        );
    }

    private List<PageCell> Cells((IMessage? Up, IMessage? Down) row)
    {
        List<TableColumn> all = [.. columns, .. reasons];
        var filled = all.ConvertAll(column => cells.Cell(table, column.Box, OwnerOf(column), column.Number));
        foreach (
            var (at, column) in all.Index().Where(it => filled[it.Index].Value is null && OwnerOf(it.Item) is not null)
        )
        {
            // An empty cell would take the value above it, and a row with no reading would be taken for a planned one.
            var side = all.Index()
                .Where(other => other.Item.Stroke == column.Stroke && !table.IsPlanned(other.Item.Box))
                .ToList();
            if (TableRows.IsCarried(column.Box.Field))
            {
                filled[at] = filled[at] with { Value = "/", Look = Look.Blank };
            }
            else if (
                !cells.Style.IsTemplate
                && IsReading(column)
                && side.TrueForAll(other => filled[other.Index].Value is null)
            )
            {
                filled[at] = new(cells.Say("words.unmeasured"), Look.Number);
            }
        }

        return filled;

        IMessage? OwnerOf(TableColumn column) => column.Stroke == Stroke.Down ? row.Down : row.Up;

        bool IsReading(TableColumn column) =>
            column
            == columns.FindLast(other =>
                other.Stroke == column.Stroke && !table.IsPlanned(other.Box) && other.Box.Need > FormNeed.Occasional
            );
    }

    /// <summary>A record keeps 8.010 as 8.01, so each reading is shown with the decimals of the others in its column.</summary>
    private int DecimalsOf(IEnumerable<TableColumn> same)
    {
        var box = same.First().Box;
        var values = rows.SelectMany(row => new[] { row.Up, row.Down })
            .SelectMany(owner => FormCells.Values(table, box, owner));
        var decimals = values
            .Select(it => it.Value)
            .OfType<double>()
            .Select(number =>
                number.ToString(CultureInfo.InvariantCulture).Split('.', 'E') is [_, var fraction] ? fraction.Length : 0
            );
        return table.IsPlanned(box) || table.Element.SupersededField() is null
            ? 0
            : decimals.Where(count => count <= MostPaddedDecimals).DefaultIfEmpty().Max();
    }

    // Numbers stay in cells that are not merged, so that a block of them can be pasted.
    private List<PageCell> Stretched(List<PageCell> line, int width)
    {
        var texts = Enumerable.Range(0, columns.Count).Where(at => columns[at].Box.Field.FieldType == FieldType.String);
        List<int> wide = reasons.Count > 0 ? [line.Count - 1] : [.. texts.Where(at => SpanOf(columns[at]) == 1)];
        var over = cells.Style.IsWorkbook ? width - Width : 0;
        return
        [
            .. line.Select(
                (cell, at) =>
                    cell with
                    {
                        Span = (at < columns.Count ? SpanOf(columns[at]) : 1) + Share(wide.IndexOf(at)),
                    }
            ),
        ];

        int Share(int index) => index < 0 ? 0 : over / wide.Count + (index < over % wide.Count ? 1 : 0);
    }
}
