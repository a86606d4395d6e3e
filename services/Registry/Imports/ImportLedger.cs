using Calibration.Records.Imports;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.Standards;
using FluentValidation;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.Imports;

internal sealed class ImportLedgerValidator : AbstractValidator<ImportLedgerRequest>
{
    public ImportLedgerValidator()
    {
        RuleFor(request => request.Kind).Required();
        RuleFor(request => request.File).Required();
        RuleFor(request => request.Customer).AtMost(200);
        RuleFor(request => request.Customer)
            .Empty()
            .Because(Texts.Get("fault.instruments_only"))
            .When(request => request.Kind != LedgerKind.Instruments);
    }
}

/// <summary>The entries that a ledger's rows may be, or belong to.</summary>
internal sealed record KnownEntries(
    IReadOnlyList<CustomerState> Customers,
    IReadOnlyList<InstrumentState> Instruments,
    IReadOnlyList<StandardState> Standards
);

internal static class ImportLedgerDecision
{
    /// <param name="newId">Gives a new id with a prefix.</param>
    public static ImportPlan Decide(
        ImportLedgerRequest request,
        ImportFile file,
        KnownEntries known,
        KnownProcedures procedures,
        Moment moment,
        Func<string, string> newId
    )
    {
        var plan = new ImportPlan(file, newId);
        switch (request.Kind)
        {
            case LedgerKind.Customers:
                CustomerImport.Plan(plan, file, known.Customers);
                break;
            case LedgerKind.Instruments:
                new InstrumentImport(plan, known.Customers, procedures).Plan(request, file, known.Instruments);
                break;
            default:
                StandardImport.Plan(plan, file, known.Standards, moment);
                break;
        }

        return plan.Finish(request);
    }
}

internal sealed partial class RegisterApi
{
    public override async Task<LedgerImport> ImportLedger(ImportLedgerRequest request, ServerCallContext context)
    {
        var today = context.Today(journal);
        if (request.DryRun)
        {
            var (file, procedures) = await ReadAsync();
            await using var session = journal.Query(context.LabId());
            var known = await KnownEntriesAsync(session, request, file);
            return ImportLedgerDecision
                .Decide(request, file, known, procedures, new(journal.Clock.GetUtcNow(), today), UnitOfWork.NewId)
                .Report;
        }

        return await journal.WriteAsync(context, request, ReadAsync, async (work, read) =>
        {
            await LockAsync(work, request.Kind);
            var known = await KnownEntriesAsync(work.Session, request, read.File);
            var plan = ImportLedgerDecision.Decide(
                request,
                read.File,
                known,
                read.Procedures,
                new(work.Now, today),
                UnitOfWork.NewId
            );
            if (
                plan.Report is { Applied: true } report
                && report.Added + report.Updated + read.File.ToRemember.Count > 0
            )
            {
                var import = work.Start<ImportState>(report.ImportId = UnitOfWork.NewId("imp"));
                import.Append(
                    new ImportMade(request.Kind, request.File.Name, report.Added, report.Updated, read.File.ToRemember)
                );
                var entries = await new ImportWriter(work, import).WriteAsync(
                    plan.Customers,
                    plan.Instruments,
                    plan.Standards
                );
                import.Append(entries.Chunk(1000).Select(part => new ImportEntriesListed(part)));
            }

            return plan.Report;
        });

        async Task<(ImportFile File, KnownProcedures Procedures)> ReadAsync()
        {
            await using var session = journal.Query(context.LabId());
            var remembered = await ImportState.RememberedAsync(session, request.Kind);
            return (
                ImportFile.Read(request, remembered, today),
                await KnownProcedures.LoadAsync(journal, context.LabId(), today)
            );
        }
    }

    private static async Task LockAsync(UnitOfWork work, LedgerKind kind)
    {
        await work.LockRegisterAsync();
        if (kind == LedgerKind.Standards)
        {
            await work.LockStandardsAsync();
        }
    }

    internal static async Task<KnownEntries> KnownEntriesAsync(
        IQuerySession session,
        ImportLedgerRequest request,
        ImportFile file
    )
    {
        var devices = file.Devices.Select(entry => entry.Value).ToList();
        if (request.Kind == LedgerKind.Customers)
        {
            return new(
                await session.CustomersLikeAsync([
                    .. file.Customers.Select(entry => new CustomerDetails
                    {
                        Name = entry.Value.Name,
                        Code = entry.Value.Code,
                    }),
                ]),
                [],
                []
            );
        }

        if (request.Kind == LedgerKind.Standards)
        {
            var standards = await session.StandardsWithAsync(devices.Select(StandardImport.SerialOf));
            return new(
                [],
                [],
                [
                    .. standards.Where(standard =>
                        standard.LabId == session.TenantId && standard.Details.WeightSetId.Length == 0
                    ),
                ]
            );
        }

        var numbered = await session.InstrumentsWithAsync(devices.Select(row => row.Device.Serial));
        var serials = numbered.Select(instrument => instrument.SerialKey).ToHashSet();
        var tagged = await session.InstrumentsTaggedAsync(
            devices.Where(row => !serials.Contains(Register.Key(row.Device.Serial))).Select(row => row.AssetNumber)
        );
        List<InstrumentState> instruments = [.. numbered.UnionBy(tagged, instrument => instrument.Id)];
        var owners = await session.LoadManyAsync<CustomerState>(
            instruments.Select(instrument => instrument.CustomerId).Where(id => id.Length > 0).Distinct()
        );
        var named = await session.CustomersLikeAsync([
            .. devices
                .Select(row => row.Customer)
                .Append(request.Customer)
                .Distinct()
                .Select(name => new CustomerDetails { Name = name }),
        ]);
        return new([.. owners.UnionBy(named, customer => customer.Id)], instruments, []);
    }
}
