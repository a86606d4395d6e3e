using Calibration.Bench.Runs;
using Calibration.Bench.Simulators;
using Calibration.Contracts.V1;

namespace Calibration.Bench.Tests;

public sealed class SeriesTests
{
    private static readonly RunOptions ThreePoints = new() { Choice = new([0, 200, 400]) };

    [Theory]
    [InlineData("pace")]
    [InlineData("const860")]
    [InlineData("mensor")]
    public void A_transmitter_is_verified_through_faults_of_the_wire_within_its_range(string controller)
    {
        using var trial = new Trial(Trial.Example("transmitter"), controller);
        trial.Bench.InjectFaults();

        Assert.Equal(Verdict.Pass, trial.Finish(marked: true).Verdict);

        var readings = trial.Record.Transmitter.Spans[0].Readings;
        Assert.Equal(
            [0, 50, 100, 150, 200, 250, 300, 350, 400, 400, 350, 300, 250, 200, 150, 100, 50, 0],
            readings.Select(reading => reading.Pressure)
        );
        Assert.All(readings, reading => Assert.Equal(4 + (reading.Pressure / 25), reading.Output, 0.008));
        Assert.All(trial.Bench.Line.SetPoints, pascals => Assert.InRange(pascals, 0, 400_000));
        Assert.InRange(trial.Bench.Line.HighestPa, 399_900, 400_200);
        Assert.Equal((0, 1), (trial.Count("series.overshot"), trial.Count("series.vented")));
        Assert.Contains("SIMULATED", trial.Record.Remarks, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_reading_keeps_its_instruments_and_their_replies()
    {
        using var trial = new Trial(Trial.Example("transmitter"));
        trial.Finish(ThreePoints);

        var request = trial
            .Spooled.Readings.Select(reading => reading.Request)
            .Where(request => request.Readings.Transmitter is not null)
            .ElementAt(1);
        Assert.Equal(
            ["actualPressure", "output", "actualPressure", "settings"],
            request.Sources.Select(source => source.Quantity)
        );
        Assert.Contains(
            "*IDN GE Druck,Pace5000 User Interface,SIM-PACE",
            request.Sources[0].Instrument,
            StringComparison.Ordinal
        );
        Assert.StartsWith(":SENS:PRES ", request.Sources[0].RawReply, StringComparison.Ordinal);
        Assert.Contains("34465A SIM-METER", request.Sources[1].Instrument, StringComparison.Ordinal);
        Assert.Equal(
            double.Parse(request.Sources[1].RawReply, null) * 1000,
            request.Readings.Transmitter.Spans[0].Readings[0].Output,
            1e-12
        );
    }

    [Theory]
    [InlineData("jjg882-digital")]
    [InlineData("jjg882-compound-volts")]
    [InlineData("jjg882-differential-two-spans")]
    [InlineData("jjg882-reverse-acting")]
    public void Every_kind_of_output_is_read_without_the_operator(string name)
    {
        using var trial = new Trial(Trial.Blank(name));

        var evaluation = trial.Finish(marked: true);

        Assert.Empty(evaluation.Problems);
        Assert.Equal(Item.Types.Outcome.Pass, evaluation.Items.Single(item => item.Id == "error").Outcome);
        Assert.DoesNotContain(trial.Shown, line => line.Text.StartsWith("Output at", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("pace")]
    [InlineData("mensor")]
    public void An_absolute_transmitter_starts_near_vacuum_and_is_vented_to_the_atmosphere(string controller)
    {
        var record = Trial.Example("transmitter");
        (record.Transmitter.Type, record.Transmitter.Resistor) = (
            Transmitter.Types.Type.Absolute,
            new() { Ohms = 250, MpePercent = 0.005 }
        );
        using var trial = new Trial(record, controller);

        Assert.Equal(new RunResult(null, false, true), trial.Run(ThreePoints, marked: true));

        var first = trial.Record.Transmitter.Spans[0].Readings[0];
        Assert.InRange(first.ActualPressure, 0.1, 4);
        Assert.Equal(1 + (first.ActualPressure / 100), first.VoltageV, 0.002);
        Assert.Equal(0, trial.Bench.Line.Pascals, 200.0);
    }

    [Fact]
    public void A_manometer_is_read_by_the_operator_who_is_asked_again_after_a_slip()
    {
        using var trial = new Trial(Trial.Example("red-oil"));
        trial.File = trial.File with
        {
            Standard = trial.Bench.OnTcp(
                "adt681",
                new AdditelSimulator(trial.Bench.Clock, () => trial.Bench.Line.Pascals)
            ),
        };
        trial.Answers.AddRange(
            ("ask.other_serial", "y"),
            ("ask.indication", ""),
            ("ask.indication", "0,4"),
            ("ask.indication", "400"),
            ("ask.surprising", "n"),
            ("ask.indication", "－０。４")
        );

        Assert.Equal(Verdict.Calibrated, trial.Finish(new() { Choice = new([0, 50, 100, 600]) }).Verdict);

        Assert.Equal(-0.4, trial.Record.RedOil.Readings[0].Indication);
        Assert.Equal(2, trial.Count("ask.number"));
        Assert.All(trial.Spooled.Readings.Where(reading => reading.Request.Readings.RedOil is not null), reading =>
            Assert.Contains("ADT681", reading.Request.Sources[0].Instrument, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_stopped_run_vents_and_resumes_its_stroke_from_the_right_side()
    {
        using var trial = new Trial(Trial.Example("transmitter"));
        trial.After(4, "series.point", trial.Interrupt);

        Assert.Equal(new RunResult(null, true, true), trial.Run(ThreePoints));
        Assert.Equal(0, trial.Bench.Line.Pascals, 400.0);

        var before = trial.Bench.Line.SetPoints.Count;
        trial.After(5, "series.point", () => Assert.True(trial.Bench.Line.Falling));
        trial.Finish();

        Assert.Equal(400_000, trial.Bench.Line.SetPoints.Skip(before).Max());
        Assert.Equal(
            [0, 200, 400, 400, 200, 0],
            trial.Record.Transmitter.Spans[0].Readings.Select(reading => reading.Pressure)
        );
    }

    [Theory]
    [InlineData("red-oil", 2)]
    [InlineData("transmitter", 3)]
    [InlineData("transmitter", 11)]
    [InlineData("adjustable", 2)]
    public void A_resumed_run_takes_every_planned_point(string name, int stopAfter)
    {
        var record = name == "adjustable" ? Trial.Blank("jjg882-differential-two-spans") : Trial.Example(name);
        record.Transmitter?.Spans.Clear();
        using var trial = new Trial(record);
        trial.After(stopAfter, "series.point", trial.Interrupt);
        Assert.True(trial.Run(marked: true).Interrupted);

        Assert.Empty(trial.Finish(marked: true).Problems);
        Assert.Equal(
            name switch
            {
                "red-oil" => 16,
                "transmitter" => 18,
                _ => 20,
            },
            trial.Count("series.point")
        );
    }

    [Fact]
    public void A_point_that_was_overshot_is_approached_again()
    {
        using var trial = new Trial(Trial.Example("transmitter"));
        trial.After(1, "series.point", () => trial.Bench.Line.Overshoot = 0.6);
        trial.After(2, "series.point", () => trial.Bench.Line.Overshoot = 0);

        trial.Finish(new() { Choice = new([0, 100, 400]) });

        Assert.Equal(1, trial.Count("series.overshot"));
        Assert.Equal(6, trial.Record.Transmitter.Spans[0].Readings.Count);
    }

    [Fact]
    public void A_point_is_measured_again_only_with_a_reason_and_the_old_reading_stays()
    {
        using var trial = new Trial(Trial.Example("transmitter"));
        trial.Finish(ThreePoints);
        var again = new RunOptions { Again = [new(Stroke.Down, 200)] };

        Assert.Equal(Fault.Setup, trial.Run(again).Fault?.Fault);
        trial.Finish(again with { Reason = "A loose lead" });

        Assert.Equal(
            ["A loose lead", ""],
            trial
                .Record.Transmitter.Spans[0]
                .Readings.Where(reading => reading is { Stroke: Stroke.Down, Pressure: 200 })
                .Select(reading => reading.Superseded)
        );
    }

    [Fact]
    public void Readings_before_an_adjustment_are_kept_apart()
    {
        using var trial = new Trial(Trial.Example("transmitter"));

        Assert.True(trial.Run(new() { AsFound = true, Choice = new([0, 400], Cycles: 2) }).Finished);

        Assert.Equal(
            (8, 0),
            (trial.Record.Transmitter.Spans[0].AsFound.Count, trial.Record.Transmitter.Spans[0].Readings.Count)
        );
    }

    [Fact]
    public void A_room_that_grows_damp_and_warm_spoils_the_work()
    {
        using var trial = new Trial(Trial.Example("transmitter"));
        trial.File = trial.File with { Criteria = new() { RoomSeconds = 10 } };
        trial.After(2, "series.point", () =>
            (trial.Bench.Room.HumidityPercent, trial.Bench.Room.TemperatureC) = (83, 22)
        );
        trial.After(4, "series.point", () =>
            (trial.Bench.Room.HumidityPercent, trial.Bench.Room.TemperatureC) = (45, 20.3)
        );

        var problems = trial.Finish(ThreePoints).Problems.Select(problem => problem.Id).ToList();

        Assert.Equal(83, trial.Record.Environment.HumidityPercent);
        Assert.Contains("humidity", problems);
        Assert.Contains("temperature", problems);
    }

    [Fact]
    public void A_broken_room_sensor_is_reported_once_and_the_operator_is_asked_instead()
    {
        using var trial = new Trial(Trial.Example("transmitter"));
        trial.Bench.Room.Broken = true;
        trial.Answers.AddRange(("ask.room_temperature", "21.5"), ("ask.humidity", "60"));

        trial.Finish(ThreePoints);

        Assert.Equal(
            (1, 21.5, 60),
            (
                trial.Count("room.failed"),
                trial.Record.Environment.TemperaturesC.Single(),
                trial.Record.Environment.HumidityPercent
            )
        );
    }
}
