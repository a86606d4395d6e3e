using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Portal.Controls;
using Calibration.Portal.Shell;
using Calibration.Portal.Verifications;
using Calibration.Records;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace Calibration.Portal.Sheets;

/// <summary>A record's form, open for entry. sheet.js moves the focus and reports what is typed or pasted; each value is saved as it comes.</summary>
public sealed partial class SheetEditor : IDisposable
{
    private readonly Dictionary<string, Table> tables = [];
    private readonly Dictionary<string, Text> faults = [];
    private readonly Dictionary<string, string> ends = [];
    private IReadOnlyList<Section> sections = [];
    private Dictionary<string, Cell> cells = [];
    private HashSet<string> missing = [];
    private DotNetObjectReference<SheetEditor>? self;
    private ElementReference root;
    private Address? spans;

    [Parameter, EditorRequired]
    public LiveVerification Work { get; set; } = null!;

    private Names Names => new(Work.Sheet.Record, Visit.Language);

    private List<Edit> Suggestions =>
        [
            .. cells
                .Values.Where(cell => cell.Suggested is not null)
                .Select(cell => new Edit(cell.Id, cell.Address!, cell.Suggested, null)),
        ];

    /// <summary>Saves what was typed over <paramref name="seen"/>. False if it is not saved, and should stay in its cell.</summary>
    [JSInvokable]
    public Task<bool> EnterAsync(string id, string text, string seen) =>
        InTurnAsync(async () =>
        {
            if (!cells.TryGetValue(id, out var cell))
            {
                Prompts.Announce(T("sheet.cell_gone", text), Tone.Bad);
                return false;
            }

            var before = seen == cell.Text ? Present(cell) : Read(seen, cell).Value;
            return await ApplyAsync([(cell, Read(text, cell), before)]);
        });

    /// <summary>Saves a block from a spreadsheet, from this cell rightward and downward.</summary>
    [JSInvokable]
    public Task<bool> PasteAsync(string id, string text) =>
        InTurnAsync(async () =>
        {
            List<(Cell, CellValue, object?)> block = [];
            return cells.TryGetValue(id, out var corner)
                && await TryAsync(() =>
                    Task.FromResult(
                        block = [
                            .. Spread(corner, text)
                                .Where(each => each.Typed != default)
                                .Select(each => (each.Cell, each.Typed, Present(each.Cell))),
                        ]
                    )
                )
                && await ApplyAsync(block);
        });

    /// <summary>The person has taken back what they typed.</summary>
    [JSInvokable]
    public void Revert(string id)
    {
        faults.Remove(id);
        StateHasChanged();
    }

    public void Dispose() => self?.Dispose();

    internal Text? FaultAt(Cell cell) => faults.GetValueOrDefault(cell.Id);

    internal bool IsMissing(Cell cell) => cell.Address is not null && missing.Contains(cell.Address.Id);

    /// <summary>The first cell at or below a place of the record.</summary>
    internal string? CellIdAt(Address address) =>
        cells
            .Values.FirstOrDefault(cell =>
                cell.Address?.Id == address.Id
                || cell.Address?.Id.StartsWith(address.Id + ".", StringComparison.Ordinal) == true
            )
            ?.Id;

    internal void Rearrange(Action change)
    {
        change();
        LayOut();
        StateHasChanged();
    }

    internal void AskForSpan(Address span) => Rearrange(() => spans = span);

    internal Task StrikeAsync(string name, IReadOnlyList<Address> places)
    {
        var entries = places.Select(Work.Sheet.EntryAt).OfType<Entry>().ToList();
        return InTurnAsync(() => Prompts.ReasonAsync(T("sheet.strike"), T("sheet.strike_hint", name), async answer =>
            {
                for (; entries.Count > 0; entries.RemoveAt(0))
                {
                    await Writer.StrikeAsync(Api, Work.Verification.Id, entries[0], answer.Reason);
                }
            }));
    }

    protected override void OnParametersSet() => LayOut();

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (firstRender)
        {
            await Browser.AttachAsync("portal.sheet", root, self = DotNetObjectReference.Create(this));
        }
    }

    private void LayOut()
    {
        sections = new FormBuilder(
            Work.Sheet,
            Work.Judged,
            Work.Evaluation,
            Work.Plan?.Skeleton ?? new(),
            tables,
            Visit.Language
        ).Build();
        cells = sections
            .SelectMany(section =>
                section is TableSection table
                    ? table.Lines.SelectMany(line => line.Cells)
                    : ((BoxSection)section).Boxes.SelectMany(box => box.Cells)
            )
            .ToDictionary(cell => cell.Id);
        missing =
        [
            .. Work.Evaluation?.Missing.Select(finding => Work.Judged.Locate(finding.Id)?.Id).OfType<string>() ?? [],
        ];
    }

    /// <summary>Does one thing after all that was typed before it, and then shows the record as it is.</summary>
    private async Task<bool> InTurnAsync(Func<Task<bool>> work)
    {
        var done = await Work.InTurnAsync(work);
        Rearrange(() => { });
        return done;
    }

    private Task<bool> TakeSuggestionsAsync() => InTurnAsync(() => SaveAsync(Suggestions));

    private async Task AddSpanAsync(string requestId)
    {
        var (keys, alone) = (spans!.Message.New(), new Record());
        foreach (var key in spans.Message.Keys())
        {
            var (value, error) = Cells.Parse(ends.GetValueOrDefault(key.JsonName, ""), key, Work.Sheet.Record);
            key.Set(keys, error is null ? value : throw Refusals.At(key.JsonName, error));
        }

        spans.At(keys).Write(alone, keys);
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
