using Calibration.Contracts.Client;
using Calibration.Metrology.Texts;
using Calibration.Portal.Controls;
using Calibration.Portal.Shell;
using Calibration.Records;
using Calibration.Records.Forms;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace Calibration.Portal.RecordSheets;

/// <summary>
/// Cells that are open for entry, of one record or of many. sheet.js moves the focus and reports what is typed or
/// pasted. Each value is saved as it comes, and none is replaced without a reason.
/// </summary>
public abstract class SheetDesk : PortalComponent, IDisposable
{
    private const int MostListed = 8;

    private DotNetObjectReference<SheetDesk>? self;

    /// <summary>The element that holds the cells.</summary>
    protected ElementReference Root { get; set; }

    /// <summary>Why what was typed is not saved, by its cell's id.</summary>
    private protected Dictionary<string, Text> Faults { get; } = [];

    /// <summary>Saves what was typed over <paramref name="seen"/>. False if it is not saved, and should stay in its cell.</summary>
    [JSInvokable]
    public Task<bool> EnterAsync(string id, string text, string seen) => TakeTypedAsync(id, text, seen);

    /// <summary>Saves a block from a spreadsheet, from this cell rightward and downward.</summary>
    [JSInvokable]
    public Task<bool> PasteAsync(string id, string text) => TakePastedAsync(id, text);

    /// <summary>The person has taken back what they typed.</summary>
    [JSInvokable]
    public void Revert(string id)
    {
        Faults.Remove(id);
        StateHasChanged();
    }

    public void Dispose()
    {
        self?.Dispose();
        GC.SuppressFinalize(this);
    }

    internal Text? FaultAt(SheetCell cell) => Faults.GetValueOrDefault(cell.Id);

    protected abstract Task<bool> TakeTypedAsync(string id, string text, string seen);

    protected abstract Task<bool> TakePastedAsync(string id, string text);

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
        {
            await Browser.AttachAsync("portal.sheet", Root, self = DotNetObjectReference.Create(this));
        }
    }

    /// <summary>The words of the record that a cell is of.</summary>
    private protected abstract SheetWords WordsOf(SheetCell cell);

    private protected static CellValue Read(string text, SheetCell cell, SheetEntries sheet) =>
        Cells.Parse(text, cell.Field, unit: cell.Box.UnitIn(sheet.Record));

    // A bound has a list of its own, so a reading that becomes one, or stops being one, leaves one list and joins the other.
    private protected static SheetEdit[] EditsAt(SheetCell cell, object? value, object? seen, SheetEntries sheet)
    {
        var (list, number) = value is BoundedValue bound
            ? (cell.Box.Bound!.Path, bound.Number)
            : (cell.Box.Path, value);
        if (value is null || list.Field == cell.Path!.Field)
        {
            return [new(cell, cell.Path!, number, seen) { Typed = value }];
        }

        var end = list.At(sheet.In(list).Count + cell.InList!.Value.Index);
        return [new(cell, cell.Path, null, seen) { Typed = value }, new(cell, end, number, null) { Typed = value }];
    }

    /// <summary>Empty if no value is replaced, and null if the person gives no reason.</summary>
    private protected async Task<string?> ReasonForAsync(List<SheetEdit> edits)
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

    /// <summary>Saves the edits of one record, and gives the number of entries that were refused. Their cells say why.</summary>
    private protected async Task<int> SaveAsync(SheetEntries sheet, IEnumerable<SheetEdit> edits, string reason)
    {
        var refused = 0;
        foreach (var entry in edits.GroupBy(edit => edit.Path.Entry()).Select(group => group.ToList()))
        {
            refused += Faults.ContainsKey(entry[0].Cell.Id) || !await SaveEntryAsync(sheet, entry, reason) ? 1 : 0;
        }

        return refused;
    }

    private async Task<bool> SaveEntryAsync(SheetEntries sheet, List<SheetEdit> edits, string reason)
    {
        EditClash? clash = null;
        var error = await AttemptAsync(async () => clash = await EntryWriter.SaveAsync(Api, sheet, edits, reason));
        if (clash is (var lost, var present, var by))
        {
            Faults[lost.Cell.Id] = Texts.Get(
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
            Faults[(blamed ?? edits[0]).Cell.Id] = Texts.Get("sheet.not_saved", cause);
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

    private string Shown(object? value, SheetEdit edit)
    {
        var words = WordsOf(edit.Cell);
        return value is null
            ? T("sheet.nothing")
            : $"{words.Value(value, edit.Cell.Field)} {words.Unit(edit.Cell.Box)}".TrimEnd();
    }
}
