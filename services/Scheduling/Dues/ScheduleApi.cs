using Calibration.Contracts.Evaluating;
using Calibration.Scheduling.Instruments;
using FluentValidation;
using Grpc.Core;
using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.Scheduling.Dues;

internal sealed class ListDueValidator : AbstractValidator<ListDueRequest>
{
    public ListDueValidator()
    {
        RuleFor(request => request.Before).Date();
        RuleFor(request => request.From).Date();
    }
}

internal sealed class CountDueValidator : AbstractValidator<CountDueRequest>
{
    public CountDueValidator()
    {
        RuleFor(request => request.Before).Date();
    }
}

internal sealed class ScheduleApi(Journal journal) : ScheduleService.ScheduleServiceBase
{
    private const int DefaultDaysAhead = 31;

    private static readonly DueState[] Listed =
    [
        DueState.Overdue,
        DueState.Due,
        DueState.Failed,
        DueState.Withdrawn,
        DueState.Suspended,
        DueState.Unverified,
        DueState.OutOfService,
    ];

    public override async Task<ListDueResponse> ListDue(ListDueRequest request, ServerCallContext context)
    {
        var (today, before) = Days(context, request.Before);
        var size = Paging.Size(request.PageSize);
        await using var session = journal.Query(context.LabId());
        await RequireProcedureAsync(session, request.Procedure);
        var rows = new List<DueRow>();
        foreach (
            var state in Listed
                .Where(state => request.States.Count == 0 || request.States.Contains(state))
                .TakeWhile(_ => rows.Count <= size)
        )
        {
            var first = state is DueState.Overdue or DueState.Due
                ? DueRow.Start(DueState.Due, CivilDates.Parse(request.From))
                : "";
            rows.AddRange(
                await InState(session.Dues(request.Kind, request.CustomerId, request.Procedure), state, today, before)
                    .WhereIf(request.From.Length > 0, row => row.MatchesSql("d.place >= ?", first))
                    .WhereIf(request.PageToken.Length > 0, row => row.MatchesSql("d.place > ?", request.PageToken))
                    .FirstAsync(size + 1 - rows.Count)
            );
        }

        var (page, next) = Paging.Cut(rows, size, row => row.Place);
        return new()
        {
            Items = { await session.ShownAsync(page, today) },
            NextPageToken = next,
            Today = today.Iso(),
            Before = before.Iso(),
        };
    }

    public override async Task<DueCounts> CountDue(CountDueRequest request, ServerCallContext context)
    {
        var (today, before) = Days(context, request.Before);
        await using var session = journal.Query(context.LabId());
        await RequireProcedureAsync(session, request.Procedure);
        return new()
        {
            Overdue = await CountAsync(DueState.Overdue),
            Due = await CountAsync(DueState.Due),
            Failed = await CountAsync(DueState.Failed),
            Withdrawn = await CountAsync(DueState.Withdrawn),
            Suspended = await CountAsync(DueState.Suspended),
            Unverified = await CountAsync(DueState.Unverified),
            OutOfService = await CountAsync(DueState.OutOfService),
        };

        Task<int> CountAsync(DueState state) =>
            InState(session.Dues(request.Kind, request.CustomerId, request.Procedure), state, today, before)
                .CountAsync();
    }

    public override async Task<DueItem> GetDue(GetDueRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        if ((request.Id.Length > 0 ? await session.LoadAsync<DueRow>(request.Id) : null) is not { } row)
        {
            throw Refuse.NotFound("id", "due_not_found", request.Id);
        }

        return (await session.ShownAsync([row], Days(context, "").Today))[0];
    }

    public override async Task<DriftTrend> GetDrift(GetDriftRequest request, ServerCallContext context)
    {
        if (
            (await journal.ReadAsync<InstrumentSchedule>(context.LabId(), request.InstrumentId)).State
            is not { } instrument
        )
        {
            throw Refuse.NotFound("instrumentId", "instrument_not_found", request.InstrumentId);
        }

        return Drift.Of(instrument);
    }

    // A misspelt filter would say that nothing is due. A lab's own procedures are known here by their items.
    private static async Task RequireProcedureAsync(IQuerySession session, string procedure)
    {
        if (
            procedure.Length > 0
            && Procedures.Find(procedure) is null
            && !await session.Dues(DueKind.Unspecified, "", procedure).AnyAsync()
        )
        {
            var cause = Texts.Get("fault.procedure", string.Join(", ", Procedures.All.Select(known => known.Id)));
            throw RefusalException.Of(StatusCode.InvalidArgument, "INVALID_REQUEST", [new("procedure", cause)]);
        }
    }

    private static IQueryable<DueRow> InState(
        IQueryable<DueRow> rows,
        DueState state,
        DateOnly today,
        DateOnly before
    ) =>
        state switch
        {
            DueState.Overdue => rows.Between(
                DueRow.Start(DueState.Due),
                DueRow.Start(DueState.Due, before < today ? before : today)
            ),
            DueState.Due => rows.Between(DueRow.Start(DueState.Due, today), DueRow.Start(DueState.Due, before)),
            _ => rows.Between(DueRow.Start(state), DueRow.Start(state + 1)),
        };

    private (DateOnly Today, DateOnly Before) Days(ServerCallContext call, string before)
    {
        var today = call.Caller().Lab.DateAt(journal.Clock.GetUtcNow());
        return (today, CivilDates.Parse(before) ?? today.AddDays(DefaultDaysAhead));
    }
}
