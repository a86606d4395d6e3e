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
        await using var session = journal.Query(context.LabId());
        await RequireProcedureAsync(session, request.Procedure);
        var rows = session
            .Dues(request.Kind, request.CustomerId, request.Procedure)
            .WherePart(DueList.SearchText, request.Query);
        var spans = Listed
            .Where(state => request.States.Count == 0 || request.States.Contains(state))
            .Select(state => SpanOf(state, today, CivilDates.Parse(request.From), before))
            .ToList();
        var (page, next) =
            request.OrderBy.Length == 0
                ? await ByPlaceAsync(rows, spans, request, ShowAsync)
                : await new DueList().PageAsync(
                    rows.Within(spans),
                    request.OrderBy,
                    request.PageSize,
                    request.PageToken,
                    ShowAsync
                );
        return new()
        {
            Items = { page },
            NextPageToken = next,
            Today = today.Iso(),
            Before = before.Iso(),
        };

        Task<List<DueItem>> ShowAsync(IReadOnlyList<DueRow> found) => session.ShownAsync(found, today);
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

        Task<int> CountAsync(DueState state)
        {
            var (first, end) = SpanOf(state, today, null, before);
            return session.Dues(request.Kind, request.CustomerId, request.Procedure).Between(first, end).CountAsync();
        }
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

    private static async Task<(IEnumerable<DueItem> Page, string Next)> ByPlaceAsync(
        IQueryable<DueRow> rows,
        List<(string First, string End)> spans,
        ListDueRequest request,
        Func<IReadOnlyList<DueRow>, Task<List<DueItem>>> show
    )
    {
        var size = Paging.Size(request.PageSize);
        var found = new List<DueRow>();
        foreach (var (first, end) in spans.TakeWhile(_ => found.Count <= size))
        {
            found.AddRange(
                await rows.Between(first, end)
                    .WhereIf(request.PageToken.Length > 0, row => row.MatchesSql("d.place > ?", request.PageToken))
                    .FirstAsync(size + 1 - found.Count)
            );
        }

        var (page, next) = Paging.Cut(found, size, row => row.Place);
        return (await show([.. page]), next);
    }

    /// <summary>The places of a state's items. The days limit only those that are due or overdue.</summary>
    private static (string First, string End) SpanOf(DueState state, DateOnly today, DateOnly? from, DateOnly before) =>
        state switch
        {
            DueState.Overdue => (DueOn(from), DueOn(before < today ? before : today)),
            DueState.Due => (DueOn(from > today ? from : today), DueOn(before)),
            _ => (DueRow.Start(state), DueRow.Start(state + 1)),
        };

    private static string DueOn(DateOnly? day) => DueRow.Start(DueState.Due, day);

    private (DateOnly Today, DateOnly Before) Days(ServerCallContext call, string before)
    {
        var today = call.Caller().Lab.DateAt(journal.Clock.GetUtcNow());
        return (today, CivilDates.Parse(before) ?? today.AddDays(DefaultDaysAhead));
    }
}
