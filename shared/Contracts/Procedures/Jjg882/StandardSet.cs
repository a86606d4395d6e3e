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

/// <summary>The pressure standard, in the transmitter's unit, and what reads the output. A digital output has no meter.</summary>
internal sealed record StandardSet(ReferenceStandard? Pressure, ReferenceStandard? Meter, Shunt? Resistor)
{
    /// <summary>(D.3): ΔI = I − I_L, with the errors of the meter and the standard at a nominal pressure.</summary>
    /// <param name="gauge">The transmitter.</param>
    /// <param name="span">Its setting.</param>
    /// <param name="nominal">The nominal pressure.</param>
    /// <param name="head">What a head adds to the standard's pressure, in the transmitter's unit.</param>
    public Uncertain Error(TransmitterUnderTest gauge, SpanSetting span, decimal nominal, Uncertain head)
    {
        var shown = Shown(gauge.Output.Ideal(span, nominal));
        var output = Meter is null
            ? Uncertain.Exact(ToDouble(shown))
            : Input.Rectangular("meter", ToDouble(shown), ToDouble(Meter.MpeAt(shown)));
        if (Resistor is { Ohms: var ohms })
        {
            output *=
                1000
                / (
                    Resistor.MpePercent is { } percent
                        ? Input.Rectangular("resistor", ToDouble(ohms), ToDouble(ohms * percent / 100))
                        : Uncertain.Exact(ToDouble(ohms))
                );
        }

        var pressure = Pressure is null
            ? Uncertain.Exact(ToDouble(nominal))
            : Input.Rectangular("standard", ToDouble(nominal), ToDouble(Pressure.MpeAt(nominal)));
        return output - gauge.Output.Ideal(span, nominal, pressure + head);
    }

    /// <summary>Annex E: the largest U that the meter and the standard alone bring in, and where.</summary>
    public (decimal Pressure, double ExpandedUncertainty) Largest(
        TransmitterUnderTest gauge,
        IEnumerable<(SpanSetting Span, decimal Pressure)> points
    ) =>
        points
            .Select(point =>
                (
                    point.Pressure,
                    Expanded: Error(gauge, point.Span, point.Pressure, 0).Propagate().ExpandedUncertainty()
                )
            )
            .MaxBy(point => point.Expanded);

    /// <summary>7.1.1: the set must reach every one of the points, and its U be within a quarter of the MPE, or a third in class 0.05.</summary>
    public IEnumerable<Remark> Problems(
        TransmitterUnderTest gauge,
        IReadOnlyList<(SpanSetting Span, decimal Pressure)> points
    )
    {
        List<Remark> problems =
        [
            .. Pressure?.RangeProblems(
                points.Select(point => point.Pressure),
                gauge.Range.Unit,
                TransmitterUnderTest.StandardClause
            )
                ?? [],
        ];
        problems.AddRange(
            points
                .Select(point => Shown(gauge.Output.Ideal(point.Span, point.Pressure)))
                .Where(shown => Meter?.Covers(shown) == false)
                .Take(1)
                .Select(shown => new Remark(
                    "standard_range.meter",
                    TransmitterUnderTest.StandardClause,
                    ToDouble(shown),
                    Meter!.Lower,
                    Meter.Upper,
                    Resistor is null ? gauge.Output.Unit : "V"
                ))
        );

        var share = gauge.Class == 0.05m ? 3 : 4;
        var (pressure, expanded) = Largest(gauge, points);
        return InclusiveLimit.IsExceeded(gauge.Mpe / share, expanded)
            ?
            [
                .. problems,
                new(
                    "standard_uncertainty.set",
                    TransmitterUnderTest.StandardClause,
                    pressure,
                    gauge.Range.Unit,
                    expanded,
                    ToDouble(gauge.Mpe / share),
                    gauge.Output.Unit,
                    share
                ),
            ]
            : problems;
    }

    private decimal Shown(decimal output) => Resistor?.Volts(output) ?? output;
}
