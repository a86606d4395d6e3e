using Calibration.Contracts.Client;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Calibration.Portal.Controls;
using Calibration.Portal.Shell;
using Calibration.Records;
using Calibration.Records.Forms;

namespace Calibration.Portal.RecordSheets;

/// <summary>What was typed into a cell, and the value that the person saw there.</summary>
internal sealed record TypedValue(SheetCell Cell, CellValue Typed, object? Seen);

public sealed partial class SheetEditor
{
    private const int MostListed = 8;

    private CellValue Read(string text, SheetCell cell) =>
        Cells.Parse(text, cell.Field, unit: cell.Box.UnitIn(Work.Sheet.Record));

    private object? Present(SheetCell cell) =>
        cell.Path is null ? cell.Field.ValueIn(cell.InTable!.Value.Row.Keys) : Work.Sheet.ValueAt(cell.Path);

    /// <summary>The cell that each value of a pasted block falls on. A table grows to hold it, and so does a list.</summary>
    private List<TypedValue> Spread(SheetCell corner, string text)
    {
        var spread = corner.InTable is var (table, row, column)
            ? SpreadInTable(table, row, column, text)
            : SpreadInBox(corner, text);
        return
        [
            .. spread
                .Where(it => it.Value != default)
                .Select(it => new TypedValue(it.Cell, it.Value, Present(it.Cell))),
        ];
    }

    private IEnumerable<(SheetCell Cell, CellValue Value)> SpreadInBox(SheetCell corner, string text)
    {
        var texts = text.Split(
            ['\t', '\r', '\n'],
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        );
        if (corner.InList is not var (seats, first))
        {
            if (texts.Length > 1)
            {
                throw Refusals.At("", Texts.Get("sheet.one_value", corner.Label));
            }

            return texts.Select(only => (corner, Read(only, corner)));
        }

        var values = Cells.ParseBlock(string.Join('\n', texts), [corner.Field], Work.Sheet.Record);
        seats.Least = first + values.Count;
        LayOut();
        return values.Select((row, index) => (cells[$"{corner.Box.Path}[{first + index}]"], row[0]));
    }

    private IEnumerable<(SheetCell Cell, CellValue Value)> SpreadInTable(
        SheetTable table,
        SheetRow first,
        int left,
        string text
    )
    {
        var block = Cells.ParseBlock(
            text,
            [.. table.Columns.Skip(left).Select(column => column.Box.Field)],
            Work.Sheet.Record
        );
        if (block.SelectMany(row => row).FirstOrDefault(value => value.Error is not null).Error is { } cause)
        {
            throw Refusals.At("", Texts.Get("sheet.paste_refused", cause));
        }

        var top = table.Rows.ToList().IndexOf(first);
        while (table.Rows.Count < top + block.Count)
        {
            table.Add();
        }

        LayOut();
        var lines = sections.OfType<SheetTableSection>().Single(section => section.Table == table).Lines;
        return block.SelectMany(
            (row, down) => row.Select((value, across) => (lines[top + down].Cells[left + across], value))
        );
    }

    private async Task<bool> ApplyAsync(List<TypedValue> typed)
    {
        typed.ForEach(it => faults.Remove(it.Cell.Id));
        if (typed.Find(it => it.Typed.Error is not null) is { } unread)
        {
            faults[unread.Cell.Id] = unread.Typed.Error!;
            return false;
        }

        // Keys first: they say which element the rest of the row is of.
        List<SheetEdit> edits = [];
        foreach (var (cell, (given, _), seen) in typed.OrderBy(it => it.Cell.Path is not null))
        {
            var value = given is false && !cell.Field.HasPresence ? null : given;
            if (KeyFault(cell, value) is { } fault)
            {
                faults[cell.Id] = fault;
                return false;
            }

            edits.AddRange(EditsOf(cell, value, (seen as BoundedValue)?.Number ?? seen));
        }

        return await SaveAsync(edits.FindAll(edit => !Equals(edit.Value, edit.Seen)));
    }

    private Text? KeyFault(SheetCell cell, object? value)
    {
        if (cell.InTable is not var (table, row, _))
        {
            return null;
        }

        if (cell.Path is null)
        {
            return row.Saved && value is null ? Texts.Get("sheet.key_needed") : null;
        }

        return table.Lacking(row) is { } key ? Texts.Get("sheet.key_first", Words.Of(key)) : null;
    }

    /// <summary>What is to be saved. The key of a row that is only on this screen is set at once.</summary>
    private IEnumerable<SheetEdit> EditsOf(SheetCell cell, object? value, object? seen)
    {
        if (cell.InTable is not var (table, row, column))
        {
            return EditsOfBox(cell, value, seen);
        }

        if (cell.Path is not null)
        {
            return [new(cell, table.Place(row, table.Columns[column]), value, seen)];
        }

        if (row.Saved)
        {
            return table
                .Entries(row, Work.Sheet)
                .Select(entry => new SheetEdit(cell, entry.Then(cell.Field), value, seen));
        }

        cell.Field.PutIn(row.Keys, value);
        return [];
    }

    // A bound has a list of its own, so a reading that becomes one, or stops being one, leaves one list and joins the other.
    private SheetEdit[] EditsOfBox(SheetCell cell, object? value, object? seen)
    {
        var (list, number) = value is BoundedValue bound
            ? (cell.Box.Bound!.Path, bound.Number)
            : (cell.Box.Path, value);
        if (value is null || list.Field == cell.Path!.Field)
        {
            return [new(cell, cell.Path!, number, seen) { Typed = value }];
        }

        var end = list.At(Work.Sheet.In(list).Count + cell.InList!.Value.Index);
        return [new(cell, cell.Path, null, seen) { Typed = value }, new(cell, end, number, null) { Typed = value }];
    }

    private async Task<bool> SaveAsync(List<SheetEdit> edits)
    {
        if (await ReasonForAsync(edits) is not { } reason)
        {
            // Giving up takes the typing back.
            return true;
        }

        var refused = 0;
        foreach (var entry in edits.GroupBy(edit => edit.Path.Entry()).Select(group => group.ToList()))
        {
            refused += faults.ContainsKey(entry[0].Cell.Id) || !await SaveEntryAsync(entry, reason) ? 1 : 0;
        }

        if (refused > 0 && edits.DistinctBy(edit => edit.Cell.Id).Count() > 1)
        {
            Prompts.Announce(T("sheet.some_refused", refused), Tone.Bad);
        }

        return refused == 0;
    }

    /// <summary>Empty if no value is replaced, and null if the person gives no reason.</summary>
    private async Task<string?> ReasonForAsync(List<SheetEdit> edits)
    {
        var corrections = edits.Where(edit => edit.Corrects).DistinctBy(edit => (edit.Cell.Id, edit.Seen)).ToList();
        var lines = corrections
            .Take(MostListed)
            .Select(edit => $"{edit.Cell.Label}: {Shown(edit.Seen, edit)} → {Shown(edit.Typed, edit)}")
            .ToList();
        if (corrections.Count > MostListed)
        {
            lines.Add(T("sheet.and_more", corrections.Count - MostListed));
        }

        var reason = "";
        var isGiven =
            lines.Count == 0
            || await Prompts.ReasonAsync(T("sheet.correct"), string.Join('\n', lines), answer =>
                Task.FromResult(reason = answer.Reason)
            );
        return isGiven ? reason : null;
    }

    private async Task<bool> SaveEntryAsync(List<SheetEdit> edits, string reason)
    {
        EditClash? clash = null;
        var error = await AttemptAsync(async () => clash = await EntryWriter.SaveAsync(Api, Work.Sheet, edits, reason));
        if (clash is (var lost, var present, var by))
        {
            faults[lost.Cell.Id] = Texts.Get(
                "sheet.clash",
                by?.Name ?? T("sheet.someone"),
                Shown(present, lost),
                Shown(lost.Typed, lost)
            );
            return false;
        }

        if (error is not null)
        {
            var blamed = edits.Find(edit => error.Fields.Any(fault => IsAt(fault, edit)));
            var cause = blamed is not null && error.Fields is [var only] ? only.Cause : error.Message;
            faults[(blamed ?? edits[0]).Cell.Id] = Texts.Get("sheet.not_saved", cause);
            return false;
        }

        if (edits[0] is { Cell.InList: var (seats, index), Seen: null, Value: { } value })
        {
            seats.Expect(index, value);
        }

        return true;
    }

    private static bool IsAt(FieldError fault, SheetEdit edit) =>
        Subjects.FieldOf(fault.Field) == edit.Path.WithoutElements().ToString();

    private string Shown(object? value, SheetEdit edit) =>
        value is null
            ? T("sheet.nothing")
            : $"{Words.Value(value, edit.Cell.Field)} {Words.Unit(edit.Cell.Box)}".TrimEnd();
}
