using System.Collections.Immutable;

namespace Calibration.Scheduling.Instruments;

/// <summary>The register's word on the instrument, with the results that it had heard of.</summary>
[Event("instrument_noted")]
public sealed record InstrumentNoted(long SourceVersion, Instrument Instrument);

/// <param name="Instrument">As the record describes it, which serves until the register's word comes.</param>
/// <param name="IssuedAt">It orders the results of one day.</param>
/// <param name="Definition">The defined procedure of the result, unless an earlier result has brought that very revision.</param>
[Event("result_noted")]
public sealed record ResultNoted(
    InstrumentResult Result,
    DateTimeOffset IssuedAt,
    Instrument Instrument,
    PinnedDefinition? Definition = null
);

/// <param name="Date">The lab's date at the withdrawal.</param>
[Event("withdrawal_noted")]
public sealed record ResultWithdrawalNoted(string ResultId, DateOnly Date);

/// <summary>
/// What Registry and Certification have each told of an instrument. Nothing that follows from it depends on the order
/// of their facts.
/// </summary>
internal sealed record InstrumentSchedule(
    InstrumentNoted? Registered,
    ImmutableDictionary<string, ResultNoted> Issued,
    ImmutableDictionary<string, DateOnly> Withdrawals
) : IState<InstrumentSchedule>
{
    private static readonly InstrumentSchedule Empty = new(null, [], []);

    /// <summary>The instrument with the results of both sources, the latest last.</summary>
    public Instrument Known
    {
        get
        {
            var known = (Registered?.Instrument ?? Issued.Values.MaxBy(issued => issued.IssuedAt)!.Instrument).Clone();
            var unregistered = Issued
                .Values.Select(issued => issued.Result)
                .ExceptBy(known.Results.Select(result => result.Id), result => result.Id);
            List<InstrumentResult> results =
            [
                .. known
                    .Results.Concat(unregistered)
                    .OrderBy(DayOf)
                    .ThenBy(IssuedAt)
                    .Select(result => new InstrumentResult(result)
                    {
                        Withdrawn = result.Withdrawn || Withdrawals.ContainsKey(result.Id),
                    }),
            ];
            known.Results.Clear();
            known.Results.AddRange(results);
            return known;
        }
    }

    /// <summary>The latest revision of a defined procedure that the instrument has had a result under.</summary>
    public PinnedDefinition? DefinitionOf(string procedure) =>
        Issued
            .Values.Where(issued => issued.Definition is not null && issued.Result.Procedure == procedure)
            .MaxBy(issued => issued.IssuedAt)
            ?.Definition;

    public static InstrumentSchedule? After(InstrumentSchedule? state, EventEnvelope envelope) =>
        envelope.Data switch
        {
            InstrumentNoted noted => (state ?? Empty) with { Registered = noted },
            ResultNoted noted => (state ?? Empty) with
            {
                Issued = (state ?? Empty).Issued.SetItem(noted.Result.Id, noted),
            },
            ResultWithdrawalNoted noted => state! with
            {
                Withdrawals = state.Withdrawals.SetItem(noted.ResultId, noted.Date),
            },
            _ => state,
        };

    // As in the register, a paper result with no date is placed the longest interval, two years, before its end.
    private static int? DayOf(InstrumentResult result) =>
        (
            CivilDates.Parse(result.Date)
            ?? (CivilDates.Parse(result.ValidUntil) is { Year: > 2 } end ? end.AddYears(-2) : null)
        )?.DayNumber;

    // Paper comes first on its day, and a document whose own fact is still on its way comes last.
    private DateTimeOffset IssuedAt(InstrumentResult result) =>
        result.Paper
            ? DateTimeOffset.MinValue
            : Issued.GetValueOrDefault(result.Id)?.IssuedAt ?? DateTimeOffset.MaxValue;
}
