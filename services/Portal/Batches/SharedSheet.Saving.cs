using Calibration.Portal.Controls;
using Calibration.Portal.RecordSheets;
using Calibration.Portal.Shell;
using Calibration.Records.Forms;

namespace Calibration.Portal.Batches;

/// <summary>What was typed or pasted into one cell of a shared sheet.</summary>
/// <param name="Own">The record's own cell; null for the one that stands for all.</param>
/// <param name="Seen">What the cell showed.</param>
internal sealed record BatchInput(BatchLine Line, BatchCell? Own, string Text, string Seen)
{
    public SheetCell Cell => Own?.Cell ?? Line.Shared!;

    /// <summary>The id of the cell that shows why it is refused.</summary>
    public string ShownAt { get; init; } = Own?.Cell.Id ?? Line.Shared!.Id;
}

public sealed partial class SharedSheet
{
    protected override Task<bool> TakeTypedAsync(string id, string text, string seen) =>
        InTurnAsync(async () =>
        {
            if (Locate(id) is not var (grid, row, column) || InputAt(grid.Lines[row], column, text) is not { } input)
            {
                Prompts.Announce(T("batch.cell_gone", text), Tone.Bad);
                return false;
            }

            return await ApplyAsync([input with { Seen = seen }]);
        });

    protected override Task<bool> TakePastedAsync(string id, string text) =>
        InTurnAsync(async () =>
        {
            List<BatchInput> block = [];
            return Locate(id) is var (grid, row, column)
                && await TryAsync(() => Task.FromResult(block = Spread(grid, row, column, text)))
                && await ApplyAsync(block);
        });

    /// <summary>What a text would be in a cell; null if there is none to write in. Column 0 is the one for all.</summary>
    private static BatchInput? InputAt(BatchLine? line, int column, string text)
    {
        if (column == 0)
        {
            return line?.Shared is { } shared ? new(line, null, text, shared.Text) : null;
        }

        return line?.Own.ElementAtOrDefault(column - 1) is { Column.IsOpen: true } own
            ? new(line, own, text, own.Cell.Text)
            : null;
    }

    /// <summary>A block is taken whole or not at all: one that is out by a row or a column would be wrong throughout.</summary>
    private static List<BatchInput> Spread(BatchGrid grid, int top, int left, string text)
    {
        var values =
            from row in text.ReplaceLineEndings("\n").Split('\n').Index()
            from value in row.Item.Split('\t', StringSplitOptions.TrimEntries).Index()
            where value.Item.Length > 0
            select (
                Text: value.Item,
                Input: InputAt(grid.Lines.ElementAtOrDefault(top + row.Index), left + value.Index, value.Item)
            );
        List<BatchInput> block = [];
        foreach (var (value, input) in values)
        {
            if (input is null)
            {
                throw Refusals.At("", Texts.Get("batch.paste_outside", value));
            }

            if (Read(value, input.Cell, (input.Own ?? input.Line.First).Column.Work.Sheet).Error is { } cause)
            {
                throw Refusals.At("", Texts.Get("sheet.paste_refused", cause));
            }

            block.Add(input);
        }

        return block;
    }

    /// <summary>The records' cells that an input is for, each with what was seen there.</summary>
    private static List<(BatchTarget Target, string Seen)> TargetsOf(BatchInput input)
    {
        if (input.Own is { } own)
        {
            return [(new(own.Column, own.Cell), input.Seen)];
        }

        // What was typed a moment ago is saved in its usual spelling.
        var first = input.Line.First.Column;
        var seen =
            input.Seen == input.Cell.Text
                ? input.Seen
                : first.Words.Value(Read(input.Seen, input.Cell, first.Work.Sheet).Value, input.Cell.Field);
        return [.. input.Line.TargetsOver(seen).Select(target => (target, target.Cell.Text))];
    }

    /// <summary>A new reading is taken at its row's actual pressure, even if its record has not been given that yet.</summary>
    private static BatchInput? ActualFor(BatchInput input) =>
        input is { Own: { Actual.Text: "", Cell.Text: "" } own, Line.Shared.Text.Length: > 0, Text.Length: > 0 }
            ? new(input.Line, own with { Cell = own.Actual }, input.Line.Shared.Text, "") { ShownAt = input.ShownAt }
            : null;

    private (BatchGrid Grid, int Row, int Column)? Locate(string id)
    {
        var places =
            from grid in grids
            from line in grid.Lines.Index()
            from cell in line.Item.Own.Select(own => own?.Cell).Prepend(line.Item.Shared).Index()
            where cell.Item?.Id == id
            select ((BatchGrid, int, int)?)(grid, line.Index, cell.Index);
        return places.FirstOrDefault();
    }

    private async Task<bool> ApplyAsync(List<BatchInput> inputs)
    {
        // Of two values for one cell the later holds, so a record's own overrides the one for all.
        Dictionary<string, (BatchInput Input, BatchColumn Column, SheetEdit[] Edits)> due = [];
        foreach (var input in inputs.Select(ActualFor).OfType<BatchInput>().Concat(inputs))
        {
            Faults.Remove(input.Cell.Id);
            var targets = TargetsOf(input);
            if (targets.Count == 0)
            {
                Faults[input.ShownAt] = Texts.Get("batch.none_shares");
                return false;
            }

            foreach (var ((column, cell), seen) in targets)
            {
                if (Read(input.Text, cell, column.Work.Sheet).Error is { } cause)
                {
                    Faults[input.ShownAt] = cause;
                    return false;
                }

                Faults.Remove(cell.Id);
                due[cell.Id] = (input, column, EditsOf(cell, input.Text, seen, column.Work.Sheet));
            }
        }

        if (await ReasonForAsync([.. due.Values.SelectMany(it => it.Edits)]) is not { } reason)
        {
            // Giving up takes the typing back.
            return true;
        }

        var byRecord = due.Values.Where(it => it.Edits.Length > 0).GroupBy(it => it.Column.Work, it => it.Edits);
        var saved = await LiveBatch.ForEachAsync(byRecord, edits =>
            edits.Key.InTurnAsync(async () =>
                await SaveAsync(edits.Key.Sheet, edits.SelectMany(some => some), reason) == 0
            )
        );

        // A fault is shown in the cell that was typed in.
        foreach (
            var refused in due.Where(it => Faults.ContainsKey(it.Key)).GroupBy(it => it.Value.Input.ShownAt).ToList()
        )
        {
            var cause = Faults[refused.First().Key];
            refused.ToList().ForEach(it => Faults.Remove(it.Key));
            var serials = string.Join(", ", refused.Select(it => it.Value.Column.Serial).Distinct());
            Faults[refused.Key] = refused.First().Value.Input.Own is null
                ? Texts.Get("batch.refused_for", cause, serials)
                : cause;
        }

        return saved.TrueForAll(isSaved => isSaved);
    }

    private static SheetEdit[] EditsOf(SheetCell cell, string text, string seen, SheetEntries sheet)
    {
        var typed = Read(text, cell, sheet).Value;
        var before = seen == cell.Text ? sheet.ValueAt(cell.Path!) : Read(seen, cell, sheet).Value;
        var edits = EditsAt(
            cell,
            typed is false && !cell.Field.HasPresence ? null : typed,
            (before as BoundedValue)?.Number ?? before,
            sheet
        );
        return Array.FindAll(edits, edit => !Equals(edit.Value, edit.Seen));
    }
}
