using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Metrology.Tests.Evaluating;

/// <summary>Standards as their certificates give them, and statements of conformity. Expected values are worked by hand.</summary>
public class CertificateTests
{
    /// <summary>In kPa, for a manometer in Pa: +0.2 Pa at zero, +0.6 Pa at 100 Pa and −0.4 Pa at 600 Pa.</summary>
    internal const string ManometerStandard =
        "standard.mpe=; standard.certifiedPoints=["
        + "{'indication':0,'correction':0.0002,'expandedUncertainty':0.0002,'coverageFactor':2},"
        + "{'indication':0.1,'correction':0.0006,'expandedUncertainty':0.0003,'coverageFactor':2},"
        + "{'indication':0.6,'correction':-0.0004,'expandedUncertainty':0.0009,'coverageFactor':3}]";

    private const string RedOil = "red-oil-annex-c";

    /// <summary>For the transmitter of 0 to 2 MPa, whose output moves by 8 mA for each MPa.</summary>
    private const string TransmitterStandard =
        "standard.certifiedPoints=[{'indication':0,'correction':0,'expandedUncertainty':0.0001,'coverageFactor':2},"
        + "{'indication':2,'correction':0.002,'expandedUncertainty':0.0004,'coverageFactor':2}]";

    private const string Meter =
        "meter.certifiedPoints=[{'indication':3,'correction':0.01,'expandedUncertainty':0.001,'coverageFactor':2},"
        + "{'indication':20,'correction':0.01,'expandedUncertainty':0.001,'coverageFactor':2}]";

    private const string Calibration = "procedure='transmitter-calibration'; kind=; ";

    [Theory]
    [InlineData(10, 0.24, 0.15)]
    [InlineData(100, 0.6, 0.15)]
    [InlineData(400, 0, 0.3)]
    public void The_correction_is_interpolated_and_the_larger_neighbouring_U_is_taken(
        double pressure,
        double correction,
        double uncertainty
    )
    {
        var (plain, corrected) = (
            At(Cases.Evaluate(RedOil), pressure),
            At(Cases.Evaluate(RedOil, ManometerStandard), pressure)
        );

        Assert.Equal(correction, corrected.Values["standardCorrection"], 1e-12);
        Assert.Equal(plain.Values["mean"] - correction, corrected.Values["mean"], 1e-12);
        Assert.Equal(uncertainty, corrected.Budget.Single(row => row.Id == "standard").Contribution, 1e-12);
    }

    [Theory]
    [InlineData("standard.certifiedPoints[2].indication=0.4", "")]
    [InlineData("standard.certifiedPoints[2].indication=0.399", "standard_range")]
    [InlineData("standard.certifiedPoints[2].indication=0.4; ~.readings[5].actualPressure=400.1", "standard_range")]
    [InlineData("standard.certifiedPoints[0].expandedUncertainty=0.0011", "standard_uncertainty")]
    public void A_correction_is_never_extrapolated(string edits, string problems) =>
        Assert.Equal(problems, Cases.Evaluate(RedOil, $"{ManometerStandard}; {edits}").Problems.Ids());

    [Theory]
    [InlineData("standard.certifiedPoints[1].coverageFactor=")]
    [InlineData("standard.certifiedPoints[1].correction=")]
    [InlineData("standard.certifiedPoints[1].correction=0.6")]
    [InlineData("standard.certifiedPoints[1].indication=0")]
    [InlineData("standard.certifiedPoints[2].indication=600")]
    [InlineData("standard.certifiedPoints[1].expandedUncertainty=0")]
    public void A_point_that_is_incomplete_or_in_another_unit_is_named(string edit) =>
        Assert.Equal(
            edit.Split('=')[0],
            Assert.Single(Evaluator.Faults(Cases.Load(RedOil, $"{ManometerStandard}; {edit}"))).Field
        );

    [Fact]
    public void A_transmitter_s_calibration_corrects_both_the_pressure_and_the_output()
    {
        var record = Jjg882Tests
            .Faultless()
            .With($"{Calibration} standard.mpe=; meter.mpe=; {TransmitterStandard}; {Meter}");

        var point = At(Evaluator.Evaluate(record), 1);

        Assert.Equal(0.01 - (8 * 0.001), point.Values["meanError"], 1e-12);
        Assert.Equal(2 * double.Hypot(8 * 0.0002, 0.0005), point.Values["expandedU"], 1e-12);
        Assert.Equal(
            "standard_range",
            Evaluator.Evaluate(record.With("meter.certifiedPoints[1].indication=19")).Problems.Ids()
        );
    }

    [Fact]
    public void A_verification_goes_by_the_MPE_and_says_so()
    {
        var record = Jjg882Tests.Faultless().With(TransmitterStandard + "; standard.mpe={'absolute':0.0002}");
        var withinMpe = Evaluator.Evaluate(record.With("standard.certifiedPoints[1].correction=0.0002"));

        Assert.Equal(
            (Verdict.Pass, 0, "corrections_not_applied"),
            (withinMpe.Verdict, withinMpe.Item("error").Value, withinMpe.Warnings.Ids())
        );
        Assert.Equal("standard_uncertainty", Evaluator.Evaluate(record).Problems.Ids());
        Assert.Equal("standard.mpe", Assert.Single(Evaluator.Faults(record.With("standard.mpe="))).Field);
    }

    [Fact]
    public void A_full_pressure_area_takes_its_pressure_and_the_standard_s_term_from_the_certificate()
    {
        const string name = "full-pressure-example";
        var result = Cases.Evaluate(
            name,
            "~.uncertainty.standardPressureRelative=; standard.certifiedPoints=[{'indication':400,'correction':0.04,'expandedUncertainty':0.016,'coverageFactor':2}]"
        );

        Assert.Equal(-1e-4, (result.Values["a0Cm2"] / Cases.Evaluate(name).Values["a0Cm2"]) - 1, 2e-8);
        Assert.Equal(2e-5, result.Budget.Single(row => row.Id == "standardPressureRelative").Contribution, 1e-15);
    }

    [Theory]
    [InlineData("", Verdict.Fail)]
    [InlineData(Calibration + TransmitterStandard, Verdict.Calibrated)]
    public void A_recall_uses_the_new_points_once(string edits, Verdict verdict)
    {
        var record = Jjg882Tests.Faultless().With(edits);
        var found = record.With(TransmitterStandard + "; standard.certifiedPoints[1].correction=0.02").Standard;

        var result = Evaluator.Evaluate(
            Recomputation.WithStandard(record, new() { CertifiedPoints = { found.CertifiedPoints } })
        );

        Assert.Equal(verdict, result.Verdict);
        Assert.Equal(-8 * 0.01, At(result, 1).Values["meanError"], 1e-12);
    }

    [Fact]
    public void A_recall_corrects_the_meter_and_does_not_extrapolate()
    {
        var record = Jjg882Tests.Faultless();
        var values = new StandardValues { CertifiedPoints = { record.With(Meter).Meter.CertifiedPoints } };
        Assert.Equal(
            0.01,
            At(Evaluator.Evaluate(Recomputation.WithMeter(record, values)), 1).Values["meanError"],
            1e-12
        );

        values.CertifiedPoints[1].Indication = 19;

        Assert.Equal(
            "meter.certifiedPoints",
            Assert.Throws<RecordException>(() => Recomputation.WithMeter(record, values)).Faults[0].Field
        );
    }

    /// <summary>The MPE is 0.032 mA, and U is 2 × 8 × 0.0002 = 0.0032 mA where the strokes agree.</summary>
    [Theory]
    [InlineData("", 0.032, Conformity.Unspecified, null)]
    [InlineData("'SIMPLE_ACCEPTANCE'", 0.032, Conformity.Conforms, 0.032)]
    [InlineData("'SIMPLE_ACCEPTANCE'", 0.0321, Conformity.DoesNotConform, 0.032)]
    [InlineData("'GUARD_BAND'", 0.0288, Conformity.Conforms, 0.0288)]
    [InlineData("'GUARD_BAND'", -0.0289, Conformity.DoesNotConform, 0.0288)]
    public void Conformity_is_stated_under_the_named_rule(
        string rule,
        double error,
        Conformity conformity,
        double? acceptanceLimit
    )
    {
        var record = Jjg882Tests
            .Faultless("instrument.accuracyClass=0.2")
            .With(
                $"{Calibration} {TransmitterStandard}; standard.certifiedPoints[1].correction=0; decisionRule={rule}"
            );
        foreach (var reading in record.Transmitter.Spans[0].Readings.Where(reading => reading.Pressure == 1))
        {
            reading.Output = Math.Round(12 + error, 6);
        }

        var result = Evaluator.Evaluate(record);
        var point = At(result, 1);

        Assert.Equal(
            (Verdict.Calibrated, conformity, conformity),
            (result.Verdict, result.Conformity, point.Conformity)
        );
        Assert.Equal(conformity == Conformity.DoesNotConform, point.BeyondLimit);
        Assert.Equal(acceptanceLimit ?? -1, point.Values.GetValueOrDefault("acceptanceLimit", -1), 1e-12);
    }

    [Fact]
    public void A_manometer_near_its_limit_conforms_only_by_simple_acceptance()
    {
        Assert.Equal(Conformity.Conforms, Cases.Evaluate(RedOil, "decisionRule='SIMPLE_ACCEPTANCE'").Conformity);
        Assert.Equal(Conformity.DoesNotConform, Cases.Evaluate(RedOil, "decisionRule='GUARD_BAND'").Conformity);
        Assert.Equal(
            Conformity.Unspecified,
            Cases.Evaluate(RedOil, "decisionRule='GUARD_BAND'; environment.soakHours=1").Conformity
        );
    }

    [Theory]
    [InlineData("full-pressure-example", "", "decisionRule")]
    [InlineData("nameplate-bar", Calibration + "instrument.accuracyClass=", "instrument.accuracyClass")]
    public void A_rule_needs_a_limit(string name, string edits, string field) =>
        Assert.Equal(
            field,
            Assert.Single(Evaluator.Faults(Cases.Load(name, edits + "; decisionRule='GUARD_BAND'"))).Field
        );

    private static ResultRow At(Evaluation result, double pressure) =>
        result.Points.Single(point => point.Values["pressure"] == pressure);
}
