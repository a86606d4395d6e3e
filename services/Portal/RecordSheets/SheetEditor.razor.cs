using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Portal.Controls;
using Calibration.Portal.Shell;
using Calibration.Portal.Verifications;
using Calibration.Records;
using Microsoft.AspNetCore.Components;

namespace Calibration.Portal.RecordSheets;

/// <summary>A record's form, open for entry.</summary>
public sealed partial class SheetEditor
{
    private readonly SheetMemory memory = new();
    private readonly Dictionary<string, string> ends = [];
    private IReadOnlyList<SheetSection> sections = [];
    private Dictionary<string, SheetCell> cells = [];
    private HashSet<FieldPath> missing = [];
    private FieldPath? spans;

    [Parameter, EditorRequired]
    public LiveVerification Work { get; set; } = null!;

    /// <summary>The cells of the masses whose weights are being ticked.</summary>
    internal IReadOnlyList<SheetCell> Weighing { get; private set; } = [];

    private SheetWords Words => new(Work.Sheet.Record, Work.Sheet.Form, Visit.Language);

    private string SuggestionNotice =>
        Work.Earlier is { } earlier ? T("sheet.suggested_earlier", earlier.Date) : T("sheet.suggested");

    private List<SheetEdit> Suggestions =>
        [
            .. cells
                .Values.Where(cell => cell.Suggested is not null)
                .Select(cell => new SheetEdit(cell, cell.Path!, cell.Suggested, null)),
        ];

    protected override Task<bool> TakeTypedAsync(string id, string text, string seen) =>
        InTurnAsync(async () =>
        {
            if (!cells.TryGetValue(id, out var cell))
            {
                Prompts.Announce(T("sheet.cell_gone", text), Tone.Bad);
                return false;
            }

            var before = seen == cell.Text ? Present(cell) : Read(seen, cell).Value;
            return await ApplyAsync([new(cell, Read(text, cell), before)]);
        });

    protected override Task<bool> TakePastedAsync(string id, string text) =>
        InTurnAsync(async () =>
        {
            List<TypedValue> block = [];
            return cells.TryGetValue(id, out var corner)
                && await TryAsync(() => Task.FromResult(block = Spread(corner, text)))
                && await ApplyAsync(block);
        });

    internal bool IsMissing(SheetCell cell) => cell.IsAmong(missing);

    /// <summary>Offers the weights for the loads among these cells.</summary>
    internal Task WeighAsync(IEnumerable<SheetCell> row) =>
        RearrangeAsync(() => Weighing = [.. row.Where(cell => cell.IsLoad)]);

    /// <summary>The first cell at or below a place of the record.</summary>
    internal string? CellIdAt(FieldPath place) =>
        cells.Values.FirstOrDefault(cell => cell.Path?.IsWithin(place) == true && IsAtOrBelow(cell.Path, place))?.Id;

    /// <summary>The buttons under a table.</summary>
    internal IEnumerable<(string Label, Func<Task> Act)> ActionsOf(SheetTableSection part)
    {
        var table = part.Table;
        if (table.Form.Series is not null)
        {
            yield return (T("sheet.add_cycle"), () => RearrangeAsync(() => table.Cycles++));
        }

        if (
            table.Form.Boxes.Any(box =>
                box.Need <= FormNeed.Occasional && box.Field != table.Form.Element.SupersededField()
            )
        )
        {
            var label = table.AllColumns ? T("sheet.fewer_columns") : T("sheet.all_columns");
            yield return (label, () => RearrangeAsync(() => table.AllColumns ^= true));
        }

        if (table.List.Steps[^2].Keys is not null && part.Folding == SheetFolding.Never)
        {
            yield return (T("sheet.add_span"), () => RearrangeAsync(() => spans = table.List.Parent));
        }

        if (part is { EmptyHolder: { } holder, Folding: SheetFolding.Never })
        {
            yield return (T("sheet.strike_span"), () => StrikeAsync(part.Title, [holder]));
        }
    }

    internal Task StrikeAsync(string name, IReadOnlyList<FieldPath> places)
    {
        var entries = places.Select(Work.Sheet.EntryAt).OfType<Entry>().ToList();
        return InTurnAsync(() => Prompts.ReasonAsync(T("sheet.strike"), T("sheet.strike_hint", name), async answer =>
            {
                for (; entries.Count > 0; entries.RemoveAt(0))
                {
                    await EntryWriter.StrikeAsync(Api, Work.Verification.Id, entries[0], answer.Reason);
                }
            }));
    }

    protected override void OnParametersSet() => LayOut();

    private protected override SheetWords WordsOf(SheetCell cell) => Words;

    private static bool IsAtOrBelow(FieldPath path, FieldPath place) =>
        place
            .Steps.Zip(path.Steps)
            .All(pair => !pair.First.IsElement || pair.First.ToString() == pair.Second.ToString());

    private void LayOut()
    {
        sections = Work.LayOut(memory, Visit.Language);
        cells = sections.SelectMany(section => section.Cells).ToDictionary(cell => cell.Id);
        missing = Work.Missing();
    }

    private Task RearrangeAsync(Action change)
    {
        change();
        LayOut();
        return InvokeAsync(StateHasChanged);
    }

    /// <summary>Does one thing after all that was typed before it, and then shows the record as it is.</summary>
    private async Task<bool> InTurnAsync(Func<Task<bool>> work)
    {
        var done = await Work.InTurnAsync(work);
        await RearrangeAsync(() => { });
        return done;
    }

    private Task<bool> TakeSuggestionsAsync() => InTurnAsync(() => SaveAsync(Suggestions));

    internal Task<bool> TakeLoadsAsync(IReadOnlyList<TickedLoad> loads)
    {
        Weighing = [];
        StateHasChanged();
        return InTurnAsync(() =>
        {
            var edits = loads.SelectMany(load => load.Edits(Work.Sheet)).ToList();
            edits.ForEach(edit => Faults.Remove(edit.Cell.Id));
            return SaveAsync(edits.FindAll(edit => !Equals(edit.Value, edit.Seen)));
        });
    }

    private async Task AddSpanAsync(string requestId)
    {
        var (keys, alone) = (spans!.Field.MessageType.NewMessage(), new Record());
        foreach (var key in keys.Descriptor.KeyFields())
        {
            var (value, error) = Cells.Parse(ends.GetValueOrDefault(key.JsonName, ""), key, Work.Sheet.Record);
            if (error is not null)
            {
                throw Refusals.At(key.JsonName, error);
            }

            key.PutIn(keys, value);
        }

        spans.At(keys).Make(alone);
        await Api.Verifications.RecordReadingsAsync(
            new()
            {
                RequestId = requestId,
                VerificationId = Work.Verification.Id,
                Readings = alone,
                Partial = true,
            }
        );
        spans = null;
        await Work.RefreshAsync();
    }
}
