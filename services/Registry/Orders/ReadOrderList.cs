using Calibration.Records.Imports;
using Calibration.Registry.Entries;
using Calibration.Registry.Imports;
using Calibration.Registry.Instruments;
using FluentValidation;
using Grpc.Core;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Registry.Orders;

internal sealed class ReadOrderListValidator : AbstractValidator<ReadOrderListRequest>
{
    public ReadOrderListValidator()
    {
        RuleFor(request => request.File).Required();
        RuleFor(request => request.Customer).AtMost(200);
    }
}

internal static class ReadOrderListDecision
{
    private static readonly Meaning[] Printed =
    [
        Meaning.Name,
        Meaning.Model,
        Meaning.Manufacturer,
        Meaning.Range,
        Meaning.AccuracyClass,
        Meaning.Output,
        Meaning.Customer,
    ];

    /// <summary>The items of what an import of the list would do. Where it would revise an entry, reception is warned instead.</summary>
    public static OrderList Decide(ImportPlan plan, KnownEntries known, string customer)
    {
        if (plan.Instruments.Count > OrderIntake.MostItems)
        {
            throw Refuse.Invalid("file", "order_too_long", OrderIntake.MostItems);
        }

        var report = plan.Report;
        var differences = report.Changes.Where(change =>
            change.OldValue.Length > 0 && Printed.Contains(change.Meaning)
        );
        report.Warnings.AddRange(differences.Select(WarningOf));
        report.Changes.Clear();
        report.NewCustomers.Clear();
        return new()
        {
            Items = { plan.Instruments.Select(planned => ItemOf(planned, known)) },
            Report = report,
            Customer = customer,
        };
    }

    private static NewOrderItem ItemOf(PlannedEntry planned, KnownEntries known)
    {
        if (!planned.IsNew)
        {
            var entry = known.Instruments.First(instrument => instrument.Id == planned.Id);
            return new() { InstrumentId = entry.Id, Instrument = entry.Details };
        }

        var result = planned.Events.OfType<ResultRecorded>().FirstOrDefault()?.Result;
        return new()
        {
            Instrument = new(planned.Events.OfType<InstrumentRegistered>().First().Details) { CustomerId = "" },
            LastResult = result is null ? null : new(result) { Id = "" },
        };
    }

    private static LedgerFault WarningOf(ImportChange change) =>
        new()
        {
            Sheet = change.Sheet,
            Row = change.Row,
            Field = change.Heading,
            Message = Texts.Get("order.list_differs", change.Entry, change.NewValue, change.OldValue).English,
            MessageZh = Texts.Get("order.list_differs", change.Entry, change.NewValueZh, change.OldValueZh).Chinese,
        };
}

internal sealed partial class OrdersApi
{
    public override async Task<OrderList> ReadOrderList(ReadOrderListRequest request, ServerCallContext context)
    {
        var today = context.Today(journal);
        var import = new ImportLedgerRequest
        {
            Kind = LedgerKind.Instruments,
            File = request.File,
            Mapping = request.Mapping,
            DryRun = true,
        };
        await using var session = journal.Query(context.LabId());
        var file = ImportFile.Read(import, await ImportState.RememberedAsync(session, import.Kind), today);
        var owners = file.Devices.Select(row => row.Value.Customer).Where(name => name.Length > 0).Distinct().ToList();
        import.Customer = request.Customer.Or(owners.Count == 1 ? owners[0] : "").Trim();
        var known = await RegisterApi.KnownEntriesAsync(session, import, file);
        var procedures = await ProceduresAsync(context);
        var plan = ImportLedgerDecision.Decide(
            import,
            file,
            known,
            procedures,
            new(journal.Now, today),
            UnitOfWork.NewId
        );
        return ReadOrderListDecision.Decide(plan, known, import.Customer);
    }
}
