using Calibration.Metrology.Texts;
using Calibration.Records;
using Calibration.Registry.Customers;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.Standards;
using FluentValidation;
using Google.Protobuf;
using Grpc.Core;
using Marten;
using LedgerFiles = Calibration.Records.Ledgers;

namespace Calibration.Registry.Ledgers;

internal sealed class RegisterApi(Journal journal) : RegisterService.RegisterServiceBase
{
    // The lab's other streams, such as its members, are not the register's to show.
    private static readonly string[] Prefixes = ["cus_", "ins_", "std_", "wts_", "room_", "rce_"];

    public override Task<RegisteredRecord> RegisterFromRecord(
        RegisterFromRecordRequest request,
        ServerCallContext context
    ) => journal.WriteAsync(context, request, work => RecordHeadings.RegisterAsync(work, request.Record));

    public override Task<LedgerImport> ImportLedger(ImportLedgerRequest request, ServerCallContext context) =>
        (request.Kind, request.File, context.Today(journal)) switch
        {
            (LedgerKind.Customers, var file, var today) => new CustomerLedger(today).ImportAsync(
                journal,
                context,
                request,
                LedgerFiles.ReadCustomers(file.Name, file.Content.Span)
            ),
            (LedgerKind.Instruments, var file, var today) => new InstrumentLedger(today).ImportAsync(
                journal,
                context,
                request,
                LedgerFiles.ReadInstruments(file.Name, file.Content.Span)
            ),
            var (_, file, today) => new StandardLedger(today).ImportAsync(
                journal,
                context,
                request,
                LedgerFiles.ReadStandards(file.Name, file.Content.Span)
            ),
        };

    public override async Task<FileContent> ExportLedger(ExportLedgerRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var name = $"{request.Kind}.{request.Format.Or("xlsx")}".ToLowerInvariant();
        var (format, language, today) = (
            RecordFile.FormatOf(name),
            request.Language == "en" ? Language.English : Language.Chinese,
            context.Today(journal)
        );
        var content = request.Kind switch
        {
            LedgerKind.Customers => LedgerFiles.WriteCustomers(
                [.. (await AllAsync(session.Query<CustomerState>(), request)).Select(CustomerLedger.RowOf)],
                format,
                language
            ),
            LedgerKind.Instruments => LedgerFiles.WriteInstruments(
                await InstrumentsAsync(session, request),
                format,
                language
            ),
            _ => LedgerFiles.WriteStandards(
                [
                    .. (await AllAsync(session.Query<StandardState>(), request)).Select(standard =>
                        StandardLedger.RowOf(standard, today)
                    ),
                ],
                format,
                language
            ),
        };
        return new()
        {
            Name = name,
            MediaType = RecordFile.MediaType(format),
            Content = UnsafeByteOperations.UnsafeWrap(content),
        };
    }

    public override async Task<RegisterHistory> GetRegisterHistory(
        GetRegisterHistoryRequest request,
        ServerCallContext context
    ) =>
        Array.Exists(Prefixes, prefix => request.Id.StartsWith(prefix, StringComparison.Ordinal))
        && await journal.EventsAsync(context.LabId(), request.Id) is [_, ..] events
            ? new() { Events = { events.Select(envelope => envelope.ToMessage()) } }
            : throw Register.NotFound("id", request.Id);

    private static async Task<DeviceRow[]> InstrumentsAsync(IQuerySession session, ExportLedgerRequest request)
    {
        var instruments = await AllAsync(
            InstrumentsApi.Filter(session.Query<InstrumentState>(), new() { CustomerId = request.CustomerId }),
            request
        );
        var owners = await session.CustomerNamesAsync(instruments.Select(instrument => instrument.CustomerId));
        return
        [
            .. instruments.Select(instrument =>
                InstrumentLedger.RowOf(instrument, owners.GetValueOrDefault(instrument.CustomerId, ""))
            ),
        ];
    }

    private static async Task<IReadOnlyList<T>> AllAsync<T>(IQueryable<T> rows, ExportLedgerRequest request)
        where T : class, ISearchable =>
        await rows.Holding(request.Query)
            .OrderBySql("d.id")
            .Take(Limits.LedgerRows + 1)
            .ToListAsync(CancellationToken.None)
            is { Count: <= Limits.LedgerRows } all
            ? all
            : throw Refuse.Precondition("query", "export_too_long", Limits.LedgerRows);
}

internal sealed class ImportLedgerValidator : AbstractValidator<ImportLedgerRequest>
{
    public ImportLedgerValidator()
    {
        RuleFor(request => request.Kind).Required();
        RuleFor(request => request.File).Required();
    }
}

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
