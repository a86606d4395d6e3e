using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Terms;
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

    public static DriftTrend Of(Instrument instrument)
    {
        var trend = new DriftTrend { InstrumentId = instrument.Id, Outlook = Outlook.NotWatched };
        var last = instrument.Deciding().LastOrDefault(result => !result.Withdrawn);
        if (instrument.LongestIntervalAfter(last ?? new() { Kind = Kind.First }) is { } longest)
        {
            trend.LongestIntervalMonths = longest;
        }

        if (Procedures.Find(instrument.Details.Procedure)?.Drift(instrument.Details.Device) is not { } rule)
        {
            return trend;
        }

        (trend.ValueName, trend.Unit) = (rule.Value, Glossary.ValueUnit(rule.Value));
        trend.Points.AddRange(Points(instrument, rule.Value));
        if (rule.LimitPercent is { } limit)
        {
            trend.LimitPercent = (double)limit;
        }

        var hasLine = trend.Points.DistinctBy(point => point.Date).Count() > 1;
        if (hasLine)
        {
            Fit(trend);
        }

        trend.Outlook =
            last?.Verdict == Verdict.Fail ? Outlook.Failed
            : !hasLine ? Outlook.TooFewResults
            : trend is { HasLimitPercent: true, HasLongestIntervalMonths: true } ? Advise(trend)
            : Outlook.NoLimit;
        return trend;
    }

    // A repaired instrument has a first verification again, and what came before says nothing of it.
    private static IEnumerable<DriftPoint> Points(Instrument instrument, string name)
    {
        List<InstrumentResult> standing =
        [
            .. instrument.Results.Where(result =>
                !result.Withdrawn && (result.Procedure.Length == 0 || result.Procedure == instrument.Details.Procedure)
            ),
        ];
        return standing
            .Skip(standing.FindLastIndex(result => result.Kind == Kind.First))
            .Where(result =>
                result.Date.Length > 0 && result.Values.GetValueOrDefault(name) is > 1 / LargestValue and < LargestValue
            )
            .Select(result => new DriftPoint
            {
                Date = result.Date,
                Value = result.Values[name],
                Number = result.Number,
                Paper = result.Paper,
            });
    }

    private static void Fit(DriftTrend trend)
    {
        // Counted from the last result, so that equal values give a slope of exactly 0.
        var last = trend.Points[^1];
        double[] years =
        [
            .. trend.Points.Select(point => (DayOf(point).DayNumber - DayOf(last).DayNumber) / DaysInYear),
        ];
        double[] changes = [.. trend.Points.Select(point => point.Value - last.Value)];
        var line = years.Length > 2 ? StraightLine.Fit(years, changes) : null;
        trend.SlopePerYear = line?.Slope.Value ?? changes[0] / years[0];
        trend.PercentPerYear = 100 * trend.SlopePerYear / last.Value;
        if (line is not null)
        {
            trend.SlopeUncertaintyPerYear = line.Slope.StandardUncertainty;
        }

        foreach (var (point, year) in trend.Points.Zip(years))
        {
            point.Fitted = last.Value + (line?.Intercept.Value ?? 0) + trend.SlopePerYear * year;
        }
    }

    // The limit is on the change since the last certificate, so the allowance starts afresh from the last result.
    private static Outlook Advise(DriftTrend trend)
    {
        var last = trend.Points[^1];
        var allowance = last.Value * trend.LimitPercent / 100;
        var years = allowance / Math.Abs(trend.SlopePerYear);
        trend.LimitValue = last.Value + (trend.SlopePerYear < 0 ? -allowance : allowance);
        trend.LimitDate = years <= HorizonYears ? DayOf(last).AddDays((int)(years * DaysInYear)).Iso() : "";

        var safeMonths =
            12 * allowance / (Math.Abs(trend.SlopePerYear) + CoverageFactor * trend.SlopeUncertaintyPerYear);
        trend.RecommendedIntervalMonths = (int)Math.Clamp(safeMonths, 1, trend.LongestIntervalMonths);
        return trend.RecommendedIntervalMonths < trend.LongestIntervalMonths ? Outlook.Shorten : Outlook.Stable;
    }

    private static DateOnly DayOf(DriftPoint point) => CivilDates.Parse(point.Date)!.Value;
}
