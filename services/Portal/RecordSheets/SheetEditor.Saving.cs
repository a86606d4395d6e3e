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
    private CellValue Read(string text, SheetCell cell) => Read(text, cell, Work.Sheet);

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
        typed.ForEach(it => Faults.Remove(it.Cell.Id));
        if (typed.Find(it => it.Typed.Error is not null) is { } unread)
        {
            Faults[unread.Cell.Id] = unread.Typed.Error!;
            return false;
        }

        // Keys first: they say which element the rest of the row is of.
        List<SheetEdit> edits = [];
        foreach (var (cell, (given, _), seen) in typed.OrderBy(it => it.Cell.Path is not null))
        {
            var value = given is false && !cell.Field.HasPresence ? null : given;
            if (KeyFault(cell, value) is { } fault)
            {
                Faults[cell.Id] = fault;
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
            return EditsAt(cell, value, seen, Work.Sheet);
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

    private async Task<bool> SaveAsync(List<SheetEdit> edits)
    {
        if (await ReasonForAsync(edits) is not { } reason)
        {
            // Giving up takes the typing back.
            return true;
        }

        var refused = await SaveAsync(Work.Sheet, edits, reason);
        if (refused > 0 && edits.DistinctBy(edit => edit.Cell.Id).Count() > 1)
        {
            Prompts.Announce(T("sheet.some_refused", refused), Tone.Bad);
        }

        return refused == 0;
    }
}
