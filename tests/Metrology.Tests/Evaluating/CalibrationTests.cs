using Calibration.Contracts.V1;

namespace Calibration.Metrology.Tests.Evaluating;

/// <summary>The red-oil manometer and the full-pressure method.</summary>
public class CalibrationTests
{
    private const string RedOil = "red-oil-annex-c",
        OneCycle = "red-oil-out-of-limit",
        FullPressure = "full-pressure-example";

    [Theory]
    [InlineData("~.readings[1].indication=43.2", 3.2, 3.2, true)]
    [InlineData("~.readings[1].indication=36.7999", 3.2001, 3.2, false)]
    [InlineData("~.readings[2].indication=60", 10, 10, true)]
    [InlineData("~.readings[2].indication=60.001", 10.001, 10, false)]
    [InlineData("~.readings[3].indication=118.3", 18.3, 18.3, true)]
    [InlineData("~.readings[3].indication=118.301", 18.301, 18.3, false)]
    [InlineData("~.readings[1].indication=55; ~.readings[1].actualPressure=52", 3, 3.2, true)]
    public void A_manometer_is_held_to_the_MPE_of_each_point(string edits, double error, double mpe, bool within)
    {
        var result = Cases.Evaluate(RedOil, edits);
        Assert.Equal(
            (Verdict.Calibrated, error, mpe, within),
            (result.Verdict, result.Item("error").Value, result.Item("error").Limit, result.Passes("error"))
        );
    }

    [Fact]
    public void A_manometer_s_hysteresis_is_taken_within_a_cycle() =>
        Cases.AssertLimit(
            Cases.Load(OneCycle),
            "hysteresis",
            3.2m,
            "~.readings[0].indication=0; ~.readings[11].indication=#"
        );

    [Theory]
    [InlineData(
        "instrument.range.lower=-20; instrument.range.upper=1000; environment.humidityPercent=85; environment.temperaturesC=[18,22]",
        ""
    )]
    [InlineData("instrument.range.lower=-20.1", "range")]
    [InlineData("instrument.range.upper=1001", "range")]
    [InlineData(
        "environment.humidityPercent=85.1; environment.temperaturesC=[22.1]; environment.soakHours=1.9",
        "humidity soak temperature"
    )]
    [InlineData("standard.mpe={'absolute':0.001066}", "")]
    [InlineData("standard.mpe={'absolute':0.001067}", "standard_uncertainty")]
    [InlineData("standard.mpe={'percentOfReading':1.525}", "")]
    [InlineData("standard.mpe={'percentOfReading':1.526}", "standard_uncertainty")]
    [InlineData("standard.range.upper=0.399", "standard_range")]
    [InlineData("~.readings[35]=", "points")]
    [InlineData("~.tightness=; ~.zeroAdjuster.ok=false", "missing_item")]
    [InlineData("~.readings=", "missing_item")]
    public void A_manometer_is_calibrated_as_the_specification_says(string edits, string problems) =>
        Assert.Equal(problems, Cases.Evaluate(RedOil, edits).Problems.Ids());

    [Theory]
    [InlineData(RedOil, "intervalMonths=36", "2029-03-11")]
    [InlineData(FullPressure, "environment={'gravity':{'city':'上海'}}", "2027-03-11")]
    [InlineData(FullPressure, "~.points[0]=", "2027-03-11")]
    [InlineData(FullPressure, "~.points[0]=; ~.points[0].superseded='重测'", "")]
    [InlineData(FullPressure, "standard.validUntil='2026-03-11'", "")]
    public void A_calibration_has_any_interval_and_no_validity(string name, string edits, string recalibrateBy)
    {
        var result = Cases.Evaluate(name, edits);
        Assert.Equal(
            (recalibrateBy.Length > 0 ? Verdict.Calibrated : Verdict.Invalid, recalibrateBy, ""),
            (result.Verdict, result.RecalibrateBy, result.ValidUntil)
        );
    }

    /// <summary>γC = 0.03 × 2√(π × 2e-4) = 1.50398e-3 N, beside 8.17156 kg × 9.7944 × 0.99985 = 80.0236 N.</summary>
    [Fact]
    public void A_liquid_s_surface_tension_adds_to_the_load() =>
        Assert.Equal(
            1.50398e-3 / 80.0236,
            Cases.Evaluate(FullPressure, "~.surfaceTensionNPerM=0.03").Values["a0Cm2"]
                / Cases.Evaluate(FullPressure).Values["a0Cm2"]
                - 1,
            1e-9
        );

    /// <summary>u(F_r)/(A·p) is 7.07e-7 at 400 kPa, and ten times that at 40 kPa. u(ρa)/ρ is 0.008/8000.</summary>
    [Fact]
    public void The_full_pressure_budget_is_taken_where_it_is_largest()
    {
        var budget = Cases
            .Evaluate(
                FullPressure,
                "~.points[1].pressure=40; ~.points[1].test.massKg=0.8175; ~.uncertainty.airDensityKgM3=0.008; ~.uncertainty.gravityRelative=2e-6"
            )
            .Budget.ToDictionary(row => row.Id, row => row.Contribution);

        Assert.Equal(7.07e-6, budget["discriminationMg"], 1e-8);
        Assert.Equal(1e-6, budget["airDensityKgM3"], 1e-15);
        Assert.Equal(2e-6, budget["gravityRelative"], 1e-15);
    }

    [Theory]
    [InlineData("~.uncertainty=", "budget")]
    [InlineData("~.uncertainty.standardPressureRelative=0", "budget")]
    [InlineData("standard=", "budget")]
    [InlineData("standard.range={'lower':0,'upper':0.39,'unit':'MPa'}", "standard_range")]
    public void An_area_needs_a_standard_that_reaches_its_balances_and_has_its_term(string edits, string problems) =>
        Assert.Equal(problems, Cases.Evaluate(FullPressure, edits).Problems.Ids());
}
