using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Tests.Evaluating;

namespace Calibration.Metrology.Tests.Definitions;

/// <summary>The template of DKD-R 6-1. Expected numbers are worked by hand.</summary>
public class GaugeCalibrationTests
{
    private const string Case = "dkd-b-digital";

    private static readonly double[] Nine = [0, 2.5, 5, 7.5, 10, 12.5, 15, 17.5, 20];

    [Fact]
    public void Sequence_A_has_two_whole_cycles_and_no_least_values()
    {
        // Zeros of 0.001, 0.002, 0.003 and 0.006, and at 10 bar 10.002, 10.006, 10.005 and 10.013.
        var record = Cases
            .Load(Case, "~.sequence='A'")
            .Exact(4, Nine)
            .With(
                "~.readings[0].indication=0.001; ~.readings[9].indication=0.002; ~.readings[18].indication=0.003; ~.readings[27].indication=0.006;"
                    + "~.readings[4].indication=10.002; ~.readings[13].indication=10.006; ~.readings[22].indication=10.005; ~.readings[31].indication=10.013"
            );

        var point = Evaluator.Evaluate(record).Points[4];

        // r = 0.002, f0 = 0.003, b′ = 0.003 and h = 0.006.
        var expanded = 2 * Math.Sqrt(1e-6 / 3 + (4 + 9 + 9 + 36) * 1e-6 / 12);
        Assert.Equal(
            (10.0045, 0.003, 0.006),
            (point.Values["mean"], point.Values["repeatability"], point.Values["hysteresis"])
        );
        Assert.Equal(expanded, point.Values["expandedU"], 1e-15);
        Assert.Equal(expanded + 0.0045, point.Values["errorSpan"], 1e-15);
        Assert.Equal("hysteresis", point.Budget[0].Id);
        Assert.Equal(5, point.Budget.Count);
    }

    [Fact]
    public void Without_a_zero_point_nothing_is_taken_off_and_readings_move_to_their_nominal_pressure()
    {
        var record = Cases
            .Load(Case, "~.sequence='C'")
            .Exact(2, 4, 8, 12, 16, 20)
            .With("~.readings[0].indication=4.11; ~.readings[0].actualPressure=4.1");

        var point = Evaluator.Evaluate(record).Points[0].Values;

        Assert.Equal(
            (4.005, 0.01, 0.06, 0.12),
            (point["mean"], point["hysteresis"], point["expandedU"], point["errorSpan"])
        );
    }

    [Theory]
    [InlineData("~.sequence='A'", "points")]
    [InlineData("~.readings[20]=", "points")]
    [InlineData("~.readings=", "points")]
    [InlineData("instrument.range.upper=25", "points")]
    [InlineData("standard.range.upper=19", "standard_range")]
    [InlineData("standard.range.lower=1", "")]
    [InlineData("environment.temperaturesC=[18,28]; environment.humidityPercent=95; environment.soakHours=0", "")]
    [InlineData("environment.temperaturesC=[17.9]", "temperature")]
    [InlineData("environment.temperaturesC=[28.1]", "temperature")]
    [InlineData("~.readings[3].indication=75.06", "implausible")]
    [InlineData("~.division=0.001", "implausible")]
    public void Work_that_is_not_as_prescribed_is_invalid(string edits, string problems) =>
        Assert.Equal(problems, Cases.Evaluate(Case, edits).Problems.Ids());

    [Theory]
    [InlineData("~.sequence=", "indicator.sequence")]
    [InlineData("~.sequence='D'", "indicator.sequence")]
    [InlineData("~.resolution=", "indicator.resolution")]
    [InlineData("standard.mpe=", "standard.mpe")]
    [InlineData("kind='FIRST'", "kind")]
    [InlineData("decisionRule='GUARD_BAND'", "decisionRule")]
    [InlineData("instrument.range.lower=-10", "instrument.range.lower")]
    public void A_record_that_is_not_usable_names_its_field(string edits, string field) =>
        Assert.Equal(field, Assert.Single(Evaluator.Faults(Cases.Load(Case, edits))).Field);

    [Fact]
    public void A_standards_corrections_are_interpolated_and_never_extrapolated()
    {
        const string certified =
            "standard.mpe=; standard.certifiedPoints=["
            + "{'indication':2.5,'correction':0.001,'expandedUncertainty':0.002,'coverageFactor':2},"
            + "{'indication':20,'correction':0.008,'expandedUncertainty':0.006,'coverageFactor':3}]";
        var record = Cases.Load(Case, certified + "; ~.sequence='A'").Exact(4, Nine);

        var point = Evaluator.Evaluate(record).Points[4];

        Assert.Equal((-0.004, 0.004), (point.Values["meanError"], point.Values["standardCorrection"]));
        Assert.Equal(0.002, point.Budget.Single(row => row.Id == "standard").Contribution);
        Assert.Equal(
            "standard_range",
            Evaluator.Evaluate(record.With("~.readings[8].actualPressure=20.01")).Problems.Ids()
        );
    }

    [Theory]
    [InlineData("SIMPLE_ACCEPTANCE", 0.0055, Conformity.Conforms)]
    [InlineData("SIMPLE_ACCEPTANCE", 0.0054, Conformity.DoesNotConform)]
    [InlineData("GUARD_BAND", 0.0135, Conformity.Conforms)]
    [InlineData("GUARD_BAND", 0.0134, Conformity.DoesNotConform)]
    public void Conformity_is_stated_under_the_named_rule(string rule, double mpe, Conformity expected)
    {
        var record = Cases.Load(Case, $"decisionRule='{rule}'");
        record.Instrument.Mpe = new() { Absolute = mpe };

        var result = Evaluator.Evaluate(record);

        Assert.Equal((Verdict.Calibrated, expected), (result.Verdict, result.Conformity));
    }

    [Fact]
    public void A_reading_that_is_far_out_is_pointed_out() =>
        Assert.Contains(Cases.Evaluate(Case, "~.readings[1].indication=0.2502").Warnings, warning =>
            warning.Id == "large_error"
        );

    [Theory]
    [InlineData("", "A", 4, 11)]
    [InlineData("'B'", "B", 3, 11)]
    [InlineData("'C'", "C", 2, 5)]
    public void The_plan_has_the_sequences_series(string named, string planned, int series, int points)
    {
        var body = Planner.Plan(Cases.Load(Case, $"~.readings=; ~.sequence={named}")).Skeleton.Indicator;

        Assert.Equal((planned, series * points), (body.Sequence, body.Readings.Count));
        Assert.Equal(series, body.Readings.DistinctBy(reading => (reading.Cycle, reading.Stroke)).Count());
    }

    [Fact]
    public void A_calibrated_gauge_serves_as_a_standard_by_its_corrections()
    {
        var record = Cases.Load(Case);

        var point = Procedures.Of(record).AsStandard(record, Evaluator.Evaluate(record))!.CertifiedPoints[2];

        Assert.Equal(
            (5, -0.0055, 0.008, 2),
            (point.Indication, point.Correction, point.ExpandedUncertainty, point.CoverageFactor)
        );
    }
}
