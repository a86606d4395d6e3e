using Calibration.Contracts.Evaluating;
using Calibration.Metrology.Uncertainty;
using Kind = Calibration.Contracts.V1.Record.Types.Kind;
using Outlook = Calibration.Contracts.V1.DriftTrend.Types.Outlook;

namespace Calibration.Scheduling.Instruments;

/// <summary>A least-squares line through the value that an instrument's procedure watches, held against that procedure's limit.</summary>
internal static class Drift
{
    private const double DaysInYear = 365.25;
    private const double CoverageFactor = 2;
    private const double HorizonYears = 100;

    // Beyond this, or its inverse, a value typed from paper is no measurement, and its square could overflow.
    private const double LargestValue = 1e30;

    public static DriftTrend Of(InstrumentSchedule schedule)
    {
        var instrument = schedule.Known;
        return Of(instrument, schedule.DefinitionOf(instrument.Details.Procedure));
    }

    /// <param name="instrument">The instrument, with its results.</param>
    /// <param name="definition">The definition of its procedure, unless that is built in.</param>
    public static DriftTrend Of(Instrument instrument, PinnedDefinition? definition = null)
    {
        var trend = new DriftTrend { InstrumentId = instrument.Id, Outlook = Outlook.NotWatched };
        var procedure = instrument.ProcedureUnder(definition);
        var last = instrument.Deciding().LastOrDefault(result => !result.Withdrawn);
        if (instrument.LongestIntervalAfter(last ?? new() { Kind = Kind.First }, procedure) is { } longest)
        {
            trend.LongestIntervalMonths = longest;
        }

        var results = SinceFirstVerification(instrument);
        var lastValues = results.FindLast(result => !result.Paper)?.Values ?? [];
        if (procedure?.Watch(instrument.Details.Device, lastValues) is not { } watch)
        {
            return trend;
        }

        var label = procedure.Results(new() { Instrument = instrument.Details.Device }, new())[watch.Value].Label;
        (trend.ValueName, trend.Label, trend.LabelZh) = (watch.Value, label.English, label.Chinese);
        (trend.Unit, trend.ValueIsError) = (watch.Unit, watch.LimitOn == DriftLimitOn.Value);
        trend.Points.AddRange(results.Select(result => PointOf(result, watch)).OfType<DriftPoint>());
        if (watch is { LimitOn: DriftLimitOn.Change, Limit: { } percent })
        {
            trend.LimitPercent = (double)percent;
        }
        else if (watch.Limit is { } limit)
        {
            trend.MaxValue = (double)limit;
        }

        var hasLine = trend.Points.DistinctBy(point => point.Date).Count() > 1;
        if (hasLine)
        {
            Fit(trend);
        }

        trend.Outlook = (last?.Verdict, hasLine, watch.Limit) switch
        {
            (Verdict.Fail, _, _) => Outlook.Failed,
            (_, false, _) => Outlook.TooFewResults,
            (_, _, null) => Outlook.NoLimit,
            _ => Advise(
                trend,
                trend.HasLongestIntervalMonths ? trend.LongestIntervalMonths : instrument.UsualInterval()
            ),
        };
        return trend;
    }

    // A repaired instrument has a first verification again, and what came before says nothing of it.
    private static List<InstrumentResult> SinceFirstVerification(Instrument instrument)
    {
        var standing = instrument
            .Results.Where(result => !result.Withdrawn)
            .Where(result => result.Procedure.Length == 0 || result.Procedure == instrument.Details.Procedure)
            .ToList();
        return [.. standing.Skip(standing.FindLastIndex(result => result.Kind == Kind.First))];
    }

    private static DriftPoint? PointOf(InstrumentResult result, DriftWatch watch)
    {
        // An error may be nothing at all, and an area may not.
        var least = watch.LimitOn == DriftLimitOn.Value ? 0 : 1 / LargestValue;
        if (result.Date.Length == 0 || !TryGet(watch.Value, out var value))
        {
            return null;
        }

        var point = new DriftPoint
        {
            Date = result.Date,
            Value = value,
            Number = result.Number,
            Paper = result.Paper,
            Failed = result.Verdict == Verdict.Fail,
            InService = result.Kind == Kind.InService,
            ValidUntil = result.ValidUntil,
        };
        if (TryGet(watch.AsFoundValue ?? "", out var asFound))
        {
            point.AsFound = asFound;
        }

        return point;

        bool TryGet(string name, out double found) =>
            result.Values.TryGetValue(name, out found) && found >= least && found < LargestValue;
    }

    private static void Fit(DriftTrend trend)
    {
        // An adjustment is no drift, so the line goes through what the values would have been without any.
        var adjusted = 0.0;
        var adjustments = trend
            .Points.Select(point => adjusted += point.HasAsFound ? point.AsFound - point.Value : 0)
            .ToArray();

        // Counted from the last result, so that equal values give a slope of exactly 0.
        var last = trend.Points[^1];
        var years = trend
            .Points.Select(point => (DayOf(point).DayNumber - DayOf(last).DayNumber) / DaysInYear)
            .ToArray();
        var changes = trend
            .Points.Select((point, index) => point.Value - last.Value + (adjustments[index] - adjusted))
            .ToArray();
        var line = years.Length > 2 ? StraightLine.Fit(years, changes) : null;
        trend.SlopePerYear = line?.Slope.Value ?? changes[0] / years[0];
        if (!trend.ValueIsError)
        {
            trend.PercentPerYear = 100 * trend.SlopePerYear / last.Value;
        }

        if (line is not null)
        {
            trend.SlopeUncertaintyPerYear = line.Slope.StandardUncertainty;
        }

        var atLast = last.Value + (line?.Intercept.Value ?? 0);
        foreach (var (point, year, adjustment) in trend.Points.Zip(years, adjustments))
        {
            point.Fitted = atLast + (trend.SlopePerYear * year) - (adjustment - adjusted);
        }
    }

    private static Outlook Advise(DriftTrend trend, int longestMonths)
    {
        var (last, slope) = (trend.Points[^1], trend.SlopePerYear);
        var (roomAbove, roomBelow) = Room(trend, last.Value);
        var years = YearsFor(slope < 0 ? roomBelow : roomAbove, Math.Abs(slope));
        trend.LimitValue = trend.HasMaxValue ? trend.MaxValue : last.Value + (slope < 0 ? -roomBelow : roomAbove);
        trend.LimitDate = years <= HorizonYears ? DayOf(last).AddDays((int)(years * DaysInYear)).Iso() : "";

        var margin = CoverageFactor * trend.SlopeUncertaintyPerYear;
        var safeYears = Math.Min(YearsFor(roomAbove, margin + slope), YearsFor(roomBelow, margin - slope));
        trend.RecommendedIntervalMonths = (int)Math.Clamp(12 * safeYears, 1, longestMonths);
        return trend.RecommendedIntervalMonths < longestMonths ? Outlook.Shorten : Outlook.Stable;
    }

    /// <summary>How far the last value may rise, and how far fall.</summary>
    private static (double Above, double Below) Room(DriftTrend trend, double last)
    {
        if (trend.HasLimitPercent)
        {
            // The limit is on the change since the last certificate, so the allowance starts afresh.
            return (last * trend.LimitPercent / 100, last * trend.LimitPercent / 100);
        }

        // An error that shrinks goes on through zero, to the limit on the other side. One that is past the limit has no room.
        return last > trend.MaxValue ? (0, 0) : (trend.MaxValue - last, trend.MaxValue + last);
    }

    private static double YearsFor(double room, double perYear) =>
        (room, perYear) switch
        {
            (0, >= 0) => 0,
            (_, > 0) => room / perYear,
            _ => double.PositiveInfinity,
        };

    private static DateOnly DayOf(DriftPoint point) => CivilDates.Parse(point.Date)!.Value;
}
