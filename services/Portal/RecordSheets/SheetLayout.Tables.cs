using System.Globalization;
using Calibration.Contracts.Forms;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;

namespace Calibration.Portal.RecordSheets;

internal sealed partial class SheetLayout
{
    private SheetTableSection Table(FormTable form, FieldPath list, string title)
    {
        memory.Tables.TryAdd(list, new(list, form) { AllColumns = memory.AllColumns });
        var table = memory.Tables[list];
        var recorded = sheet.In(list);
        table.Form = form;
        Arrange(table, recorded);
        table.Columns = Columns(table, recorded);

        var procedure = sheet.Form.Procedure;
        var results = form
            .Results.Select(procedure.Results(sheet.Record, evaluation ?? new()).Find)
            .OfType<ResultDefinition>()
            .ToList();
        var awaitsUnit = procedure.UsesMeter && procedure.Output(sheet.Record) is not { Unit.Length: > 0 };
        List<SheetHeading> headings =
        [
            .. table.Columns.Select(column => Heading(table, column)),
            .. results.Select(result => new SheetHeading("", words.Say(result.Label), awaitsUnit ? "" : result.Unit)),
        ];
        var decimals = table
            .Columns.DistinctBy(column => column.Below)
            .ToDictionary(column => column.Below, DecimalsIn);
        var resultOf = ResultFinder(table);
        var folding = form.Need > FormNeed.Occasional ? SheetFolding.Never : SheetFolding.UnlessFilled;
        return new(title, folding, table, headings, [.. table.Rows.Select(Line)]);

        SheetLine Line(SheetRow row)
        {
            var entries = table.Entries(row, sheet);
            var name = table.Lacking(row) is null ? words.Keys(row.Keys) : words.Say("sheet.new_row");
            var result = entries.Count > 0 ? resultOf(row, entries[0]) : null;
            var cells = table.Columns.Select((column, index) => Cell(table, row, index, name, decimals[column.Below]));
            return new(row.Id, name, [.. cells], entries)
            {
                Results = [.. results.Select(it => (result is null ? null : it.Print(result.Values)?.Number) ?? "")],
                IsBeyondLimit = result?.BeyondLimit == true,
                IsOutlier = result?.Outlier == true,
            };
        }

        // A record keeps 4.020 as 4.02, so a reading is shown with the decimals of the same instrument's others.
        int DecimalsIn(SheetColumn column) =>
            recorded
                .Where(_ => column.Series is not null)
                .Select(placed =>
                    DecimalsOf(
                        words.Value(placed.Path.Then(column.Below).GetAlone(placed.Entry.Value), column.Box.Field)
                    )
                )
                .DefaultIfEmpty()
                .Max();
    }

    private void Arrange(SheetTable table, List<PlacedEntry> recorded)
    {
        // Readings before an adjustment are taken at the points that are planned for those after it.
        var own = Elements(table.List.Get(skeleton)).ToList();
        var alike = sheet
            .Form.AllSections.OfType<FormTable>()
            .Where(it => it.Element == table.Form.Element && it.Series is not null);
        var planned =
            own.Count > 0
                ? own
                : [.. alike.SelectMany(it => Elements(table.List.Parent.Then(it.Home.Field).Get(skeleton)))];

        // Work that was finished at other points than the planned ones has no use for those.
        var isDone = recorded.Count >= planned.Count && IsFinished;
        table.Arrange(recorded.Select(placed => placed.Path), isDone ? [] : planned, spare: IsEditable);
        table.Cycles = recorded
            .Select(placed => placed.Path.Steps[^1].Keys)
            .Concat(own)
            .Select(keys => table.Form.Series?.Cycle.ValueIn(keys) as int? ?? 1)
            .Append(table.Cycles)
            .Max();
    }

    private static int DecimalsOf(string number) =>
        number.Split('.') is [_, var fraction] && fraction.All(char.IsAsciiDigit) ? fraction.Length : 0;

    private SheetCell Cell(SheetTable table, SheetRow row, int index, string rowName, int decimals)
    {
        var column = table.Columns[index];
        var path = column.IsKey ? null : table.Place(row, column);
        var value = path is null ? column.Box.Field.ValueIn(row.Keys) : sheet.ValueAt(path);
        var text = words.Value(value, column.Box.Field);
        if (value is double number && DecimalsOf(text) < decimals && !text.Contains('E', StringComparison.Ordinal))
        {
            text = ((decimal)number).ToString($"F{Math.Min(decimals, 15)}", CultureInfo.InvariantCulture);
        }

        string[] label = [rowName, SeriesName(table, column), .. NamesOf(column)];
        return new(
            $"{table.List}/{row.Id}/{column.Id}",
            column.Box,
            path,
            string.Join(' ', label.Where(it => it.Length > 0)),
            text
        )
        {
            Suggested = value is null && table.Lacking(row) is null ? path?.Get(skeleton) : null,
            InTable = (table, row, index),
            Onward = column switch
            {
                { IsKey: true } => null,
                { Series: null } => "across",
                { Series.Stroke: Stroke.Down } => "up",
                _ => "down",
            },
        };
    }

    private List<SheetColumn> Columns(SheetTable table, List<PlacedEntry> recorded)
    {
        var form = table.Form;
        var keys = table.RowKeys.Select(key => new SheetColumn(
            form.Boxes.First(box => box.Field == key),
            FieldPath.Root.Then(key),
            IsKey: true
        ));
        var values = form
            .Boxes.Where(box =>
                !form.Element.NamingFields().Contains(box.Field) && box.Field != form.Element.SupersededField()
            )
            .SelectMany(box =>
                Numbered(box.Path.Skip(form.Depth), IsFilled).Select(below => new SheetColumn(box, below))
            )
            .Where(column =>
                table.AllColumns || IsFilled(column.Below) || IsEditable && column.Box.Need > FormNeed.Occasional
            )
            .GroupBy(column => column.Below.Steps.Length > 1 ? column.Below.Steps[0].Field : null)
            .SelectMany(side => side);
        var inSeries =
            from cycle in Enumerable.Range(1, table.Cycles)
            from stroke in new[] { Stroke.Up, Stroke.Down }
            from column in values
            select column with
            {
                Series = (cycle, stroke),
            };
        return [.. keys, .. form.Series is null ? values : inSeries];

        bool IsFilled(FieldPath below) =>
            Elements(table.List.Get(skeleton)).Any(planned => below.Get(planned) is not null)
            || recorded.Exists(placed => placed.Path.Then(below).GetAlone(placed.Entry.Value) is not null);
    }

    private string[] NamesOf(SheetColumn column) =>
        column.Below.Steps.Length == 1
            ? [words.Say(column.Box.Label)]
            : [.. column.Below.Steps.Select(step => words.Of(FieldPath.Root.Then(step)))];

    private string SeriesName(SheetTable table, SheetColumn column) =>
        column.Series is var (cycle, stroke)
            ? $"{words.Say("sheet.cycle", cycle)} {words.Value(stroke, table.Form.Series!.Stroke)}"
            : "";

    private SheetHeading Heading(SheetTable table, SheetColumn column)
    {
        var (names, unit) = (NamesOf(column), words.Unit(column.Box));
        if (column.Series is not var (cycle, stroke))
        {
            return names is [var only] ? new("", only, unit) : new(names[0], string.Join(" · ", names[1..]), unit);
        }

        if (table.Columns.Count(other => other.Series == column.Series) > 1)
        {
            return new(SeriesName(table, column), names[0], unit);
        }

        return new(
            table.Cycles > 1 ? words.Say("sheet.cycle", cycle) : names[0],
            words.Value(stroke, table.Form.Series!.Stroke),
            unit
        );
    }

    /// <summary>
    /// Finds the results of a row, from the row and its first entry. Where they cannot be told to be that row's, it has
    /// none.
    /// </summary>
    private Func<SheetRow, FieldPath, ResultRow?> ResultFinder(SheetTable table)
    {
        var results = evaluation is null ? [] : table.Form.ResultRows(evaluation).ToList();
        if (table.Form.Series is { } series)
        {
            var span = table.List.Steps[^2].Keys is null ? 0 : IndexOf(judged.EntryAt(table.List.Parent)) + 1;
            return (row, _) =>
                results.Find(it =>
                    it.Values.GetValueOrDefault("span") == span
                    && Equals(it.Values["pressure"], series.Pressure.ValueIn(row.Keys))
                );
        }

        // These results are in the record's order, with none for an element that lacks a value.
        var whole = judged
            .In(table.List)
            .Where(it =>
                evaluation?.Missing.Any(missing => missing.Id.StartsWith(it.Entry.Path + ".", StringComparison.Ordinal))
                == false
            )
            .OrderBy(it => IndexOf(it.Entry))
            .Select(it => it.Path)
            .ToList();
        return (_, element) => whole.Count == results.Count ? results.ElementAtOrDefault(whole.IndexOf(element)) : null;

        static int? IndexOf(Entry? entry) =>
            entry is null ? null : PathParser.JsonPath(Record.Descriptor, entry.Path).Steps[^1].Index;
    }
}
