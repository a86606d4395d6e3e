using Calibration.Contracts.Benches;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology;

namespace Calibration.Bench.Simulators;

/// <summary>
/// A record's instrument, on a simulated line. It errs by about a third of its limit: an offset, a bow, hysteresis and
/// seeded noise.
/// </summary>
public sealed class SimulatedInstrument
{
    private readonly Manifold line;
    private readonly SeriesInstrument instrument = new();
    private readonly List<SeriesSpan> spans = [];
    private readonly MeasuringRange range;
    private readonly double pascalsPerUnit;
    private readonly Lazy<double> limitOfSpan;
    private readonly Random noise = new(882);
    private (double Lower, double Upper) span;

    /// <summary>Connects it. A record that is not fit for a series gives one that is never read: the run refuses that record.</summary>
    public SimulatedInstrument(Record record, Manifold line)
    {
        (this.line, range) = (line, record.Instrument?.Range ?? new());
        pascalsPerUnit = (double)(PressureUnit.Find(range.Unit)?.Pascals ?? 1);
        limitOfSpan = new(() => LimitOfSpan(record));
        if (
            record.Instrument?.Range is not null
            && SeriesOf(record) is { } series
            && series.LackingField(record) is null
        )
        {
            instrument = series.Describe(record);
            spans.AddRange(series.SpansOf(record, asFound: false));
        }

        SetSpan(spans.FirstOrDefault()?.Upper ?? range.Upper);
    }

    /// <summary>True if its pressures are absolute.</summary>
    public bool IsAbsolute => instrument.IsAbsolute;

    /// <summary>The pressure that it takes itself to be under, in Pa.</summary>
    public double SensedPa => (span.Lower + (PartOfSpan() * (span.Upper - span.Lower))) * pascalsPerUnit;

    /// <summary>Its signal as that is read, or its indication.</summary>
    public double Output => instrument.Signal?.At(PartOfSpan()) ?? (SensedPa / pascalsPerUnit);

    /// <summary>What a person would read of <see cref="Output"/>.</summary>
    public decimal Shown
    {
        get
        {
            var width = instrument.Signal is { } signal
                ? Math.Abs(signal.Upper - signal.Lower) / 10
                : span.Upper - span.Lower;
            var step = (decimal)(instrument.ReadingStep ?? Math.Pow(10, Math.Floor(Math.Log10(width)) - 3));
            return Math.Round((decimal)Output / step) * step;
        }
    }

    /// <summary>Sets it to the span that ends at a pressure.</summary>
    public void SetSpan(double upper) =>
        span = (spans.Find(known => known.Upper == upper)?.Lower ?? range.Lower, upper);

    private static SeriesMethod? SeriesOf(Record record)
    {
        try
        {
            return Procedures.Of(record).Bench as SeriesMethod;
        }
        catch (RecordException)
        {
            return null;
        }
    }

    /// <summary>A scale's limit is the tightest that its plan gives, and a signal's is its class.</summary>
    private double LimitOfSpan(Record record)
    {
        var points = instrument.Signal is null ? Planner.Plan(record).Points : [];
        var limits = points
            .Where(point => point.Values.ContainsKey("mpe"))
            .Select(point => point.Values["mpe"] / (range.Upper - range.Lower));
        return limits.DefaultIfEmpty(record.Instrument.AccuracyClass / 100).Min();
    }

    private double PartOfSpan()
    {
        var headPa = instrument.Head is { } head ? head.HeightM * head.DensityKgM3 * 9.8 : 0;
        var pascals = line.Pascals + headPa + (IsAbsolute ? Manifold.AtmospherePa : 0);
        var part = ((pascals / pascalsPerUnit) - span.Lower) / (span.Upper - span.Lower);
        var bow = 4 * part * (1 - part) * (line.Falling ? 0.25 : 0.15);
        return part + (limitOfSpan.Value * (0.1 + bow + (0.02 * (noise.NextDouble() - 0.5))));
    }
}
