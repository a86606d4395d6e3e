using Calibration.Contracts.Evaluating;
using Calibration.Registry.Entries;
using Calibration.Registry.Imports;
using Calibration.Registry.Instruments;
using Marten;
using Service = Calibration.Contracts.V1.OrderItemDetails.Types.Service;

namespace Calibration.Registry.Orders;

/// <summary>What the register knows of the instruments that are being received.</summary>
/// <param name="Instruments">Those that the items name, or could be.</param>
/// <param name="Orders">The orders that have any of them.</param>
internal sealed record IntakeContext(
    IReadOnlyList<InstrumentState> Instruments,
    IReadOnlyList<OrderState> Orders,
    KnownProcedures Procedures,
    DateOnly Today
);

/// <summary>Turns instruments that are brought into items, and registers those that are new. It revises none.</summary>
/// <param name="newId">Gives a new id with a prefix.</param>
internal sealed class OrderIntake(OrderState order, IntakeContext context, Func<string, string> newId)
{
    public const int MostItems = 500;

    private readonly List<InstrumentState> known = [.. context.Instruments];

    public List<PlannedEntry> NewInstruments { get; } = [];

    public List<OrderItemReceived> Items { get; } = [];

    /// <summary>Receives items for an order, under the register's lock. It gives the order's events.</summary>
    public static async Task<List<OrderItemReceived>> ReceiveAsync(
        UnitOfWork work,
        OrderState order,
        IReadOnlyList<NewOrderItem> items,
        KnownProcedures procedures,
        DateOnly today
    )
    {
        var described = items.Where(item => item.InstrumentId.Length == 0).Select(item => item.Instrument).ToList();
        List<InstrumentState> found =
        [
            .. await work.Session.LoadManyAsync<InstrumentState>(items.Select(item => item.InstrumentId).Distinct()),
            .. await work.Session.InstrumentsWithAsync(described.Select(details => details.Device.Serial)),
            .. await work.Session.InstrumentsTaggedAsync(described.Select(details => details.AssetNumber)),
        ];
        var orders = await work.Session.OrdersWithAsync(found.Select(instrument => instrument.Id));
        var context = new IntakeContext([.. found.DistinctBy(instrument => instrument.Id)], orders, procedures, today);
        var intake = new OrderIntake(order, context, UnitOfWork.NewId).Decide(items);
        foreach (var planned in intake.NewInstruments)
        {
            await work.SaveAsync(work.Start<InstrumentState>(planned.Id), planned.Events);
        }

        return intake.Items;
    }

    /// <summary>An item's details, with its procedure, service and duty filled in from the instrument's entry.</summary>
    /// <param name="field">The path of the details in the request.</param>
    public static OrderItemDetails Completed(
        OrderItemDetails? given,
        InstrumentDetails instrument,
        KnownProcedures procedures,
        string field
    )
    {
        var details = given?.Clone() ?? new();
        InstrumentValidator.RefuseIfAny(procedures.Faults(details.Procedure, field + ".procedure"));
        details.Mandatory = details.HasMandatory ? details.Mandatory : instrument.Mandatory;
        var isChosen = details.Procedure.Length > 0;
        details.Procedure = details.Procedure.Or(instrument.Procedure);
        if (procedures.Find(details.Procedure) is not { } procedure)
        {
            return details;
        }

        if (details.Service == Service.Unspecified || details.Service == ServiceOf(procedure))
        {
            return new(details) { Service = ServiceOf(procedure) };
        }

        var other = Procedures.All.FirstOrDefault(one =>
            one.Body == procedure.Body && ServiceOf(one) == details.Service
        );
        if (isChosen || other is null)
        {
            var service = Texts.Get("order.service." + details.Service);
            throw Refuse.Invalid(field + ".service", "order_service_not_offered", procedure.Name, service);
        }

        return new(details) { Procedure = other.Id };
    }

    public OrderIntake Decide(IReadOnlyList<NewOrderItem> items)
    {
        if (order.Items.Count + items.Count > MostItems)
        {
            throw Refuse.Invalid("items", "order_too_long", MostItems);
        }

        foreach (var (index, item) in items.Index())
        {
            var field = FormattableString.Invariant($"items[{index}]");
            var instrument = InstrumentOf(item, field);
            RefuseUnfit(instrument, field);
            var (id, slipNumber) = OrderNumbers.OfItem(order, order.Items.Count + index + 1);
            var entry = instrument.Details;
            var details = Completed(item.Details, entry, context.Procedures, field + ".details");
            Items.Add(new(id, slipNumber, instrument.Id, entry.Device, entry.AssetNumber, details));
        }

        return this;
    }

    private static Service ServiceOf(ProcedureInfo procedure) =>
        procedure.IsCalibration ? Service.Calibration : Service.Verification;

    private static bool MayBe(InstrumentDetails given, InstrumentState other)
    {
        var serial = Register.Key(given.Device.Serial);
        return serial == other.SerialKey
            && (serial.Length > 0 || given.AssetNumber == other.Details.AssetNumber)
            && !InstrumentMarks
                .Of(given, given.CustomerId)
                .IsAnother(InstrumentMarks.Of(other.Details, other.CustomerId));
    }

    private InstrumentState InstrumentOf(NewOrderItem item, string field)
    {
        if (item.InstrumentId.Length > 0)
        {
            return known
                .Find(instrument => instrument.Id == item.InstrumentId)
                .OrThrow(() => Register.NotFound(field + ".instrumentId", item.InstrumentId));
        }

        if (item.Instrument.CustomerId.Or(order.CustomerId) != order.CustomerId)
        {
            throw Refuse.Invalid(field + ".instrument.customerId", "order_other_owner");
        }

        var details = new InstrumentDetails(item.Instrument)
        {
            CustomerId = order.CustomerId,
            Device = item.Instrument.Device.Nameplate(),
        };
        var same = known.FindAll(other => MayBe(details, other));
        if (same.Count > 1)
        {
            throw Refuse.Precondition(field, "instrument_ambiguous", details.Device.Serial);
        }

        return same.FirstOrDefault() ?? Registered(details, item.LastResult, field);
    }

    private InstrumentState Registered(InstrumentDetails details, InstrumentResult? lastResult, string field)
    {
        InstrumentValidator.RefuseIfAny(context.Procedures.Faults(details.Procedure, field + ".instrument.procedure"));
        InstrumentValidator.Check(details, context.Procedures);
        List<object> events = [new InstrumentRegistered(details)];
        if (lastResult is not null)
        {
            InstrumentValidator.RefuseIfAny(
                context.Procedures.Faults(lastResult.Procedure, field + ".lastResult.procedure")
            );
            Register.RefuseFuture(lastResult.Date, field + ".lastResult.date", context.Today);
            events.Add(InstrumentBook.FromPaper(lastResult, newId("res")));
        }

        var planned = new PlannedEntry(newId("ins"), IsNew: true, events);
        NewInstruments.Add(planned);
        known.Add(ImportPlan.Preview<InstrumentState>(null, planned.Id, events));
        return known[^1];
    }

    private void RefuseUnfit(InstrumentState instrument, string field)
    {
        var serial = instrument.Details.Device.Serial.Or(instrument.Details.AssetNumber);
        if (instrument.Status == Instrument.Types.Status.Retired)
        {
            throw Refuse.Precondition(field, "instrument_retired", serial);
        }

        if (Items.Exists(item => item.InstrumentId == instrument.Id))
        {
            throw Refuse.Invalid(field, "order_instrument_twice", serial);
        }

        if (context.Orders.ItemsOf(instrument.Id).FirstOrDefault(found => found.Item.IsOpen).Item is { } open)
        {
            throw Refuse.Precondition(field, "order_instrument_open", serial, open.SlipNumber);
        }
    }
}
