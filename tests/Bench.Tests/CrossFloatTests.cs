using Calibration.Contracts.V1;

namespace Calibration.Bench.Tests;

public sealed class CrossFloatTests
{
    [Fact]
    public void An_outlier_is_shown_at_once_and_measured_again_with_its_reason()
    {
        using var trial = new Trial(Trial.Example("cross-float"));

        var evaluation = trial.Finish();

        Assert.Equal(Verdict.Pass, evaluation.Verdict);
        Assert.Equal(0.5002, evaluation.Values["a0Cm2"], 0.5002 * 1e-5);
        var points = trial.Record.PistonGauge.CrossFloat.Points;
        Assert.Equal([2, 3, 4, 4, 5, 6, 6, 5, 4, 3, 2], points.Select(point => point.Pressure));
        Assert.Equal("The piston had stopped turning.", points.Single(point => point.Superseded.Length > 0).Superseded);
        Assert.Equal(11, trial.Count("float.result") + trial.Count("float.result_among"));
        Assert.Contains(trial.Shown, line =>
            line.Text.StartsWith("  To the start load of the gauge under test add 2 + 3, and", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Weights_come_from_the_balance_and_the_room_is_logged_throughout()
    {
        using var trial = new Trial(Trial.Example("cross-float"));
        trial.Bench.InjectFaults();
        trial.Finish();

        var weighing = trial
            .Spooled.Readings.Select(reading => reading.Request)
            .First(request => request.Readings.PistonGauge?.Weights.Count > 0);
        Assert.Equal(
            double.Parse(weighing.Sources[1].RawReply.Split(' ')[^2], null) / 1000,
            weighing.Readings.PistonGauge.Weights[0].ConventionalMassKg,
            1e-12
        );
        Assert.Contains("SIM-SICS", weighing.Sources[1].Instrument, StringComparison.Ordinal);
        Assert.Equal(7, trial.Record.PistonGauge.Weights.Count(weight => weight.HasConventionalMassKg));
        Assert.InRange(
            trial.Record.Environment.TemperaturesC.Count,
            (trial.Bench.Clock.Elapsed.TotalSeconds / 200) - 1,
            100
        );
    }

    [Fact]
    public void A_kept_outlier_is_not_offered_again_and_fails_the_gauge()
    {
        using var trial = new Trial(Trial.Example("cross-float"));
        trial.Answers.Add(("ask.outlier", ""));

        Assert.Equal(Verdict.Fail, trial.Finish().Verdict);
        Assert.Equal(10, trial.Record.PistonGauge.CrossFloat.Points.Count);
    }

    [Fact]
    public void A_stopped_cross_float_resumes_and_any_point_can_be_measured_again()
    {
        using var trial = new Trial(Trial.Example("cross-float"));
        trial.After(2, "float.next_down", trial.Interrupt);
        Assert.True(trial.Run().Interrupted);
        trial.Answers.AddRange(("ask.again", "sideways 3"), ("ask.again", "down 3"), ("ask.reason", "A draught"));

        Assert.Equal(Verdict.Pass, trial.Finish().Verdict);

        Assert.Equal((1, 7), (trial.Count("float.start"), trial.Count("float.weighed")));
        Assert.Equal(
            (Stroke.Down, 3),
            trial
                .Record.PistonGauge.CrossFloat.Points.Where(point => point.Superseded == "A draught")
                .Select(point => (point.Stroke, point.Pressure))
                .Single()
        );
    }

    [Fact]
    public void The_operator_s_own_weights_and_trim_are_recorded_and_not_the_proposal()
    {
        using var trial = new Trial(Trial.Example("cross-float"));
        trial.Answers.AddRange(
            ("ask.pieces.standard", "S1+S1"),
            ("ask.pieces.standard", "S2＋S19"),
            ("ask.trim.standard", ""),
            ("ask.trim.standard", "1.5 g"),
            ("ask.pieces.test", ""),
            ("ask.trim.test", "0")
        );
        trial.After(1, "float.next_up", trial.Interrupt);
        trial.Run();

        Assert.Equal(
            [0.5, 5, 0.1, 0.0015],
            trial.Record.PistonGauge.CrossFloat.Start.Standard.Pieces.Select(piece => piece.MassKg)
        );
        Assert.Equal(2, trial.Count("float.not_a_mass"));
    }

    [Fact]
    public void A_load_can_be_weighed_on_the_balance()
    {
        using var trial = new Trial(Trial.Example("cross-float"));
        trial.Answers.AddRange(("ask.pieces.test", "w"));
        trial.After(1, "float.next_up", trial.Interrupt);
        trial.Run();

        var start = trial
            .Spooled.Readings.Single(reading => reading.Request.Readings.PistonGauge?.CrossFloat?.Start is not null)
            .Request;
        Assert.Equal(
            double.Parse(start.Sources[1].RawReply.Split(' ')[^2], null) / 1000,
            start.Readings.PistonGauge.CrossFloat.Start.Test.MassKg,
            1e-12
        );
    }

    [Theory]
    [InlineData("jjg59-6mpa-direct", "a0Cm2", 1.0004)]
    [InlineData("jjg59-60mpa-first", "a0Cm2", 0.10004)]
    [InlineData("jjg159-first", "areaCm2", 0.5002)]
    [InlineData("jjg159-class-0.05", "k", 0.5002)]
    public void Each_method_finds_the_simulated_piston_across_a_stop(string name, string value, double expected)
    {
        using var trial = new Trial(Trial.Blank(name));
        trial.After(2, "float.next_up", trial.Interrupt);
        Assert.True(trial.Run().Interrupted);

        var evaluation = trial.Finish();

        Assert.Empty(evaluation.Problems);
        Assert.Equal(expected, evaluation.Values[value], expected * 3e-5);
        Assert.Equal(1, trial.Shown.Count(line => line.Text.Contains("Type a reason", StringComparison.Ordinal)));
    }
}
