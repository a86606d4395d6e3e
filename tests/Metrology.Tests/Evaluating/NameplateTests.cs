using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;

namespace Calibration.Metrology.Tests.Evaluating;

/// <summary>Instruments as they really come: other units, other classes, and calibration instead of verification.</summary>
public class NameplateTests
{
    private const string Bar = "nameplate-bar";
    private const string Differential = "jjg882-differential-two-spans";
    private const string Calibration = "procedure='transmitter-calibration'; kind=; ";

    public static TheoryData<string> Units => [.. PressureUnit.All.Select(unit => unit.Symbol)];

    [Theory]
    [MemberData(nameof(Units))]
    public void Every_planned_pressure_has_few_digits_in_any_unit(string symbol) =>
        Assert.All(Procedures.All, procedure =>
        {
            var heading = procedure.Example;
            var range = heading.Instrument.Range;
            var factor = PressureUnit.Find(range.Unit)!.ConvertTo(PressureUnit.Find(symbol)!, 1);
            heading.Instrument.Range = new()
            {
                Lower = Short(range.Lower, factor),
                Upper = Short(range.Upper, factor),
                Unit = symbol,
            };
            procedure.Body.Accessor.Clear(heading);

            var plan = Planner.Plan(heading);
            var pressures = plan
                .Points.Select(point => point.Values.GetValueOrDefault("pressure"))
                .Concat(plan.Items.Select(item => item.TestPressure))
                .Append(plan.StartPressure)
                .Select(Rounding.ToDecimal);

            Assert.NotEmpty(plan.Points);
            Assert.All(pressures, pressure => Assert.Equal(Rounding.ToSignificant(pressure, 6), pressure));
        });

    /// <summary>Table 15's 10 MPa is 1450.377 psi, and table 8's 80 MPa is 11603.02 psi.</summary>
    [Fact]
    public void A_piston_gauge_in_psi_starts_and_is_tested_at_pressures_that_its_weights_can_make()
    {
        var heading = Cases.Load(
            "jjg59-60mpa-first",
            "instrument.range={'lower':200,'upper':8000,'unit':'psi'}; ~.crossFloat=; ~.leak=; ~.weights="
        );
        var plan = Planner.Plan(heading);

        Assert.Equal((1500, 11600), (plan.StartPressure, plan.Skeleton.PistonGauge.Leak.TestPressure));
        Assert.Equal([2800, 4100, 5400, 6700, 8000], plan.Points.Select(point => point.Values["pressure"]));
        foreach (var (start, problems) in new[] { (1500, ""), (1450.377, ""), (1600, "start_pressure") })
        {
            var record = plan.Skeleton.With(
                "~.crossFloat.formula='SIMPLIFIED'; ~.crossFloat.recheck.trimMg=0; ~.leak.drops=[1]"
            );
            record.PistonGauge.CrossFloat.Start.Pressure = start;
            Assert.Equal(problems, Evaluator.Preview(record).Problems.Ids());
        }
    }

    [Fact]
    public void A_plan_reaches_only_as_deep_as_the_day_s_barometer_allows()
    {
        var plan = Planner.Plan(Cases.Load("nameplate-vacuum-at-altitude", "~.spans=; kind='FIRST'"));

        Assert.Equal((-74.5, -72.9), (plan.Points[0].Values["pressure"], plan.Skeleton.Transmitter.Leak.TestPressure));
    }

    [Theory]
    [InlineData("instrument.accuracyClass=0.04", "", "standard_uncertainty")]
    [InlineData("instrument.accuracyClass=", "", "")]
    [InlineData("instrument.accuracyClass=; ~.appearance=; ~.insulationMohm=; date='2019-01-01'", "", "")]
    [InlineData("environment.temperaturesC=[30]", "", "temperature")]
    [InlineData(
        "instrument.range.upper=160; ~.spans[0].upper=160; ~.output.upper=164; meter.range.upper=200",
        "",
        "partial_range"
    )]
    [InlineData("standard.range.upper=1", "standard_range", null)]
    [InlineData("meter.validUntil='2026-03-11'", "standard_expired", null)]
    [InlineData("~.spans[0].readings[0].output=1250", "implausible", null)]
    [InlineData("~.spans[0].readings[4].actualPressure=4", "points", null)]
    [InlineData("~.spans[0].readings[4]=", "points", null)]
    [InlineData("instrument.range.upper=1.6", "spans", null)]
    [InlineData("~.spans=", "missing_item", null)]
    public void A_calibration_keeps_the_rules_on_slips_and_standards_and_only_warns_of_the_rest(
        string edits,
        string problems,
        string? warnings
    )
    {
        var result = Cases.Evaluate(Bar, Calibration + edits);

        Assert.Equal(
            (problems, problems.Length == 0 ? Verdict.Calibrated : Verdict.Invalid),
            (result.Problems.Ids(), result.Verdict)
        );
        Assert.Equal(warnings ?? result.Warnings.Ids(), result.Warnings.Ids());
    }

    [Fact]
    public void A_calibration_has_the_verification_s_errors_and_uncertainties_and_without_a_class_no_limit()
    {
        var (verified, calibrated) = (
            Cases.Evaluate(Bar),
            Cases.Evaluate(Bar, Calibration + "instrument.accuracyClass=")
        );

        Assert.Equal(verified.Points.Select(Chief), calibrated.Points.Select(Chief));
        Assert.Equal(
            (false, Item.Types.Outcome.Unspecified),
            (calibrated.Item("error").HasLimit, calibrated.Item("error").Outcome)
        );
        Assert.Equal(("", "2027-03-11"), (calibrated.ValidUntil, calibrated.RecalibrateBy));

        static (double, double) Chief(ResultRow point) => (point.Values["meanError"], point.Values["expandedU"]);
    }

    [Theory]
    [InlineData("kind=", "kind")]
    [InlineData("instrument.accuracyClass=", "instrument.accuracyClass")]
    public void Leaving_a_field_out_asks_for_no_calibration(string edits, string field) =>
        Assert.Equal(field, Assert.Single(Evaluator.Faults(Cases.Load(Bar, edits))).Field);

    [Theory]
    [InlineData("", "[500]", 500, true, true)]
    [InlineData("[800]", "[500]", 500, true, true)]
    [InlineData("[500]", "[500]", 500, false, true)]
    [InlineData("[15]", "[10]", 15, false, false)]
    [InlineData("", "[20]", 20, true, true)]
    public void An_insulation_beyond_the_meter_is_a_bound(
        string measured,
        string above,
        double value,
        bool isBound,
        bool passes
    )
    {
        var result = Cases.Evaluate(Bar, $"~.insulationMohm={measured}; ~.insulationAboveMohm={above}");

        Assert.Equal(
            (value, isBound, passes),
            (result.Item("insulation").Value, result.Item("insulation").ValueIsLowerBound, result.Passes("insulation"))
        );
    }

    [Fact]
    public void A_maker_s_limit_and_each_untested_item_are_said()
    {
        var result = Cases.Evaluate(
            Differential,
            "kind='SUBSEQUENT'; ~.leak=; ~.dielectric={'waived':'Q/EX 1'}; ~.staticPressure.limitPercent=2"
        );

        Assert.Equal(
            [("leak", 320, ""), ("dielectric", 0, "Q/EX 1")],
            result.Untested.Select(item => (item.Id, item.Limit, item.Note))
        );
        Assert.Equal(
            (true, false),
            (
                result.Item("static_pressure").LimitIsMakers,
                Cases.Evaluate(Differential).Item("static_pressure").LimitIsMakers
            )
        );
    }

    [Fact]
    public void Each_stroke_s_output_is_moved_to_the_nominal_pressure()
    {
        // 3.5 kPa of 700 is 0.08 mA.
        var zero = Cases.Evaluate("nameplate-absolute-near-zero").Points[0].Values;

        Assert.Equal((4.0121, 4.0144, 0.0144), (zero["meanUp"], zero["meanDown"], zero["largestError"]));
    }

    [Fact]
    public void An_absolute_transmitter_s_gas_column_stands_in_no_air()
    {
        const string name = "nameplate-absolute-near-zero";
        var shift =
            Cases.Evaluate(name, "~.head={'heightM':1,'densityKgM3':1.2}").Points[1].Values["meanError"]
            - Cases.Evaluate(name).Points[1].Values["meanError"];

        Assert.Equal(-1.2 * 9.801543 * 16 / 700e3, shift, 1e-12);
    }

    [Fact]
    public void Every_procedure_s_example_gives_the_value_that_is_watched_for_drift() =>
        Assert.All(Procedures.All, procedure =>
        {
            var values = Evaluator.Evaluate(procedure.Example).Values;
            var watch = procedure.Watch(procedure.Example.Instrument, values)!;

            Assert.True(values[watch.Value] > 0);
            Assert.True(watch.LimitOn == DriftLimitOn.Change || values[watch.Value] < (double)watch.Limit!);
        });

    [Fact]
    public void A_transmitter_drifts_towards_the_class_as_which_it_was_verified()
    {
        var record = Cases.Load("nameplate-class-0.065");

        Assert.Equal(0.075m, Procedures.Of(record).Watch(record.Instrument, Evaluator.Evaluate(record).Values)!.Limit);
    }

    [Theory]
    [InlineData("ＪＪＧ ５９", "JJG 59-2022")]
    [InlineData("jjg882-2019 压力变送器检定规程", "JJG 882-2019")]
    [InlineData("压力变送器", "JJG 882-2019")]
    [InlineData("transmitter-calibration", "transmitter-calibration")]
    [InlineData("jjg52", "JJG 52-2013")]
    [InlineData("JJG 882-2004", null)]
    [InlineData("", null)]
    public void A_procedure_is_found_as_people_write_it(string text, string? id) =>
        Assert.Equal(id, Procedures.Named(text)?.Id);

    [Theory]
    [InlineData("智能差压变送器", "JJG 882-2019")]
    [InlineData("双活塞式压力真空计", "JJG 159-2008")]
    [InlineData("Dual-piston gauge", "JJG 159-2008")]
    [InlineData("气体活塞式压力计", null)]
    [InlineData("温度变送器", null)]
    public void An_instrument_s_name_suggests_its_procedure(string name, string? id) =>
        Assert.Equal(id, Procedures.SuggestedBy(name)?.Id);

    private static double Short(double value, decimal factor) =>
        Rounding.ToDouble(Rounding.ToSignificant(Rounding.ToDecimal(value) * factor, 2));
}
