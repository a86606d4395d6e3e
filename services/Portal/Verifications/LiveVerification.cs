using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Calibration.Portal.RecordSheets;
using Calibration.Portal.Requests;
using Calibration.Portal.Shell;
using Grpc.Core;
using State = Calibration.Contracts.V1.Verification.Types.State;

namespace Calibration.Portal.Verifications;

/// <summary>
/// A verification as one page knows it, with its plan and what can be judged so far. Writes and readings take turns, so
/// none works from an older state than the last.
/// </summary>
public sealed class LiveVerification
{
    private readonly CalibrationClient api;
    private Task last = Task.CompletedTask;
    private Record? plannedFor;
    private long judged;
    private int waiting;

    private LiveVerification(CalibrationClient api, Verification verification)
    {
        this.api = api;
        Judged = Sheet = new(verification);
    }

    /// <summary>Raised when there is something new to show.</summary>
    public event Action? Changed;

    public SheetEntries Sheet { get; private set; }

    public Verification Verification => Sheet.Verification;

    public Plan? Plan { get; private set; }

    /// <summary>The evaluation of the last submission or, while the record is open, a preview.</summary>
    public Evaluation? Evaluation { get; private set; }

    /// <summary>The record that the evaluation is of. It lags behind <see cref="Sheet"/> while values wait to be saved.</summary>
    public SheetEntries Judged { get; private set; }

    /// <summary>The instrument's last issued record under the same procedure, once it has been looked for.</summary>
    public Record? Earlier { get; private set; }

    /// <summary>Why there is no preview.</summary>
    public ApiError? Unjudged { get; private set; }

    /// <summary>Why the record on the screen may be out of date.</summary>
    public ApiError? Stale { get; private set; }

    /// <exception cref="RpcException">The verification cannot be read.</exception>
    public static async Task<LiveVerification> ReadAsync(CalibrationClient api, string id)
    {
        var live = new LiveVerification(
            api,
            await api.Verifications.GetVerificationAsync(new() { VerificationId = id })
        );
        await live.JudgeAsync();
        return live;
    }

    /// <summary>Looks for the record that an instrument which comes back starts from.</summary>
    /// <exception cref="RpcException">The verifications cannot be read.</exception>
    public async Task FindEarlierAsync()
    {
        var issued = await api.Verifications.ListVerificationsAsync(
            new() { InstrumentId = Verification.InstrumentId, State = State.Issued }
        );
        var record = Verification.Record;
        if (
            issued
                .Verifications.Where(it => it.Procedure == record.Procedure)
                .MaxBy(it => it.Date, StringComparer.Ordinal) is
            { } latest
        )
        {
            var earlier = (await api.Verifications.GetVerificationAsync(new() { VerificationId = latest.Id })).Record;
            Earlier = earlier.Instrument.Range?.Unit == record.Instrument.Range?.Unit ? earlier : null;
        }
    }

    /// <summary>Does something after all that was asked before it, and then reads the verification again.</summary>
    public async Task<bool> InTurnAsync(Func<Task<bool>> work)
    {
        var (before, mine) = (last, new TaskCompletionSource());
        last = mine.Task;
        waiting++;
        try
        {
            await before;
            var done = await work();
            await ReadAgainAsync();
            return done;
        }
        finally
        {
            waiting--;
            mine.SetResult();
        }
    }

    public Task RefreshAsync() => InTurnAsync(() => Task.FromResult(true));

    /// <summary>Takes in what a bench or a colleague has recorded since.</summary>
    public async Task CatchUpAsync()
    {
        if (waiting > 0)
        {
            return;
        }

        try
        {
            var since = await api.Verifications.GetHistoryAsync(
                new() { VerificationId = Verification.Id, AfterVersion = Verification.Version }
            );
            await (
                since.Steps.Count > 0 || Stale is not null || judged != Verification.Version
                    ? RefreshAsync()
                    : Task.CompletedTask
            );
        }
        catch (RpcException refusal)
        {
            Stale = ApiError.From(refusal).InWords();
            Changed?.Invoke();
        }
    }

    /// <summary>The record's form for entry, with what the plan and the last record suggest.</summary>
    internal List<SheetSection> LayOut(SheetMemory memory, Language language)
    {
        var skeleton = Plan?.Skeleton?.Clone() ?? new();
        if (Earlier is not null)
        {
            EarlierValues.Suggest(Earlier, Sheet.Form, skeleton);
        }

        return new SheetLayout(Sheet, Judged, Evaluation, skeleton, memory, language).Sections();
    }

    /// <summary>The places that the evaluation asks for.</summary>
    internal HashSet<FieldPath> Missing() =>
        [.. Evaluation?.Missing.Select(finding => Judged.Locate(finding.Id)).OfType<FieldPath>() ?? []];

    private async Task ReadAgainAsync()
    {
        try
        {
            (Sheet, Stale) = (
                new(await api.Verifications.GetVerificationAsync(new() { VerificationId = Verification.Id })),
                null
            );

            // Someone who types faster than we save is waiting for the saving, and not for each preview.
            await (waiting > 1 ? Task.CompletedTask : JudgeAsync());
        }
        catch (RpcException refusal)
        {
            Stale = ApiError.From(refusal).InWords();
        }

        Changed?.Invoke();
    }

    private async Task JudgeAsync()
    {
        if (judged == Verification.Version)
        {
            return;
        }

        (judged, Unjudged) = (Verification.Version, null);
        try
        {
            var isOpen = Verification.State == State.Open;
            await (isOpen ? PlanAsync() : Task.CompletedTask);
            Evaluation = (isOpen ? null : Verification.Evaluation)
                ?? await api.Calculation.PreviewRecordAsync(new() { Record = Verification.Record });
            Judged = Sheet;
        }
        catch (RpcException refusal)
        {
            (Evaluation, Unjudged) = (null, ApiError.From(refusal).InWords());
            judged = Unjudged.IsInDoubt() ? 0 : judged;
        }
    }

    // A plan fills only lists that are empty, so it is asked for the record's settings alone.
    private async Task PlanAsync()
    {
        var record = Verification.Record;
        var heading = new Record
        {
            Procedure = record.Procedure,
            Definition = record.Definition,
            Kind = record.Kind,
            Instrument = record.Instrument,
            Standard = record.Standard,
            Meter = record.Meter,
        };
        var byIsSpan = Sheet
            .Standing.Where(it =>
                it.Entry.Kind == EntryKind.Setting && it.Path.Steps[0].Field == Sheet.Form.Procedure.Body
            )
            .ToLookup(it => it.Path.Field.IsContainer());
        byIsSpan[false].ToList().ForEach(setting => heading.MergeFrom(setting.Entry.Value));
        var withSpans = heading.Clone();
        byIsSpan[true].ToList().ForEach(span => withSpans.MergeFrom(span.Entry.Value));
        if (withSpans.Equals(plannedFor))
        {
            return;
        }

        try
        {
            // Once one span is recorded, the plan would name no other: so the prescribed ones are asked for too.
            var plan = await api.Calculation.PlanRecordAsync(new() { Record = heading });
            var own = byIsSpan[true].Select(span => span.Path).Where(span => span.Get(plan.Skeleton) is null).ToList();
            if (own.Count > 0)
            {
                var further = await api.Calculation.PlanRecordAsync(new() { Record = withSpans });
                own.ForEach(span => span.Set(plan.Skeleton, span.Get(further.Skeleton)));
            }

            (Plan, plannedFor) = (plan, withSpans);
        }
        catch (RpcException refusal) when (!ApiError.From(refusal).IsInDoubt())
        {
            // A setting is half entered. The last plan stays, and the preview says what is lacking.
            plannedFor = withSpans;
        }
    }
}
