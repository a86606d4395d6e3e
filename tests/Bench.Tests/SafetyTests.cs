using Calibration.Bench.Runs;
using Calibration.Bench.Simulators;

namespace Calibration.Bench.Tests;

public sealed class SafetyTests
{
    private static readonly RunOptions ThreePoints = new() { Choice = new([0, 200, 400]) };

    [Theory]
    [InlineData("overload", Fault.NotAReading)]
    [InlineData("silent meter", Fault.Link)]
    [InlineData("leak", Fault.Pressure)]
    [InlineData("runaway", Fault.Pressure)]
    [InlineData("changed unit", Fault.Instrument)]
    public void Any_fault_ends_in_a_measured_vent_and_no_reading(string what, Fault fault)
    {
        using var trial = new Trial(Trial.Example("transmitter"));
        var bench = trial.Bench;
        trial.After(
            2,
            "series.point",
            what switch
            {
                "overload" => () => bench.Meter.InsteadOfReading = "+9.90000000E+37",
                "silent meter" => () => bench.Meter.Mute = true,
                "leak" => () => bench.Line.StuckAtPa = 250_000,
                "runaway" => () => bench.Line.StuckAtPa = 480_000,
                _ => () => bench.Controller.Unit = "bar",
            }
        );

        var result = trial.Run(ThreePoints);

        Assert.Equal((fault, true), (result.Fault?.Fault, result.Vented));
        Assert.Equal(0, bench.Line.Pascals, 400.0);
        Assert.Equal(2, trial.Record.Transmitter.Spans[0].Readings.Count);
    }

    [Theory]
    [InlineData(50, 100)]
    [InlineData(-90, 0)]
    [InlineData(-90, -40)]
    [InlineData(-50, 50)]
    public void No_set_point_leaves_a_range_wherever_that_lies(int lower, int upper)
    {
        var record = Trial.Example("transmitter");
        (record.Instrument.Range.Lower, record.Instrument.Range.Upper, record.Standard.Range.Lower) = (
            lower,
            upper,
            -100
        );
        using var trial = new Trial(record);

        Assert.Equal(
            new RunResult(null, false, true),
            trial.Run(new() { Choice = new([lower, (lower + upper) / 2, upper]) })
        );

        Assert.All(trial.Bench.Line.SetPoints, pascals => Assert.InRange(pascals, lower * 1000, upper * 1000));
        Assert.True(
            trial.Bench.Line.LowestPa >= Math.Min(0, lower * 1000) - 100,
            $"It fell to {trial.Bench.Line.LowestPa} Pa."
        );
    }

    [Fact]
    public void A_vent_that_leaves_pressure_is_not_believed()
    {
        using var trial = new Trial(Trial.Example("transmitter"));
        trial.After(2, "series.point", () => trial.Bench.Line.VentBlocked = true);
        trial.After(2, "series.point", trial.Interrupt);

        Assert.False(trial.Run(ThreePoints).Vented);
        Assert.Equal((1, 0), (trial.Count("series.not_vented"), trial.Count("series.vented")));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_silent_controller_is_still_told_to_vent_and_only_a_second_gauge_can_confirm_it(bool secondGauge)
    {
        using var trial = new Trial(Trial.Example("transmitter"));
        trial.File = trial.File with
        {
            Standard = secondGauge
                ? trial.Bench.OnTcp("adt681", new AdditelSimulator(trial.Bench.Clock, () => trial.Bench.Line.Pascals))
                : null,
        };
        trial.After(2, "series.point", () => trial.Bench.Controller.Mute = true);

        var result = trial.Run(ThreePoints, marked: true);

        Assert.Equal((Fault.Link, secondGauge), (result.Fault?.Fault, result.Vented));
        Assert.Equal(0, trial.Bench.Line.Pascals, 400.0);
    }

    [Fact]
    public void The_end_of_the_operator_s_input_vents()
    {
        using var trial = new Trial(Trial.Example("red-oil"));
        trial.Answers.Add(("ask.indication", null));

        var result = trial.Run(new() { Choice = new([50, 100]) });

        Assert.Equal((Fault.Operator, true), (result.Fault?.Fault, result.Vented));
    }

    [Fact]
    public void A_standard_that_is_not_on_the_line_stops_the_run()
    {
        using var trial = new Trial(Trial.Example("transmitter"));
        trial.File = trial.File with
        {
            Standard = trial.Bench.OnTcp("adt681", new AdditelSimulator(trial.Bench.Clock, () => 0)),
        };

        Assert.Contains(
            "Are both on the line?",
            trial.Run(ThreePoints, marked: true).Fault?.Message,
            StringComparison.Ordinal
        );
        Assert.InRange(trial.Bench.Line.HighestPa, 0, 200_000);
    }

    [Theory]
    [InlineData("point", "beyond the range of the instrument")]
    [InlineData("standard", "beyond the range of the standard")]
    [InlineData("controller", "beyond the range of the controller")]
    [InlineData("head", "corrects for a head")]
    [InlineData("absolute", "Select one for gauge pressure")]
    [InlineData("serial", "The record names OTHER")]
    public void What_cannot_be_right_is_refused_before_any_pressure_is_set(string what, string message)
    {
        var record = Trial.Example("transmitter");
        record.Standard.Range.Upper = what == "standard" ? 399 : 500;
        record.Meter.Serial = what == "serial" ? "OTHER" : record.Meter.Serial;
        record.Transmitter.Head = new() { HeightM = 0.1, DensityKgM3 = 1.2 };
        using var trial = new Trial(record);
        var pace = new PaceSimulator(trial.Bench.Line, what == "controller" ? 200_000 : 500_000)
        {
            CorrectsHead = what == "head",
            Absolute = what == "absolute",
        };
        trial.File = trial.File with { Controller = trial.Bench.OnTcp("pace", pace) };

        var result = trial.Run(new() { Choice = new([0, what == "point" ? 400.001m : 400]) });

        Assert.Contains(message, result.Fault?.Message, StringComparison.Ordinal);
        Assert.Empty(trial.Bench.Line.SetPoints);
        Assert.Empty(trial.Spooled.Readings);
    }
}
