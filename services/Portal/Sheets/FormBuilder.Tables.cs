using System.Globalization;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Portal.Evaluations;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.Sheets;

internal sealed partial class FormBuilder
{
    private Table AddTable(Address list, Listing layout, Address? emptyHolder = null)
    {
        placed.Add(list.Id);
        var table = tables.TryGetValue(list.Id, out var known) ? known : tables[list.Id] = new(list, layout);
        var recorded = sheet.In(list).ToList();
        var planned = PlannedIn(layout.Rare ? list.Owner.Then("readings") : list);

        // Work that was finished at other points than the planned ones has no use for those.
        var finished = recorded.Count >= planned.Count && evaluation is { Verdict: not Verdict.Unspecified };
        table.Layout = layout;
        table.Arrange(recorded.Select(line => line.Address), finished ? [] : planned, spare: Editable);
        table.Cycles = recorded
            .Select(line => line.Address.Steps[^1].Keys!)
            .Concat(layout.Rare ? [] : planned)
            .Select(keys => keys.Descriptor.Find("cycle")?.In(keys) as int? ?? 1)
            .Append(table.Cycles)
            .Max();
        table.Columns = ColumnsOf(table, recorded);
        if (!Editable && recorded.Count == 0)
        {
            return table;
        }

        var shown = layout.Results.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var results = ResultsOf(table, shown.FirstOrDefault() ?? "");
        var awaitsUnit =
            body.Field.MessageType == Transmitter.Descriptor
            && sheet.Record.Transmitter?.Output is not { Unit.Length: > 0 };
        List<Heading> headings =
        [
            .. table.Columns.Select(column => HeadingOf(table, column)),
            .. shown.Select(name => new Heading(
                "",
                Glossary.Value(name).In(language),
                awaitsUnit ? "" : Glossary.ValueUnit(name, sheet.Record)
            )),
        ];
        var decimals = table
            .Columns.Where(column => layout.ByStroke && !column.IsKey)
            .Select(column => column.Field)
            .Distinct()
            .ToDictionary(
                field => field,
                field =>
                    recorded
                        .Select(line =>
                            DecimalsOf(names.Value(line.Address.Then(new Step(field)).Read(line.Entry.Value), field))
                        )
                        .DefaultIfEmpty()
                        .Max()
            );
        var lines = table.Rows.Select(row =>
        {
            var (entries, name) = (
                table.Entries(row, sheet),
                table.Lacking(row) is null ? names.Keys(row.Keys) : names.Say("sheet.new_row")
            );
            var result = entries.Count > 0 ? results(row, entries[0]) : null;
            var cells = table.Columns.Select(
                (column, index) => CellOf(table, row, index, name, decimals.GetValueOrDefault(column.Field))
            );
            return new Line(
                row.Id,
                name,
                [.. cells],
                [.. shown.Select(value => result is null ? "" : Figures.Of(value, result.Values))],
                result?.BeyondLimit == true,
                entries
            );
        });

        // A run's list is always called "points", and the form calls it by the run.
        var title =
            list.Field.Name == "points"
            && !sections.Exists(section => section.Title == names.Of(list.Steps[^2].Field))
            && list.Steps.Length > 2
                ? names.Of(list.Steps[^2].Field)
                : names.Of([.. list.Steps.Where(step => step.Field.IsRepeated)]);
        sections.Add(new TableSection(title, table, headings, [.. lines]) { EmptyHolder = emptyHolder });
        return table;
    }

    private static int DecimalsOf(string number) =>
        number.Split('.') is [_, var fraction] && fraction.All(char.IsAsciiDigit) ? fraction.Length : 0;

    /// <param name="decimals">Those of the same instrument's other readings: a record keeps 4.020 as 4.02.</param>
    private Cell CellOf(Table table, Row row, int index, string rowName, int decimals)
    {
        var column = table.Columns[index];
        var stroke = column.Keys.Select(key =>
            key.Field.Name == "cycle" ? names.Say("sheet.cycle", key.Value) : names.Value(key.Value, key.Field)
        );
        var label = string.Join(' ', [rowName, .. stroke, .. column.Steps.Select(step => names.Of([step]))]);
        var address = column.IsKey ? null : table.Place(row, column);
        var value = address is null ? column.Field.In(row.Keys) : sheet.ValueAt(address);
        var text = names.Value(value, column.Field);
        if (value is double && DecimalsOf(text) < decimals && !text.Contains('E', StringComparison.Ordinal))
        {
            text += (DecimalsOf(text) == 0 ? "." : "") + new string('0', decimals - DecimalsOf(text));
        }

        return new($"{table.List.Id}/{row.Id}/{column.Id}", column.Field, address, label, text)
        {
            Seat = (table, row, index),
            Onward =
                column.IsKey ? null
                : !table.Layout.ByStroke ? "across"
                : column.Keys.Any(key => key.Value is Stroke.Down) ? "up"
                : "down",
        };
    }

    private List<Column> ColumnsOf(Table table, List<(Address Address, Entry Entry)> recorded)
    {
        var element = table.List.Message;
        var main = table
            .Layout.Columns.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(path => Below(table.List.Then(path)))
            .ToList();
        var others = Paths(element, [])
            .Where(path => !main.Exists(listed => listed.SequenceEqual(path)) && (table.AllColumns || IsFilled(path)));
        List<Step[]> paths =
        [
            .. main.Where(path => Editable || IsFilled(path))
                .Concat(others)
                .GroupBy(path => path.Length > 1 ? path[0].Field : null)
                .SelectMany(side => side),
        ];
        IEnumerable<(FieldDescriptor, object)[]> strokes = table.Layout.ByStroke
            ? from cycle in Enumerable.Range(1, table.Cycles)
            from stroke in new[] { Stroke.Up, Stroke.Down }
            select new (FieldDescriptor, object)[]
            {
                (element.Named("cycle"), cycle),
                (element.Named("stroke"), stroke),
            }
            :
            [
                [],
            ];
        return
        [
            .. table.RowKeys.Select(key => new Column([], [new(key)], IsKey: true)),
            .. from keys in strokes from path in paths select new Column(keys, path),
        ];

        Step[] Below(Address address) => [.. address.Steps.Skip(table.List.Steps.Length)];

        bool IsFilled(Step[] path) =>
            recorded.Exists(line =>
                path.Aggregate(line.Address, (address, step) => address.Then(step)).Read(line.Entry.Value) is not null
            );

        // A load has columns for as many pieces as any row has, and one more.
        IEnumerable<Step[]> Paths(MessageDescriptor message, Step[] before) =>
            message
                .Enterable()
                .SelectMany(field =>
                    field.FieldType != FieldType.Message
                        ?
                        [
                            [.. before, new(field)],
                        ]
                        : Enumerable
                            .Range(0, field.IsRepeated ? int.MaxValue : 1)
                            .TakeWhile(nth => nth == 0 || IsFilled([.. before, new(field, null, nth - 1)]))
                            .SelectMany(nth => Paths(field.MessageType, [.. before, new(field, null, nth)]))
                );
    }

    private Heading HeadingOf(Table table, Column column)
    {
        var unit = names.Unit(column.Field);
        if (column.Keys is not [var (_, cycle), var (strokeField, stroke)])
        {
            return column.Steps.Count > 1
                ? new(names.Of(column.Steps[0].Field), names.Of([.. column.Steps.Skip(1)]), unit)
                : new("", names.Of(column.Field), unit);
        }

        var several = table.Columns.Where(other => !other.IsKey).DistinctBy(other => other.Field).Count() > 1;
        return several
            ? new($"{names.Say("sheet.cycle", cycle)} {names.Value(stroke, strokeField)}", names.Of(column.Field), unit)
            : new(
                table.Cycles > 1 ? names.Say("sheet.cycle", cycle) : names.Of(column.Field),
                names.Value(stroke, strokeField),
                unit
            );
    }

    /// <summary>Finds the results of a row. Where they cannot be told to be that row's, it has none.</summary>
    private Func<Row, Address, ResultRow?> ResultsOf(Table table, string first)
    {
        var rows = (
            table.List.Field.JsonName switch
            {
                "weights" => evaluation?.Weights,
                "asFound" => evaluation?.AsFoundPoints,
                _ => evaluation?.Points,
            }
        )?.ToList() ?? [];
        if (table.Layout.ByStroke)
        {
            var span = table.List.Steps[^2].Keys is null ? 0 : IndexIn(judged.EntryAt(table.List.Owner)?.Path) + 1;
            return (row, _) =>
                rows.Find(result =>
                    result.Values.GetValueOrDefault("span") == span
                    && Equals(result.Values["pressure"], table.RowKeys[0].In(row.Keys))
                );
        }

        // These results are in the record's order, with none for an element that lacks a value.
        rows.RemoveAll(result => table.List.Field.JsonName != "weights" && !result.Values.ContainsKey(first));
        var whole = judged
            .In(table.List)
            .Where(line =>
                evaluation?.Missing.Any(missing =>
                    missing.Id.StartsWith(line.Entry.Path + ".", StringComparison.Ordinal)
                ) == false
            )
            .OrderBy(line => IndexIn(line.Entry.Path))
            .Select(line => line.Address.Id)
            .ToList();
        return (_, element) => whole.Count == rows.Count ? rows.ElementAtOrDefault(whole.IndexOf(element.Id)) : null;

        static int IndexIn(string? path) =>
            path is null ? -2 : int.Parse(path[(path.LastIndexOf('[') + 1)..^1], CultureInfo.InvariantCulture);
    }
}
