using Calibration.Contracts.Definitions.Formulas;
using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Defined;

/// <summary>Whether the readings were taken as the definition says, and can be true.</summary>
internal sealed class SeriesChecks(DefinedGauge gauge)
{
    /// <summary>No scale has fewer than four divisions.</summary>
    private const decimal CoarsestStep = 0.25m;

    /// <summary>The coarsest class allows 4 % of the span.</summary>
    private const decimal LargestLikelyError = 0.05m;

    private readonly PressureRange range = gauge.Range;
    private readonly string clause = gauge.Definition.Points.Clause;
    private readonly List<decimal> pressures = [.. gauge.Run.Points().Select(point => point.Pressure)];

    public IEnumerable<Remark> Problems() =>
        [
            .. Coverage(),
            .. Lacking(),
            .. Misplaced(),
            .. Plausibility.ActualPressures(gauge.Pressures, range.Span, range.Unit, clause),
        ];

    /// <summary>Values that cannot be true together.</summary>
    public IEnumerable<Remark> Implausible()
    {
        var inputs = gauge.Run.Inputs;
        var shown = gauge.Readings.SelectMany(reading =>
            new[] { reading.Indication, reading.Untapped ?? reading.Indication }.Select(value =>
                (reading.Place, Value: value)
            )
        );
        foreach (var (place, value) in shown.Where(reading => IsFarOutside(reading.Value)).Take(1))
        {
            yield return new("implausible.shown", clause, value, place.Pressure, range.Unit);
        }

        if (new[] { inputs.Division, inputs.Resolution }.Max() is { } step && step > CoarsestStep * range.Span)
        {
            yield return new("implausible.step", clause, step, range.Span, range.Unit);
        }

        if (inputs.Resolution > inputs.Division)
        {
            yield return new("implausible.resolution", clause, inputs.Resolution, inputs.Division, range.Unit);
        }

        foreach (
            var (pressure, error) in inputs.PreviousErrors.Where(point => Math.Abs(point.Value) > range.Span).Take(1)
        )
        {
            yield return new("implausible.previous_error", clause, error, pressure, range.Unit);
        }
    }

    public IEnumerable<Remark> Warnings()
    {
        // In a verification such an error fails. A calibration may have no limit, and would print it without a word.
        var large = gauge
            .Run.Inputs.Readings.Where(reading => gauge.Definition.IsCalibration && !reading.Place.AsFound)
            .Select(reading => (reading.Place, Error: reading.Indication - reading.Place.Pressure))
            .Where(reading => Math.Abs(reading.Error) > LargestLikelyError * range.Span)
            .Select(reading => new Remark("large_error", clause, reading.Place.Pressure, reading.Error, range.Unit));
        return [.. large.Take(1), .. Strokes.Unevenness(pressures, range.Lower, range.Upper, range.Unit, clause)];
    }

    /// <summary>Each series that is required or was begun must hold each pressure.</summary>
    public IEnumerable<Remark> Lacking()
    {
        var required = gauge.Series ?? 1;
        var taken = gauge.Readings.Select(reading => reading.Place).Where(place => !place.AsFound).ToHashSet();

        // Series are numbered from 1: odd ones go up, and even ones down.
        var begun = taken.SelectMany(place =>
            place.Stroke == Direction.Down || required % 2 == 0
                ? new[] { 2 * place.Cycle - 1, 2 * place.Cycle }
                : [2 * place.Cycle - 1]
        );
        var series = Enumerable.Range(1, required).Union(begun).Order().ToList();
        var count = (long)series.Count * pressures.Count - taken.Count;
        return series
            .SelectMany(number =>
                pressures.Select(pressure => new FormulaPlace(
                    pressure,
                    false,
                    (number + 1) / 2,
                    number % 2 == 1 ? Direction.Up : Direction.Down
                ))
            )
            .Where(place => !taken.Contains(place))
            .Take(1)
            .Select(place => Awaited("points.lacking", place.Cycle, place.Stroke, place.Pressure, range.Unit, count));
    }

    private bool IsFarOutside(decimal shown) => shown < range.Lower - range.Span || shown > range.Upper + range.Span;

    private Remark Awaited(string key, params object[] arguments) => new(key, clause, arguments) { Awaits = "points" };

    private IEnumerable<Remark> Coverage()
    {
        var rules = gauge.Definition.Points;
        if (gauge.LeastPoints is { } least && pressures.Count < least)
        {
            yield return Awaited("points.few", pressures.Count, least);
        }

        foreach (
            var pressure in rules.Include.Select(formula => gauge.Value(formula)).OfType<decimal>().Except(pressures)
        )
        {
            yield return Awaited("points.required", pressure, range.Unit);
        }

        if (
            gauge.Value(rules.Reach) is { } reach
            && !pressures.Any(point => reach < 0 ? point <= reach : point >= reach)
        )
        {
            yield return Awaited("points.unreached", Rounding.ToDouble(reach), range.Unit);
        }
    }

    private IEnumerable<Remark> Misplaced()
    {
        var places = gauge.Readings.Select(reading => reading.Place).ToList();
        var twice = places.CountBy(place => place).Where(count => count.Value > 1).Select(count => count.Key).ToList();
        foreach (var place in twice.Take(1))
        {
            yield return new(
                "points.twice",
                clause,
                place.Cycle,
                place.Stroke,
                place.Pressure,
                range.Unit,
                twice.Count
            );
        }

        foreach (
            var place in places.Where(place => place.Pressure < range.Lower || place.Pressure > range.Upper).Take(1)
        )
        {
            yield return new("points.outside_scale", clause, place.Pressure, range.Lower, range.Upper, range.Unit);
        }
    }
}
