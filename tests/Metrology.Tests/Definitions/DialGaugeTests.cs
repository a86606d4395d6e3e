using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Tests.Evaluating;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Metrology.Tests.Definitions;

/// <summary>The template of JJG 52. The case reads 0, 0.4 … 1.6 MPa up (rows 0 to 4) and down (rows 5 to 9).</summary>
public class DialGaugeTests
{
    private const string Case = "jjg52-1.6mpa";

    [Theory]
    [InlineData(1.0, 0.016, 0.0256)]
    [InlineData(1.5, 0.0256, 0.04)]
    [InlineData(1.6, 0.0256, 0.04)]
    [InlineData(2.5, 0.04, 0.064)]
    [InlineData(4.0, 0.064, 0.064)]
    public void The_top_band_begins_at_nine_tenths(double accuracyClass, double ordinary, double top)
    {
        var record = Cases.Load(Case).Exact(2, 0, 0.8, 1.43, 1.44, 1.6);
        record.Instrument.AccuracyClass = accuracyClass;

        Assert.Equal([ordinary, ordinary, ordinary, top, top], Evaluator.Evaluate(record).Column("mpe"));
    }

    [Theory]
    [InlineData("error", 0.0256, "~.readings[0].untapped=#")]
    [InlineData("error", 0.0256, "~.readings[0].indication=-#")]
    [InlineData("hysteresis", 0.0256, "~.readings[9].indication=#")]
    [InlineData("tap", 0.0128, "~.readings[0].untapped=-#")]
    public void A_value_on_its_limit_passes(string item, double limit, string edit) =>
        Cases.AssertLimit(Cases.Load(Case), item, (decimal)limit, edit);

    [Theory]
    [InlineData("instrument.accuracyClass=0.4", "class")]
    [InlineData("~.readings[7]=; ~.readings[2]=", "points")]
    [InlineData("~.readings[6]=", "points")]
    [InlineData("~.readings[6].stroke='UP'", "points")]
    [InlineData("~.readings[6].cycle=2", "points")]
    [InlineData("instrument.range.upper=1.7", "points")]
    [InlineData("instrument.range.lower=0.1", "points")]
    [InlineData("~.readings[1].actualPressure=0.57", "points")]
    [InlineData("standard.range.upper=1.5", "standard_range")]
    [InlineData("standard.mpe.percentOfSpan=0.4", "")]
    [InlineData("standard.mpe.percentOfSpan=0.401", "standard_uncertainty")]
    [InlineData("standard.mpe={'percentOfReading':0.41}", "standard_uncertainty")]
    [InlineData("standard.validUntil='2026-03-11'", "standard_expired")]
    [InlineData("environment.temperaturesC=[15,25]; environment.humidityPercent=85; environment.soakHours=2", "")]
    [InlineData(
        "environment.temperaturesC=[25.1]; environment.humidityPercent=86; environment.soakHours=1.9",
        "humidity soak temperature"
    )]
    [InlineData("intervalMonths=7", "interval")]
    [InlineData("~.checks[0]=", "missing_item")]
    [InlineData("~.readings[3].untapped=", "missing_item")]
    [InlineData("~.readings=", "missing_item")]
    [InlineData("~.readings[3].indication=12.1", "implausible")]
    [InlineData("~.division=50", "implausible")]
    [InlineData("date='2012-03-12'", "implausible")]
    [InlineData("standard.serial='SN-140891'", "implausible")]
    public void Work_that_is_not_as_prescribed_is_invalid(string edits, string problems) =>
        Assert.Equal(problems, Cases.Evaluate(Case, edits).Problems.Ids());

    [Theory]
    [InlineData("instrument.accuracyClass=", "instrument.accuracyClass")]
    [InlineData("~.checks[0].id='apearance'", "indicator.checks[0].id")]
    [InlineData("~.checks[1].id='appearance'", "indicator.checks[1].id")]
    [InlineData("~.sequence='B'", "indicator.sequence")]
    [InlineData("~.measurements=[{'id':'leak','value':1}]", "indicator.measurements[0].id")]
    [InlineData("~.readings[2].indication=", "indicator.readings[2].indication")]
    public void A_record_that_is_not_usable_names_its_field(string edits, string field) =>
        Assert.Equal(field, Assert.Single(Evaluator.Faults(Cases.Load(Case, edits))).Field);

    [Fact]
    public void An_in_service_check_needs_no_appearance_and_moves_no_date()
    {
        var result = Cases.Evaluate(Case, "kind='IN_SERVICE'; ~.checks[0]=");

        Assert.Equal((Verdict.Pass, ""), (result.Verdict, result.ValidUntil));
    }

    [Theory]
    [InlineData("~.checks[2].ok=false; ~.readings=")]
    [InlineData("~.checks[0].id='oil_free'; ~.checks[0].ok=false")]
    [InlineData("~.readings[*].indication=0; ~.readings[*].untapped=")]
    public void A_gauge_that_fails_need_not_be_measured_to_the_end(string edits) =>
        Assert.Equal(Verdict.Fail, Cases.Evaluate(Case, edits).Verdict);

    [Fact]
    public void Readings_off_the_nominal_pressure_are_judged_by_what_the_standard_showed()
    {
        var record = Cases
            .Load(Case)
            .Exact(2, 0, 0.4, 0.8, 1.2, 1.6)
            .With("~.readings[2].actualPressure=0.82; ~.readings[7].actualPressure=0.79");

        var result = Evaluator.Evaluate(record);

        Assert.Equal(
            (0.02, 0.03, 0),
            (result.Item("error").Value, result.Item("hysteresis").Value, result.Item("tap").Value)
        );
        Assert.Equal([false, false, true, false, false], result.Points.Select(point => point.BeyondLimit));
    }

    [Fact]
    public void An_item_reports_the_lowest_of_the_points_that_use_most_of_their_limits()
    {
        var record = Cases
            .Load(Case)
            .Exact(4, 0, 0.4, 0.8, 1.2, 1.6)
            .With("~.readings[4].indication=1.62; ~.readings[17].indication=0.8128");

        var error = Evaluator.Evaluate(record).Item("error");

        Assert.Equal((0.0128, 0.0256), (error.Value, error.Limit));
    }

    [Theory]
    [InlineData(-0.09, "", "")]
    [InlineData(-0.089, "", "points")]
    [InlineData(-0.081, "environment.barometerHpa=900", "")]
    [InlineData(-0.0809, "environment.barometerHpa=900", "points")]
    public void A_vacuum_gauge_is_taken_to_nine_tenths_of_its_range_or_of_the_barometer(
        double deepest,
        string edits,
        string problems
    )
    {
        var result = Evaluator.Evaluate(Ranged(-0.1, 0, edits).Exact(2, deepest, -0.06, -0.04, -0.02, 0));

        Assert.Equal(problems, result.Problems.Ids());
        Assert.Equal([deepest <= -0.09 ? 0.0025 : 0.0016, 0.0016, 0.0016, 0.0016, 0.0016], result.Column("mpe"));
    }

    [Fact]
    public void Each_disputed_point_is_one_word_to_change()
    {
        var compound = Ranged(-0.1, 0.15).Exact(2, -0.05, 0, 0.05, 0.1, 0.15);
        var atTop = Cases.Load(Case, "~.readings[5].indication=1.64; ~.readings[5].untapped=1.64");
        var untapped = Cases.Load(Case, "~.readings[1].indication=0.42; ~.readings[1].untapped=0.43");

        Assert.Equal([0.004, 0.004, 0.004, 0.004, 0.00625], Evaluator.Evaluate(compound).Column("mpe"));
        Assert.Equal([0.0016, 0.0024, 0.0024, 0.0024, 0.00375], Without("wholeCompoundSpan", compound).Column("mpe"));
        Assert.Equal(
            (Verdict.Pass, Verdict.Fail),
            (Evaluator.Evaluate(atTop).Verdict, Without("widenInTopBand", atTop).Verdict)
        );
        Assert.Equal(
            (Verdict.Fail, Verdict.Pass),
            (Evaluator.Evaluate(untapped).Verdict, Without("judgeUntapped", untapped).Verdict)
        );

        static Evaluation Without(string name, Record record)
        {
            var text = Drafts.Dial.Edit($"{name}: yes", $"{name}: no");
            Assert.Empty(DefinitionFile.Check(text).Mistakes);
            return Evaluator.Evaluate(new(record) { Definition = DefinitionFile.Pin(text) });
        }
    }

    [Theory]
    [InlineData(0, 1.6, "0 0.4 0.8 1.2 1.6")]
    [InlineData(0, 2.5, "0 0.5 1 1.5 2 2.5")]
    [InlineData(0, 0.6, "0 0.1 0.2 0.3 0.4 0.5 0.6")]
    [InlineData(0, 1.37, "0 0.3425 0.685 1.0275 1.37")]
    [InlineData(-0.1, 0, "-0.09 -0.08 -0.06 -0.04 -0.02 0")]
    [InlineData(-0.1, 0.15, "-0.092 -0.05 0 0.05 0.1 0.15")]
    public void The_plan_takes_the_numbered_marks_and_passes_when_it_is_followed(
        double lower,
        double upper,
        string marks
    )
    {
        var plan = Planner.Plan(Ranged(lower, upper, "~.readings="));
        foreach (var reading in plan.Skeleton.Indicator.Readings)
        {
            reading.Indication = reading.Untapped = reading.Pressure;
        }

        Assert.Equal(marks, string.Join(' ', plan.Points.Select(point => point.Values["pressure"])));
        Assert.Equal(Verdict.Pass, Evaluator.Evaluate(plan.Skeleton).Verdict);
    }

    [Fact]
    public void A_standard_in_another_unit_is_converted()
    {
        const string inPsi = "instrument.range={'lower':0,'upper':200,'unit':'psi'}; ~.division=5";

        Assert.Equal(Verdict.Pass, Evaluator.Evaluate(Cases.Load(Case, inPsi).Exact(2, 0, 50, 100, 150, 200)).Verdict);
        Assert.Equal(
            "standard_range",
            Evaluator
                .Evaluate(Cases.Load(Case, inPsi + "; standard.range.upper=1.37").Exact(2, 0, 50, 100, 150, 200))
                .Problems.Ids()
        );
    }

    private static Record Ranged(double lower, double upper, string edits = "")
    {
        var record = Cases.Load(
            Case,
            $"standard.range.lower=-0.1; standard.range.upper=2.5; standard.mpe.percentOfSpan=0.01; ~.division=0.002; {edits}"
        );
        (record.Instrument.Range.Lower, record.Instrument.Range.Upper) = (lower, upper);
        return record;
    }
}
