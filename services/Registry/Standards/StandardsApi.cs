using Calibration.Contracts.Api;
using Calibration.Registry.Entries;
using Calibration.Registry.Identity.Labs;
using Calibration.Registry.Instruments;
using Grpc.Core;

namespace Calibration.Registry.Standards;

internal sealed class StandardsApi(Journal journal) : StandardService.StandardServiceBase
{
    private delegate Task Decision(UnitOfWork work, Loaded<StandardState> standard, DateOnly today);

    public override Task<Standard> RegisterStandard(RegisterStandardRequest request, ServerCallContext context) =>
        WriteAsync(context, request, null, async (work, standard, today) =>
        {
            await DescribeAsync(work, standard, request.Details, "");
            if (request.Certificate is { } certificate)
            {
                await RecordAsync(work, standard, certificate, "", today);
            }
        });

    public override Task<Standard> ReviseStandard(ReviseStandardRequest request, ServerCallContext context) =>
        WriteAsync(context, request, request.StandardId, (work, standard, _) =>
            request.HasExpectedVersion && request.ExpectedVersion != standard.Version
                ? throw Refuse.Aborted("expectedVersion", "entry_changed", standard.Version)
                : DescribeAsync(work, standard, request.Details, request.Reason)
        );

    public override Task<Standard> SetStandardStatus(SetStandardStatusRequest request, ServerCallContext context) =>
        AppendAsync(context, request, request.StandardId, (standard, _) =>
            standard.Status == request.Status ? [] : [new StandardStatusSet(request.Status, request.Reason)]
        );

    public override Task<Standard> RecordCertificate(RecordCertificateRequest request, ServerCallContext context) =>
        WriteAsync(context, request, request.StandardId, (work, standard, today) =>
            RecordAsync(work, standard, request.Certificate, request.Reason, today)
        );

    public override Task<Standard> WithdrawCertificate(WithdrawCertificateRequest request, ServerCallContext context) =>
        WriteAsync(context, request, request.StandardId, (work, standard, today) =>
            standard.State!.Certificate(request.Number) switch
            {
                null => throw Register.NotFound("number", request.Number),
                { Source: not null } => throw Refuse.Precondition("number", "certificate_issued_here", request.Number),
                _ => work.WithdrawAsync(standard, request.Number, request.Reason, today),
            }
        );

    public override Task<Standard> RecordIntermediateCheck(
        RecordIntermediateCheckRequest request,
        ServerCallContext context
    ) => WriteAsync(context, request, request.StandardId, async (work, standard, today) =>
        {
            var check = IntermediateChecks.Judge(request.Check, standard.State!, today);
            standard.Append(new IntermediateCheckRecorded(check));
            if (!check.Passed)
            {
                var area = request.Check.HasReference
                    ? null
                    : new StandardValues { Piston = new() { A0Cm2 = check.Value } };
                await work.DoubtAsync(
                    standard,
                    IntermediateChecks.SuspensionBy(check, standard.State!),
                    area,
                    work.Now
                );
            }
        });

    public override Task<Standard> SuspendStandard(SuspendStandardRequest request, ServerCallContext context) =>
        WriteAsync(context, request, request.StandardId, async (work, standard, today) =>
        {
            Register.RefuseFuture(request.DoubtfulSince, "doubtfulSince", today);

            // The first suspension stands, unless this one says more: its date decides which documents are in doubt.
            if (
                standard.State!.OpenSuspension() is null
                || request.DoubtfulSince.Length > 0
                || request.NewValues is not null
            )
            {
                var since = request.DoubtfulSince.Or(standard.State!.LastGoodDay(today).Iso());
                await work.DoubtAsync(
                    standard,
                    new()
                    {
                        Cause = Suspension.Types.Cause.Suspended,
                        Reason = request.Reason,
                        Date = today.Iso(),
                        DoubtfulSince = since,
                    },
                    request.NewValues,
                    work.Now
                );
            }
        });

    public override Task<Standard> ReinstateStandard(ReinstateStandardRequest request, ServerCallContext context) =>
        AppendAsync(context, request, request.StandardId, (standard, today) =>
            standard.OpenSuspension() is null ? [] : [new StandardReinstated(today, request.Reason, request.Unfounded)]
        );

    public override Task<Standard> LendStandard(LendStandardRequest request, ServerCallContext context) =>
        WriteAsync(context, request, request.StandardId, async (work, standard, today) =>
        {
            var loan = new Loan(request.Loan) { From = request.Loan.From.Or(today.Iso()) };
            if ((await journal.LabAsync(loan.LabId, "loan.labId")).Id == work.Lab)
            {
                throw Refuse.Invalid("loan.labId", "borrower_is_owner");
            }

            standard.Append(
                loan.Until.Day() < loan.From.Day() ? throw Refuse.Invalid("loan.until", "loan_over")
                : standard.State!.Loans.Contains(loan) ? []
                : [new StandardLent(loan)]
            );
        });

    public override Task<Standard> EndLoan(EndLoanRequest request, ServerCallContext context) =>
        AppendAsync(context, request, request.StandardId, (standard, today) =>
            standard.Loans.Where(loan => loan.LabId == request.LabId).ToList() switch
            {
                [] => throw Refuse.NotFound("labId", "loan_unknown"),
                var loans => loans.TrueForAll(loan => loan.Until.Day() <= today)
                    ? []
                    : [new LoanEnded(request.LabId, today)],
            }
        );

    public override async Task<Standard> GetStandard(GetStandardRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        return (await session.KnownStandardAsync(request.StandardId)).ToMessage(
            context.LabId(),
            context.Today(journal)
        );
    }

    public override async Task<ListStandardsResponse> ListStandards(
        ListStandardsRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var serial = Register.Key(request.Serial);
        var rows = session
            .KnownStandards()
            .WithoutWeightSets()
            .WhereIf(serial.Length > 0, standard => standard.SerialKey == serial);
        var (page, next) = await rows.Holding(request.Query)
            .NewestAsync(row => row.Id, request.PageSize, request.PageToken);
        return new()
        {
            Standards = { page.Select(standard => standard.ToMessage(context.LabId(), context.Today(journal))) },
            NextPageToken = next,
        };
    }

    private static async Task DescribeAsync(
        UnitOfWork work,
        Loaded<StandardState> standard,
        StandardDetails given,
        string reason
    )
    {
        if (standard.State?.IsWeightSet == true)
        {
            throw Refuse.Precondition("standardId", "standard_is_weight_set", standard.State.Label);
        }

        var instrument =
            given.InstrumentId.Length == 0
                ? null
                : (await work.RequireAsync<InstrumentState>(given.InstrumentId, "details.instrumentId")).State;
        var device = (given.Device ?? instrument!.Details.Device).Nameplate();
        if (instrument?.Details.Device.MayBe(device) == false)
        {
            throw Refuse.Invalid("details.instrumentId", "another_instrument", instrument.Details.Device.Serial);
        }

        if (
            (await work.Session.StandardsWithAsync(device.Serial))
                .Where(other => other.Details.Auxiliary == given.Auxiliary)
                .Own(device, work.Lab)
                is { } same
            && same.Id != standard.Id
        )
        {
            throw Refuse.Exists("details.device.serial", "standard_exists", same.Details.Device.Name, same.Id);
        }

        instrument ??= (await work.Session.InstrumentsWithAsync(device.Serial)).FirstOrDefault(candidate =>
            candidate.IsPlainly(device)
        );
        standard.Append(
            StandardBook.Describe(
                standard.State,
                new(given) { Device = device, InstrumentId = instrument?.Id ?? "" },
                reason
            )
        );
        if (instrument is not null)
        {
            await work.CatchUpAsync(standard, instrument);
        }
    }

    private static Task RecordAsync(
        UnitOfWork work,
        Loaded<StandardState> standard,
        StandardCertificate certificate,
        string reason,
        DateOnly today
    )
    {
        Register.RefuseFuture(certificate.Date, "certificate.date", today);
        var old = standard.State!.Certificate(certificate.Number)?.Certificate;
        return Certifying.Objection(standard.State, certificate.Number, "certificate.number") is { } objection
                ? throw objection
            : certificate is { Failed: false, ValidUntil: "" } && !standard.State.Details.Device.Primary
                ? throw Refuse.Invalid("certificate.validUntil", "validity_needed")
            : old?.Says(certificate) == false && string.IsNullOrWhiteSpace(reason)
                ? throw Refuse.Invalid("reason", "certificate_entered", certificate.Number)
            : work.RecordOutsideAsync(standard, certificate, reason, today);
    }

    private Task<Standard> AppendAsync(
        ServerCallContext call,
        Google.Protobuf.IMessage request,
        string id,
        Func<StandardState, DateOnly, IEnumerable<object>> decide
    ) => WriteAsync(call, request, id, (_, standard, today) =>
        {
            standard.Append(decide(standard.State!, today));
            return Task.CompletedTask;
        });

    private Task<Standard> WriteAsync(
        ServerCallContext call,
        Google.Protobuf.IMessage request,
        string? id,
        Decision decide
    ) => journal.WriteAsync(call, request, async work =>
        {
            await work.LockStandardsAsync();
            var standard = id is null ? work.NewStandard() : await work.LoadAsync<StandardState>(id);
            if (id is not null && standard.State is null)
            {
                throw Refuse.Denied(
                    "standard_borrowed",
                    (await work.Session.KnownStandardAsync(id)).Details.Device.Serial
                );
            }

            var (version, today) = (standard.Version, call.Today(journal));
            await decide(work, standard, today);
            work.Announce(standard, version);
            return standard.State!.ToMessage(work.Lab, today);
        });
}
