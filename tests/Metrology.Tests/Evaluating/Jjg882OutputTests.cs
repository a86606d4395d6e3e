using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;

namespace Calibration.Metrology.Tests.Evaluating;

/// <summary>
/// Square-root outputs, the standard resistor, as-found readings and the budget. Expected values are worked out in each
/// comment.
/// </summary>
public class Jjg882OutputTests
{
    internal const string AcrossResistor =
        "~.resistor={'ohms':250,'mpePercent':0.01}; meter.range={'lower':0,'upper':5,'unit':'V'}; meter.mpe={'absolute':0.0005};";

    /// <summary>
    /// At a quarter of the span the output is half of its own, 12 mA, and its slope 16/(2·0.5)/2 = 8 mA/MPa; at the top
    /// the slope is 4.
    /// </summary>
    [Fact]
    public void A_square_root_output_follows_the_root_and_its_slope()
    {
        var record = Jjg882Tests.Faultless("~.characteristic='SQUARE_ROOT'; standard.mpe.absolute=0.0003");
        var result = Evaluator.Evaluate(
            record.With("~.spans[0].readings[1].output=12.0325; ~.spans[0].readings[8].output=12.0325")
        );

        Assert.Equal(Verdict.Pass, result.Verdict);
        Assert.Equal(
            [4, 12, 15.3137085, 17.8564065, 20],
            result.Points.Select(point => Math.Round(point.Values["idealOutput"], 7))
        );
        Assert.Equal(0.032, result.Item("error").Value);
        Assert.Equal(0, result.Points[0].Values["uc"], 1e-12);
        Assert.Equal(8 * 0.0003 / Math.Sqrt(3), result.Points[1].Values["uc"], 1e-12);
        Assert.Equal(4 * 0.0003 / Math.Sqrt(3), result.Points[4].Values["uc"], 1e-12);
    }

    [Fact]
    public void A_square_root_output_rests_below_its_span_and_may_be_read_at_even_outputs()
    {
        var record = Jjg882Tests.Faultless("~.characteristic='SQUARE_ROOT'");
        var readings = record.Transmitter.Spans[0].Readings;
        readings.Clear();
        readings.AddRange(
            new[] { (0, 4), (0.125, 8), (0.5, 12), (1.125, 16), (2, 20) }.SelectMany(point =>
                new[] { Stroke.Up, Stroke.Down }.Select(stroke => new Transmitter.Types.Reading
                {
                    Cycle = 1,
                    Stroke = stroke,
                    Pressure = point.Item1,
                    Output = point.Item2,
                })
            )
        );
        readings[0].ActualPressure = -0.0001;
        var result = Evaluator.Evaluate(record);

        Assert.Equal((Verdict.Pass, 0, ""), (result.Verdict, result.Item("error").Value, result.Warnings.Ids()));
    }

    /// <summary>5.005 V across 250 Ω is 20.02 mA. The voltmeter's 0.5 mV and the resistor's 0.01 % are each 0.002 mA at 20 mA.</summary>
    [Fact]
    public void A_current_may_be_read_as_a_voltage_across_a_resistor()
    {
        var record = Jjg882Tests.Faultless(AcrossResistor);
        foreach (var reading in record.Transmitter.Spans[0].Readings)
        {
            reading.VoltageV = reading.Output == 20 ? 5.005 : reading.Output / 4;
            reading.ClearOutput();
        }

        var result = Evaluator.Evaluate(record);

        Assert.Equal((Verdict.Pass, 0.02), (result.Verdict, result.Item("error").Value));
        Assert.Equal(2 * Math.Sqrt(2.0 / 3) * 0.002, result.Values["standardSetU"], 1e-12);
        Assert.Equal("standard_range", Evaluator.Evaluate(record.With("meter.range.upper=4.9")).Problems.Ids());
    }

    [Fact]
    public void Readings_as_found_are_reported_and_not_judged()
    {
        var record = Jjg882Tests
            .Faultless()
            .With(
                "~.spans[0].asFound=[{'cycle':1,'stroke':'UP','pressure':2,'output':19.9},{'cycle':1,'stroke':'UP','pressure':0,'output':4.01}]; ~.warmUpMinutes=4"
            );
        var result = Evaluator.Evaluate(record);

        Assert.Equal(
            (Verdict.Pass, 0, "as_found warm_up"),
            (result.Verdict, result.Item("error").Value, result.Warnings.Ids())
        );
        Assert.Equal(
            [(0.01, false), (-0.1, true)],
            result.AsFoundPoints.Select(point => (point.Values["error"], point.BeyondLimit))
        );
    }

    /// <summary>Errors of ±0.01 mA: s = 0.02/C up to nine of them, and by Bessel 0.01·√(10/9) for ten.</summary>
    [Theory]
    [InlineData(1, 0.02 / 1.13)]
    [InlineData(2, 0.02 / 2.06)]
    [InlineData(3, 0.02 / 2.53)]
    [InlineData(4, 0.02 / 2.85)]
    [InlineData(5, 0.010540925533894598)]
    public void Repeatability_comes_from_the_range_of_fewer_than_ten_errors(int cycles, double deviation)
    {
        var record = Jjg882Tests.Faultless();
        var span = record.Transmitter.Spans[0];
        var cycle = span.Readings.ToList();
        span.Readings.Clear();
        span.Readings.AddRange(
            Enumerable
                .Range(1, cycles)
                .SelectMany(number =>
                    cycle.Select(reading => new Transmitter.Types.Reading(reading)
                    {
                        Cycle = number,
                        Output = reading.Output + (reading.Stroke == Stroke.Up ? 0.01 : -0.01),
                    })
                )
        );

        Assert.Equal(deviation / Math.Sqrt(2 * cycles), Evaluator.Evaluate(record).Points[2].Values["uc"], 1e-12);
    }

    /// <summary>The down stroke stood 0.01 MPa higher, which is 0.08 mA of output and no hysteresis.</summary>
    [Fact]
    public void Hysteresis_is_the_difference_of_two_errors()
    {
        var result = Evaluator.Evaluate(
            Jjg882Tests
                .Faultless()
                .With("~.spans[0].readings[7].actualPressure=1.01; ~.spans[0].readings[7].output=12.085")
        );
        Assert.Equal(0.005, result.Item("hysteresis").Value);
    }
}
