using Calibration.Metrology.Texts;
using Calibration.Records;
using Calibration.Records.Imports;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.Standards;
using FluentValidation;
using Google.Protobuf;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.Imports;

internal sealed class ExportLedgerValidator : AbstractValidator<ExportLedgerRequest>
{
    public ExportLedgerValidator()
    {
        RuleFor(request => request.Kind).Required();
        RuleFor(request => request.Format)
            .Must(format => format is "" or "xlsx" or "csv")
            .Because(Texts.Get("fault.ledger_format"));
        RuleFor(request => request.Language)
            .Must(language => language is "" or "zh" or "en")
            .Because(Texts.Get("fault.ledger_language"));
        RuleFor(request => request.CustomerId)
            .Empty()
            .Because(Texts.Get("fault.instruments_only"))
            .When(request => request.Kind != LedgerKind.Instruments);
    }
}

internal sealed partial class RegisterApi
{
    public override async Task<FileContent> ExportLedger(ExportLedgerRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var name = $"{request.Kind}.{request.Format.Or("xlsx")}".ToLowerInvariant();
        var format = RecordFile.FormatOf(name);
        var language = request.Language == "en" ? Language.English : Language.Chinese;
        var today = context.Today(journal);
        var content = request.Kind switch
        {
            LedgerKind.Customers => RegisterFiles.Write(await CustomersAsync(session, request), format, language),
            LedgerKind.Instruments => RegisterFiles.Write(
                request.Kind,
                await InstrumentsAsync(session, request),
                format,
                language
            ),
            _ => RegisterFiles.Write(request.Kind, await StandardsAsync(session, request, today), format, language),
        };
        return new()
        {
            Name = name,
            MediaType = RecordFile.MediaType(format),
            Content = UnsafeByteOperations.UnsafeWrap(content),
        };
    }

    private static async Task<List<CustomerRow>> CustomersAsync(IQuerySession session, ExportLedgerRequest request)
    {
        var customers = await AllAsync(session.Query<CustomerState>().Holding(request.Query));
        return
        [
            .. customers.Select(customer =>
                CustomerImport.RowOf(customer.Details, customer.Details.Contacts.FirstOrDefault())
            ),
        ];
    }

    private static async Task<List<DeviceRow>> InstrumentsAsync(IQuerySession session, ExportLedgerRequest request)
    {
        var instruments = await AllAsync(
            await InstrumentsApi.FindAsync(session, new() { CustomerId = request.CustomerId, Query = request.Query })
        );
        var owners = await session.CustomerNamesAsync(instruments.Select(instrument => instrument.CustomerId));
        return
        [
            .. instruments.Select(instrument =>
                InstrumentImport.RowOf(
                    instrument,
                    instrument.Standing.LastOrDefault(),
                    owners.GetValueOrDefault(instrument.CustomerId, ""),
                    Contracts.Evaluating.Procedures.Find(instrument.Procedure)
                )
            ),
        ];
    }

    private static async Task<List<DeviceRow>> StandardsAsync(
        IQuerySession session,
        ExportLedgerRequest request,
        DateOnly today
    )
    {
        var standards = await AllAsync(session.Query<StandardState>().WithoutWeightSets().Holding(request.Query));
        return [.. standards.Select(standard => StandardImport.RowOf(standard, standard.InForce(today)))];
    }

    private static async Task<IReadOnlyList<T>> AllAsync<T>(IQueryable<T> rows)
        where T : notnull
    {
        var all = await rows.OrderBySql("d.id").Take(Limits.LedgerRows + 1).ToListAsync(CancellationToken.None);
        if (all.Count > Limits.LedgerRows)
        {
            throw Refuse.Precondition("query", "export_too_long", Limits.LedgerRows);
        }

        return all;
    }
}
