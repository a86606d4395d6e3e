using Calibration.Contracts.Client;
using Calibration.Metrology.Texts;
using Calibration.Portal.Controls;
using Calibration.Portal.Shell;
using Calibration.Records;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.Sheets;

public sealed partial class SheetEditor
{
    private const int MostListed = 8;

    private CellValue Read(string text, Cell cell) =>
        Cells.Parse(
            text,
            cell.Field,
            Work.Sheet.Record,
            cell.Field.ContainingType == Contracts.V1.MeasuringRange.Descriptor
                ? Work.Sheet.Record.Transmitter?.Output?.Unit ?? ""
                : null
        );

    private object? Present(Cell cell) =>
        cell.Address is null ? cell.Field.In(cell.Seat!.Value.Row.Keys) : Work.Sheet.ValueAt(cell.Address);

    /// <summary>The cell that each value of a pasted block falls on. A table grows to hold it, and so does a list.</summary>
    private List<(Cell Cell, CellValue Typed)> Spread(Cell corner, string text)
    {
        if (corner.Seat is not var (table, first, left))
        {
            var values = Cells
                .ParseBlock(text.Replace('\t', '\n'), [corner.Field], Work.Sheet.Record)
                .Select(row => row[0])
                .Where(value => value != default)
                .ToList();
            return corner.Field.IsRepeated
                    ?
                    [
                        .. values.Select(
                            (value, nth) =>
                                (
                                    corner with
                                    {
                                        Address = corner.Address!.At(null, corner.Address.Steps[^1].Nth + nth),
                                    },
                                    value
                                )
                        ),
                    ]
                : values.Count > 1 ? throw Refusals.At("", Texts.Get("sheet.one_value", corner.Label))
                : [.. values.Select(value => (corner, value))];
        }

        var block = Cells.ParseBlock(
            text,
            [.. table.Columns.Skip(left).Select(column => column.Field)],
            Work.Sheet.Record
        );
        if (
            block.SelectMany(row => row.Select(value => value.Error)).FirstOrDefault(error => error is not null) is
            { } cause
        )
        {
            throw Refusals.At("", Texts.Get("sheet.paste_refused", cause));
        }

        var top = table.Rows.ToList().IndexOf(first);
        while (table.Rows.Count < top + block.Count)
        {
            table.Add();
        }

        LayOut();
        var lines = sections.OfType<TableSection>().Single(section => section.Table == table).Lines;
        return
        [
            .. block.SelectMany(
                (row, down) => row.Select((value, across) => (lines[top + down].Cells[left + across], value))
            ),
        ];
    }

    private async Task<bool> ApplyAsync(List<(Cell Cell, CellValue Typed, object? Seen)> typed)
    {
        typed.ForEach(each => faults.Remove(each.Cell.Id));
        if (typed.Find(each => each.Typed.Error is not null) is ({ } unread, { Error: { } cause }, _))
        {
            faults[unread.Id] = cause;
            return false;
        }

        // Keys first: they say which element the rest of the row is of.
        List<Edit> edits = [];
        foreach (var (cell, (given, _), seen) in typed.OrderBy(each => each.Cell.Address is not null))
        {
            var value = given is false && !cell.Field.HasPresence ? null : given;
            if (cell.Seat is not var (table, row, column))
            {
                edits.Add(new(cell.Id, cell.Address!, value, seen));
            }
            else if (cell.Address is null && !row.Saved)
            {
                cell.Field.Set(row.Keys, value);
            }
            else if (cell.Address is null && value is null)
            {
                faults[cell.Id] = Texts.Get("sheet.key_needed");
                return false;
            }
            else if (cell.Address is null)
            {
                edits.AddRange(
                    table
                        .Entries(row, Work.Sheet)
                        .Select(entry => new Edit(cell.Id, entry.Then(new Step(cell.Field)), value, seen))
                );
            }
            else if (table.Lacking(row) is { } key)
            {
                faults[cell.Id] = Texts.Get("sheet.key_first", Names.Of(key));
                return false;
            }
            else
            {
                edits.Add(new(cell.Id, table.Place(row, table.Columns[column]), value, seen));
            }
        }

        return await SaveAsync([.. edits.Where(edit => !Equals(edit.Value, edit.Seen))]);
    }

    private async Task<bool> SaveAsync(List<Edit> edits)
    {
        var (reason, corrections) = (
            "",
            edits.FindAll(edit => edit.Corrects).DistinctBy(edit => (edit.CellId, edit.Seen)).ToList()
        );
        var listed = corrections
            .Take(MostListed)
            .Select(edit =>
                $"{cells.GetValueOrDefault(edit.CellId)?.Label}: {Shown(edit.Seen, edit.Address.Field)} → {Shown(edit.Value, edit.Address.Field)}"
            );
        var explanation = string.Join(
            '\n',
            corrections.Count > MostListed ? listed.Append(T("sheet.and_more", corrections.Count - MostListed)) : listed
        );
        if (
            corrections.Count > 0
            && !await Prompts.ReasonAsync(T("sheet.correct"), explanation, answer =>
                Task.FromResult(reason = answer.Reason)
            )
        )
        {
            // Giving up takes the typing back.
            return true;
        }

        var refused = 0;
        foreach (var entry in edits.GroupBy(edit => edit.Address.Entry.Id).Select(group => group.ToList()))
        {
            Clash? clash = null;
            var error = await AttemptAsync(async () => clash = await Writer.SaveAsync(Api, Work.Sheet, entry, reason));
            if (clash is not null)
            {
                faults[clash.Edit.CellId] = Texts.Get(
                    "sheet.clash",
                    clash.By?.Name ?? T("sheet.someone"),
                    Shown(clash.Present, clash.Edit.Address.Field),
                    Shown(clash.Edit.Value, clash.Edit.Address.Field)
                );
            }
            else if (error is not null)
            {
                faults[(entry.Find(edit => error.Fields.Any(fault => IsAt(fault, edit))) ?? entry[0]).CellId] = CauseOf(
                    error,
                    entry
                );
            }

            refused += clash is null && error is null ? 0 : 1;
        }

        if (refused > 0 && edits.Count > 1)
        {
            Prompts.Announce(T("sheet.some_refused", refused), Tone.Bad);
        }

        return refused == 0;
    }

    private static bool IsAt(FieldError fault, Edit edit) =>
        Subjects.FieldOf(fault.Field) == string.Join('.', edit.Address.Steps.Select(step => step.Field.JsonName));

    private static Text CauseOf(ApiError error, List<Edit> edits) =>
        Texts.Get(
            "sheet.not_saved",
            error.Fields is [var only] && edits.Exists(edit => IsAt(only, edit)) ? only.Cause : error.Message
        );

    private string Shown(object? value, FieldDescriptor field) =>
        value is null ? T("sheet.nothing") : Names.WithUnit(value, field);
}
