using Calibration.Contracts.Evaluating;
using Calibration.Metrology;
using Kind = Calibration.Contracts.V1.Record.Types.Kind;
using Status = Calibration.Contracts.V1.Instrument.Types.Status;

namespace Calibration.Scheduling.Instruments;

/// <summary>When an instrument falls due.</summary>
internal static class InstrumentDue
{
    private const int UsualMonths = 12;

    public static DueItem Of(InstrumentSchedule schedule)
    {
        var instrument = schedule.Known;
        var details = instrument.Details;
        var item = ByResults(instrument, schedule);
        item.MergeFrom(
            new DueItem
            {
                Id = instrument.Id,
                Kind = DueKind.Instrument,
                State = instrument.Status switch
                {
                    Status.Retired => DueState.NotScheduled,
                    Status.OutOfService => DueState.OutOfService,
                    _ => item.State,
                },
                SubjectId = instrument.Id,
                Name = details.Device.Name,
                Serial = details.Device.Serial,
                Procedure = details.Procedure,
                CustomerId = details.CustomerId,
                Customer = instrument.Customer,
                Mandatory = details.Mandatory,
                AssetNumber = details.AssetNumber,
                Location = details.Location,
            }
        );
        return item;
    }

    /// <summary>
    /// The results that can begin or end validity. An in-service check only ever ends it, and struck paper was never a
    /// result.
    /// </summary>
    public static IEnumerable<InstrumentResult> Deciding(this Instrument instrument) =>
        instrument.Results.Where(result =>
            result is not { Paper: true, Withdrawn: true }
            && (result.Kind != Kind.InService || result is { Verdict: Verdict.Fail, Withdrawn: false })
        );

    /// <summary>
    /// The longest interval after a result. One of unknown kind counts as a first verification unless another came
    /// before it.
    /// </summary>
    public static int? LongestIntervalAfter(
        this Instrument instrument,
        InstrumentResult result,
        ProcedureInfo? procedure
    )
    {
        var isEarliest = instrument.Deciding().FirstOrDefault(other => !other.Withdrawn)?.Id == result.Id;
        var assumed = isEarliest ? Kind.First : Kind.Subsequent;
        return procedure?.MaxIntervalMonths(result.Kind is Kind.First or Kind.Subsequent ? result.Kind : assumed);
    }

    /// <summary>The interval that the register gives it, or else a year.</summary>
    public static int UsualInterval(this Instrument instrument) =>
        instrument.Details.HasIntervalMonths ? instrument.Details.IntervalMonths : UsualMonths;

    /// <summary>Its procedure: a built-in one, that of the definition of its last such result, or a template. Null if it is none of those.</summary>
    public static ProcedureInfo? ProcedureUnder(this Instrument instrument, PinnedDefinition? definition)
    {
        try
        {
            return Procedures.Of(new() { Procedure = instrument.Details.Procedure, Definition = definition });
        }
        catch (RecordException)
        {
            return null;
        }
    }

    private static DueItem ByResults(Instrument instrument, InstrumentSchedule schedule)
    {
        var item = instrument.Deciding().LastOrDefault(result => !result.Withdrawn) switch
        {
            null => new DueItem { State = DueState.Unverified },
            { Verdict: Verdict.Fail } failure => Resting(failure, DueState.Failed, failure.Date),
            { ValidUntil.Length: > 0 } result => Resting(result, DueState.Due, result.ValidUntil),
            var result => Estimate(instrument, result, schedule.DefinitionOf(instrument.Details.Procedure)),
        };

        // A withdrawal ends its own document's validity. An earlier certificate goes on holding, if it still did on that day.
        if (item.State != DueState.Failed && instrument.Deciding().LastOrDefault() is { Withdrawn: true } withdrawn)
        {
            var day = schedule.Withdrawals.TryGetValue(withdrawn.Id, out var date) ? date.Iso() : withdrawn.Date;
            return string.CompareOrdinal(item.DueDate, day) >= 0 ? item : Resting(withdrawn, DueState.Withdrawn, day);
        }

        return item;
    }

    private static DueItem Estimate(Instrument instrument, InstrumentResult result, PinnedDefinition? definition)
    {
        var longest = instrument.LongestIntervalAfter(result, instrument.ProcedureUnder(definition));
        var months = Math.Min(instrument.UsualInterval(), longest ?? int.MaxValue);
        return CivilDates.Parse(result.Date) is { } date
            ? new(Resting(result, DueState.Due, Validity.LastDay(date, months).Iso())) { Estimated = true }
            : Resting(result, DueState.Unverified, "");
    }

    private static DueItem Resting(InstrumentResult result, DueState state, string date) =>
        new()
        {
            State = state,
            DueDate = date,
            Number = result.Number,
            Verdict = result.Verdict,
        };
}
