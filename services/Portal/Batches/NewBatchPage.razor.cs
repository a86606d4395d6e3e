using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using Calibration.Portal.Controls;
using Calibration.Portal.Shell;
using Calibration.Portal.Verifications;
using Microsoft.AspNetCore.Components;

namespace Calibration.Portal.Batches;

/// <summary>Opens the waiting items of an order, or instruments that are chosen from the register, under one procedure.</summary>
public sealed partial class NewBatchPage
{
    private const int MostMembers = 200;
    private const int MostFound = 50;

    private readonly PlanVerificationRequest asked = new();
    private readonly Record shared = new();
    private readonly HashSet<string> batches = [];
    private List<BatchCandidate> candidates = [];
    private IReadOnlyList<LabProcedure> procedures = [];
    private IReadOnlyList<Room> rooms = [];
    private Task planning = Task.CompletedTask;
    private Order? order;
    private Device? meter;
    private string roomId = "";
    private string batchId = "";
    private bool hasMore;

    [SupplyParameterFromQuery(Name = "order")]
    public string? OrderId { get; set; }

    private List<BatchCandidate> Chosen => candidates.FindAll(candidate => candidate.IsChosen);

    private bool AreAllChosen => Chosen.Count > 0 && candidates.Where(MayChoose).All(candidate => candidate.IsChosen);

    protected override async Task LoadAsync()
    {
        procedures = (await Api.LabProcedures.ListLabProceduresAsync(new())).Procedures;
        rooms = (await Api.Rooms.ListRoomsAsync(new() { PageSize = 500 })).Rooms;
        order = OrderId is null ? null : await Api.Orders.GetOrderAsync(new() { OrderId = OrderId });
        roomId = rooms is [var only] && order?.Details.OnSite != true ? only.Id : "";
        (asked.Date, asked.Procedure, batchId, candidates) = (Visit.Today.Iso(), "", "", []);
        batches.Clear();
        await (order is null ? SearchAsync("") : TakeItemsAsync(order));
    }

    // What an order asks for is not the verifier's to change.
    private bool MayChoose(BatchCandidate candidate) =>
        !candidate.IsOpened
        && (candidate.Item is null || candidate.Procedure.Length == 0 || candidate.Procedure == asked.Procedure);

    private bool IsMine(BatchCandidate candidate) =>
        (candidate.Item?.Assignee?.Id ?? Visit.Caller.PersonId) == Visit.Caller.PersonId;

    private async Task TakeItemsAsync(Order from)
    {
        candidates =
        [
            .. from
                .Items.Where(item => item.State == OrderItem.Types.State.Received)
                .Select(item => new BatchCandidate(item.InstrumentId, item.Device, item.Details.Procedure, item)),
        ];
        asked.Procedure = UsualOf(candidates.Exists(IsMine) ? candidates.Where(IsMine) : candidates);
        await ChangeProcedureAsync();

        // Each batch is found by the first of its records that is still in work.
        var inWork = from
            .Items.Where(item => item.State == OrderItem.Types.State.InWork)
            .Select(item => item.VerificationId)
            .ToList();
        while (inWork is [var id, ..])
        {
            inWork.RemoveAt(0);
            var verification = await Api.Verifications.GetVerificationAsync(new() { VerificationId = id });
            if (verification.BatchId.Length > 0 && batches.Add(verification.BatchId))
            {
                var batch = await Api.Batches.GetBatchAsync(new() { BatchId = verification.BatchId });
                inWork.RemoveAll(other => batch.Verifications.Any(member => member.Id == other));
            }
        }
    }

    private static string UsualOf(IEnumerable<BatchCandidate> some) =>
        some.Where(it => it.Procedure.Length > 0).GroupBy(it => it.Procedure).MaxBy(alike => alike.Count())?.Key ?? "";

    /// <summary>Lists what is found, below what is chosen already.</summary>
    private async Task SearchAsync(string text)
    {
        var page = await Api.Instruments.ListInstrumentsAsync(new() { Query = text, PageSize = MostFound });
        var found = page
            .Instruments.Where(instrument => instrument.Status != Instrument.Types.Status.Retired)
            .Select(it => new BatchCandidate(it.Id, it.Details.Device, UsualProcedures.Of(it, procedures)))
            .OrderBy(candidate => candidate.Device.Serial, StringComparer.OrdinalIgnoreCase);
        (candidates, hasMore) = ([.. Chosen.UnionBy(found, it => it.InstrumentId)], page.NextPageToken.Length > 0);
    }

    private Task ChooseAllAsync() => ChooseAsync(candidates.FindAll(MayChoose), !AreAllChosen);

    private Task ChooseAsync(List<BatchCandidate> some, bool isChosen)
    {
        if (isChosen && order is null && Chosen.Count == 0 && UsualOf(some) is { Length: > 0 } usual)
        {
            (asked.Procedure, asked.Kind) = (usual, default);
        }

        some.ForEach(candidate => candidate.IsChosen = isChosen);
        return PlanAsync();
    }

    private Task ChangeProcedureAsync()
    {
        asked.Kind = default;
        if (order is not null)
        {
            candidates.ForEach(candidate => candidate.IsChosen = false);
            candidates.Where(MayChoose).Where(IsMine).Take(MostMembers).ToList().ForEach(it => it.IsChosen = true);
        }

        return PlanAsync();
    }

    private Task PlanAsync() => planning = PlanAfterAsync(planning);

    private async Task PlanAfterAsync(Task before)
    {
        await before;
        await LiveBatch.ForEachAsync(asked.Procedure.Length == 0 ? [] : Chosen, PlanAsync);
        (shared.Standard, meter) = (Fit(shared.Standard, isMeter: false), Fit(meter, isMeter: true));
    }

    private async Task<bool> PlanAsync(BatchCandidate candidate)
    {
        var request = new PlanVerificationRequest(asked) { InstrumentId = candidate.InstrumentId };
        if (!request.Equals(candidate.Asked) || candidate.Unplanned is not null)
        {
            (candidate.Asked, candidate.Planned, candidate.Outcome) = (request, null, null);
            candidate.Unplanned = await AttemptAsync(async () =>
                candidate.Planned = await Api.Instruments.PlanVerificationAsync(request)
            );
        }

        return candidate.Planned is not null;
    }

    // The choice stays while it is fit.
    private Device? Fit(Device? choice, bool isMeter) =>
        BatchCandidate
            .FitForAll(Chosen, isMeter)
            .Where(it => it.Fit)
            .Select(it => it.Device)
            .MinBy(device => !device.Equals(choice));

    private async Task OpenAsync(string requestId)
    {
        await planning;
        var chosen = Chosen;
        if (chosen.Count is 0 or > MostMembers)
        {
            throw Refusals.At("", Texts.Get("batch.choose_some", MostMembers));
        }

        var opened = await Api.Batches.OpenBatchAsync(
            new()
            {
                RequestId = requestId,
                BatchId = batchId,
                RoomId = roomId,
                Shared = new(shared) { Procedure = asked.Procedure, Date = asked.Date },
                Members = { chosen.Select(MemberOf) },
            }
        );
        batchId = opened.BatchId;
        foreach (var (candidate, outcome) in chosen.Zip(opened.Outcomes))
        {
            (candidate.Outcome, candidate.IsChosen) = (outcome, outcome.Receipt is null);
        }

        if (Chosen.Count == 0)
        {
            Navigation.NavigateTo($"/batches/{batchId}");
            return;
        }

        batches.UnionWith(batchId.Length > 0 ? [batchId] : []);
        Prompts.Announce(T("batch.opened_some", chosen.Count - Chosen.Count, Chosen.Count), Tone.Bad);
    }

    private BatchMember MemberOf(BatchCandidate candidate) =>
        new()
        {
            InstrumentId = candidate.InstrumentId,
            OrderItemId = candidate.Item?.Id ?? "",
            Record = new()
            {
                Kind = candidate.Planned?.Heading.Kind ?? asked.Kind,
                Meter = candidate.NeedsMeter ? meter : null,
            },
        };
}
