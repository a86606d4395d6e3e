using Calibration.Contracts.V1;
using Calibration.Portal.Controls;
using Calibration.Portal.Instruments;
using Calibration.Portal.Requests;
using Google.Protobuf;
using Microsoft.AspNetCore.Components;

namespace Calibration.Portal.Orders;

/// <summary>Gathers the instruments to receive: picked, scanned, pasted, dropped as a list, or described one by one.</summary>
public sealed partial class OrderIntakeCard
{
    private readonly List<string> unmatched = [];
    private readonly List<(string Name, LedgerImport Report)> earlierLists = [];
    private IReadOnlyList<InstrumentProcedure> procedures = [];
    private ReadOrderListRequest list = new();
    private List<NewOrderItem> fromList = [];
    private LedgerImport? report;
    private Draft? described;
    private string? pasted;
    private string scanned = "";
    private string pickQuery = "";
    private bool picking;

    /// <summary>Changed in place. Each has its details, and its instrument's whether that is registered or not.</summary>
    [Parameter, EditorRequired]
    public List<NewOrderItem> Items { get; set; } = [];

    /// <summary>Empty for a customer that is new, or not yet named.</summary>
    [Parameter]
    public string CustomerId { get; set; } = "";

    [Parameter]
    public string CustomerName { get; set; } = "";

    /// <summary>Called if no customer is named, and a list or an instrument tells who it is.</summary>
    [Parameter]
    public EventCallback<string> OnCustomerNamed { get; set; }

    private List<Choice> ProcedureChoices => [.. procedures.Select(known => new Choice(known.Info.Id, T(known.Label)))];

    protected override Task OnInitializedAsync() =>
        TryAsync(async () => procedures = await Api.InstrumentProceduresAsync());

    private static bool IsUnsure(ImportTable table) => table.Read && table.Columns.Any(column => column.Unsure);

    private static NewOrderItem ItemOf(Instrument instrument) =>
        new() { InstrumentId = instrument.Id, Instrument = instrument.Details };

    // False if it is on the page already.
    private bool Add(NewOrderItem item)
    {
        if (Items.Exists(other => other.InstrumentId == item.InstrumentId && other.Instrument.Equals(item.Instrument)))
        {
            return false;
        }

        item.Details = new();
        Items.Add(item);
        return true;
    }

    private Task NameCustomerAsync(string name) =>
        CustomerName.Length == 0 && name.Length > 0 ? OnCustomerNamed.InvokeAsync(name) : Task.CompletedTask;

    internal Task PickAsync(IReadOnlyList<Instrument> picked)
    {
        (picking, pickQuery) = (false, "");
        foreach (var instrument in picked)
        {
            Add(ItemOf(instrument));
        }

        return NameCustomerAsync(picked.Count > 0 ? picked[0].Customer : "");
    }

    // Those with this serial or asset number. Another customer's count only while no customer is named.
    private async Task<List<Instrument>> FindAsync(string code)
    {
        if (CustomerId.Length == 0 && CustomerName.Length > 0)
        {
            return [];
        }

        var numbered = await Api.Instruments.ListInstrumentsAsync(new() { Serial = code, CustomerId = CustomerId });
        if (numbered.Instruments.Count > 0)
        {
            return [.. numbered.Instruments];
        }

        var tagged = await Api.Instruments.ListInstrumentsAsync(new() { Query = code, CustomerId = CustomerId });
        return [.. tagged.Instruments.Where(instrument => instrument.Details.AssetNumber == code)];
    }

    private async Task ScanAsync() =>
        await TryAsync(async () =>
        {
            (var code, scanned) = (scanned.Trim(), "");
            if (code.Length == 0)
            {
                return;
            }

            // A label from an earlier visit is often still on the instrument.
            var label = await Api.Orders.FindOrderCodeAsync(new() { Code = code });
            var earlier = label.Order?.Items.FirstOrDefault(item => item.Id == label.ItemId);
            var found = earlier is null
                ? await FindAsync(code)
                : [await Api.Instruments.GetInstrumentAsync(new() { InstrumentId = earlier.InstrumentId })];
            switch (found)
            {
                case []:
                    Describe(null, new() { Device = new() { Serial = code } });
                    break;
                case [var only] when Items.Exists(item => item.InstrumentId == only.Id):
                    Prompts.Announce(T("order.already_here", code), Tone.Warning);
                    break;
                case [_]:
                    await PickAsync(found);
                    break;
                default:
                    (picking, pickQuery) = (true, code);
                    break;
            }
        });

    private async Task PasteAsync()
    {
        var text = pasted ?? "";
        if (text.AsSpan().ContainsAny('\t', ','))
        {
            await TakeAsync(new() { Name = T("order.pasted") + ".csv", Content = ByteString.CopyFromUtf8(text) });
            pasted = null;
            return;
        }

        unmatched.Clear();
        foreach (var code in text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var found = await FindAsync(code);
            if (found.Count == 1)
            {
                await PickAsync(found);
            }
            else
            {
                unmatched.Add(code);
            }
        }

        pasted = null;
    }

    private Task TakeAsync(FileContent file)
    {
        if (report is { Faults.Count: > 0 })
        {
            earlierLists.Add((list.File.Name, report));
        }

        // A list that comes again under its name has been corrected.
        earlierLists.RemoveAll(earlier => earlier.Name == file.Name);
        (list, fromList, report) = (new() { File = file, Mapping = new() }, [], null);
        return ReadListAsync();
    }

    // A list that is read again, under another mapping, replaces its own rows.
    private async Task ReadListAsync()
    {
        var read = await Api.Orders.ReadOrderListAsync(new(list) { Customer = CustomerName });
        Items.RemoveAll(item => fromList.Contains(item, ReferenceEqualityComparer.Instance));
        (fromList, report) = ([.. read.Items.Where(Add)], read.Report);
        await NameCustomerAsync(read.Customer);
    }

    /// <param name="item">The row that is being corrected; null for a further one.</param>
    private void Describe(NewOrderItem? item, InstrumentDetails details) =>
        described = new(new RegisterInstrumentRequest { Details = details }, filled =>
        {
            var instrument = ((RegisterInstrumentRequest)filled).Details;
            if ((int?)instrument.Settings?.BodyCase != procedures.Find(instrument.Procedure)?.Info.Body.FieldNumber)
            {
                instrument.Settings = null;
            }

            if (item is null)
            {
                Add(new() { Instrument = instrument });
            }
            else
            {
                item.Instrument = instrument;
            }

            described = null;
            StateHasChanged();
            return Task.CompletedTask;
        });
}
