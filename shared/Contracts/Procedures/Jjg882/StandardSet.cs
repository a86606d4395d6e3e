using Calibration.Metrology.Judging;
using Calibration.Metrology.Uncertainty;
using static Calibration.Metrology.Rounding;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>A standard resistor, across which a current in mA is read in V (table 4, rows 3 and 4).</summary>
internal sealed record Shunt(decimal Ohms, decimal? MpePercent)
{
    public decimal Milliamperes(decimal volts) => volts * 1000 / Ohms;

    public decimal Volts(decimal milliamperes) => milliamperes * Ohms / 1000;
}

/// <summary>A nominal pressure of a span, and what the standard showed there.</summary>
internal sealed record SpanPoint(SpanSetting Span, decimal Nominal, decimal Actual);

/// <summary>The pressure standard, in the transmitter's unit, and what reads the output. A digital output has no meter.</summary>
internal sealed record StandardSet(ReferenceStandard? Pressure, ReferenceStandard? Meter, Shunt? Resistor)
{
    private const string Clause = TransmitterUnderTest.StandardClause;

    /// <summary>(D.3): ΔI = I − I_L, with the errors of the meter and the standard at a nominal pressure.</summary>
    /// <param name="gauge">The transmitter.</param>
    /// <param name="span">Its setting.</param>
    /// <param name="nominal">The nominal pressure.</param>
    /// <param name="head">What a head adds to the standard's pressure, in the transmitter's unit.</param>
    public Uncertain Error(TransmitterUnderTest gauge, SpanSetting span, decimal nominal, Uncertain head)
    {
        var shown = Shown(gauge.Output.Ideal(span, nominal));
        var output = Meter?.Input("meter", shown) ?? Uncertain.Exact(ToDouble(shown));
        if (Resistor is { Ohms: var ohms })
        {
            output *=
                1000 / Input.Rectangular("resistor", ToDouble(ohms), ToDouble(ohms * (Resistor.MpePercent ?? 0) / 100));
        }

        var pressure = Pressure?.Input("standard", nominal) ?? Uncertain.Exact(ToDouble(nominal));
        return output - gauge.Output.Ideal(span, nominal, pressure + head);
    }

    /// <summary>A reading with the corrections of the two certificates, where the work goes by them.</summary>
    public OutputReading Corrected(OutputReading reading)
    {
        var meterCorrection = Meter?.CorrectionAt(Shown(reading.Output)) ?? 0;
        return reading with
        {
            ActualPressure = Pressure?.Corrected(reading.ActualPressure) ?? reading.ActualPressure,
            Output = reading.Output + (Resistor?.Milliamperes(meterCorrection) ?? meterCorrection),
        };
    }

    /// <summary>Annex E: the largest U that the meter and the standard alone bring in, and where.</summary>
    public (decimal Pressure, double ExpandedUncertainty) Largest(
        TransmitterUnderTest gauge,
        IEnumerable<SpanPoint> points
    ) =>
        points
            .DistinctBy(point => (point.Span, point.Nominal))
            .Select(point =>
                (point.Nominal, Expanded: Error(gauge, point.Span, point.Nominal, 0).Propagate().ExpandedUncertainty())
            )
            .MaxBy(point => point.Expanded);

    /// <summary>
    /// 7.1.1: the set must reach every one of the points, and in a verification be good enough for the transmitter's
    /// class.
    /// </summary>
    public IEnumerable<Remark> Problems(TransmitterUnderTest gauge, IReadOnlyList<SpanPoint> points) =>
        [.. RangeProblems(gauge, points), .. gauge.IsCalibrated ? [] : UncertaintyProblems(gauge, points)];

    /// <summary>The standard must reach each pressure, and the meter each ideal output.</summary>
    public IEnumerable<Remark> RangeProblems(TransmitterUnderTest gauge, IReadOnlyList<SpanPoint> points)
    {
        var pressures = points.Select(point => (point.Nominal, point.Actual));
        var ofStandard = Pressure?.RangeProblems(
            pressures,
            zeroIsVented: gauge.Sensing != Sensing.Absolute,
            gauge.Range.Unit,
            Clause
        );
        var ofMeter = points
            .Select(point => Shown(gauge.Output.Ideal(point.Span, point.Nominal)))
            .Where(shown => Meter?.Covers(shown) == false)
            .Select(shown => new Remark(
                "standard_range.meter",
                Clause,
                ToDouble(shown),
                Meter!.Lower,
                Meter.Upper,
                MeterUnit(gauge)
            ));
        return [.. ofStandard ?? [], .. ofMeter.Take(1)];
    }

    /// <summary>The meter's certificate must have a correction for all that it showed.</summary>
    public IEnumerable<Remark> CertificateProblems(TransmitterUnderTest gauge, IEnumerable<OutputReading> readings) =>
        Meter?.CertificateProblems(readings.Select(reading => Shown(reading.Output)), MeterUnit(gauge), Clause) ?? [];

    /// <summary>The set's U must be within a quarter of the MPE, or a third in class 0.05.</summary>
    public IEnumerable<Remark> UncertaintyProblems(TransmitterUnderTest gauge, IReadOnlyList<SpanPoint> points)
    {
        var share = gauge.Class == 0.05m ? 3 : 4;
        var (pressure, expanded) = Largest(gauge, points);
        return gauge.Mpe / share is { } allowed && InclusiveLimit.IsExceeded(allowed, expanded)
            ?
            [
                new(
                    "standard_uncertainty.set",
                    Clause,
                    pressure,
                    gauge.Range.Unit,
                    expanded,
                    ToDouble(allowed),
                    gauge.Output.Unit,
                    share
                ),
            ]
            : [];
    }

    private string MeterUnit(TransmitterUnderTest gauge) => Resistor is null ? gauge.Output.Unit : "V";

    private decimal Shown(decimal output) => Resistor?.Volts(output) ?? output;
}
