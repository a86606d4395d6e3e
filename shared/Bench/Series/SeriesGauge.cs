using Calibration.Bench.Runs;
using Calibration.Contracts.Benches;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using static Calibration.Metrology.Rounding;

namespace Calibration.Bench.Series;

/// <summary>One of the instruments on the manifold, with its own record and what that still lacks.</summary>
internal sealed class SeriesGauge
{
    private readonly SeriesMethod method;
    private int done;

    public SeriesGauge(Job job)
    {
        if (Procedures.Of(job.Record).Bench is not SeriesMethod series)
        {
            throw new BenchException(Fault.Setup, "series.not_shared", job.Record.Procedure);
        }

        if (series.LackingField(job.Record) is { } field)
        {
            throw Job.Lacks(field);
        }

        if (series.Holding(job.Record, [], job.Options.AsFound) is null)
        {
            throw new BenchException(Fault.Setup, "series.no_as_found", job.Record.Procedure);
        }

        (Job, method) = (job, series);
        (Instrument, Spans) = (series.Describe(job.Record), SeriesPlan.Of(job, series));
        done = Spans.Sum(span => span.Points.Count(point => !Needs(span, point)));
    }

    public Job Job { get; }

    public SeriesInstrument Instrument { get; }

    public List<SpanPlan> Spans { get; }

    public string Serial => Job.Record.Instrument.Serial;

    /// <summary>There from <see cref="Begin"/> on.</summary>
    public OutputReader? Output { get; private set; }

    /// <summary>True if one series of pressures serves both, and harms neither.</summary>
    public bool CanShareWith(SeriesGauge other) =>
        Job.Record.Instrument.Range.Equals(other.Job.Record.Instrument.Range)
        && Instrument.IsAbsolute == other.Instrument.IsAbsolute
        && Spans
            .Select(span => (span.Lower, span.Upper))
            .SequenceEqual(other.Spans.Select(span => (span.Lower, span.Upper)))
        && Spans.SelectMany(span => span.Points).SequenceEqual(other.Spans.SelectMany(span => span.Points));

    public bool Needs(SpanPlan span, PointName point) =>
        !Own(span).Done.Contains(point) || Job.Options.Again.Contains(point);

    public void Begin(bool isShared)
    {
        Output = new(Job, Instrument, Spans, isShared);
        Job.Room.RecordsChange = Instrument.WatchesTemperatureChange;
        Job.Begin();

        // A record that has spans is planned for those alone, so all go in now, for a resumed run to find.
        if (Spans.Count > 1 && method.SpansOf(Job.Record, asFound: false).Count() < Spans.Count)
        {
            Job.Store(method.Holding(Job.Record, Spans.Select(span => span.With()), asFound: false)!, []);
        }
    }

    public void Store(
        SpanPlan span,
        PointName point,
        decimal pascals,
        PointReading reading,
        IEnumerable<ReadingSource> sources
    )
    {
        var actual = ToDecimals(pascals / Job.PascalsPerUnit, 10);
        var row = new SeriesRow(point.Cycle, point.Stroke, ToDouble(point.Value), IsRead: true)
        {
            ActualPressure = ToDouble(actual),
            Value = ToDouble(reading.Value),
            Untapped = reading.Untapped is { } untapped ? ToDouble(untapped) : null,
        };
        var reason = Own(span).Done.Contains(point) ? Job.Options.Reason : "";
        Job.Store(method.Holding(Job.Record, [span.With(row)], Job.Options.AsFound)!, sources, reason);

        var offBy = ToSignificant(reading.Value - Output!.Ideal(span, actual), 2);
        var total = Spans.Sum(one => one.Points.Count);
        Job.Dialogue.Tell(
            "series.point",
            ++done,
            total,
            point.Cycle,
            point.StrokeName,
            point.Value,
            Job.Unit,
            ToSignificant(actual, 7),
            reading.Value,
            Output.Unit,
            offBy
        );
    }

    private SpanPlan Own(SpanPlan span) => Spans.First(own => own.Lower == span.Lower && own.Upper == span.Upper);
}
