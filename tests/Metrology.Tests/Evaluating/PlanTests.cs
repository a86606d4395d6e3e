using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Metrology.Tests.Evaluating;

public class PlanTests
{
    private const string Piston = "jjg59-60mpa-first",
        Transmitter = "jjg882-annex-e1";

    [Theory]
    [InlineData(Piston, "~=", new[] { 20.0, 30, 40, 50, 60 }, 1)]
    [InlineData(Piston, "~=; kind='IN_SERVICE'", new double[0], 1)]
    [InlineData(Piston, "~=; instrument.range.upper=100", new[] { 20.0, 30, 40, 50, 60 }, 1)]
    [InlineData(Piston, "~={'crossFloat':{'method':'DIRECT'}}; standard=", new[] { 12.0, 24, 36, 48, 60 }, 1)]
    [InlineData("jjg159-class-0.05", "~=", new[] { 0.15, 0.2, 0.25 }, 1)]
    [InlineData(Transmitter, "~=", new[] { 0, 0.5, 1, 1.5, 2 }, 1)]
    [InlineData(Transmitter, "~={'mandatory':true}; standard.range.upper=1.9", new[] { 0, 0.5, 1, 1.5, 1.9 }, 3)]
    [InlineData(
        Transmitter,
        "~=; instrument.accuracyClass=0.075",
        new[] { 0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2 },
        2
    )]
    [InlineData("jjg882-differential-two-spans", "~.spans=", new[] { 0.0, 1, 2, 3, 4, 0, 10, 20, 30, 40 }, 1)]
    [InlineData("red-oil-annex-c", "~.readings=", new[] { 0.0, 50, 100, 120, 240, 360, 480, 600 }, 1)]
    [InlineData("full-pressure-example", "~.points=", new[] { 200.0, 300, 400 }, 1)]
    public void A_plan_has_the_prescribed_points_and_a_skeleton_that_is_only_unfinished(
        string name,
        string edits,
        double[] pressures,
        int cycles
    )
    {
        var plan = Planner.Plan(Cases.Load(name, edits));

        Assert.Equal(
            pressures,
            plan.Points.Where(point => point.Values.ContainsKey("pressure")).Select(point => point.Values["pressure"])
        );
        Assert.Equal(cycles, plan.Cycles);
        Assert.NotEmpty(Evaluator.Preview(plan.Skeleton).Missing);
        Assert.Equal(plan, Planner.Plan(plan.Skeleton));
    }

    [Fact]
    public void A_plan_gives_limits_and_conditions_in_the_instrument_s_unit()
    {
        var plan = Planner.Plan(Cases.Load(Piston, "instrument.range={'lower':1200,'upper':60000,'unit':'kPa'}; ~="));

        Assert.Equal(
            new PlannedItem
            {
                Id = "leak",
                Clause = "5.8",
                Required = true,
                Limit = 1250,
                Unit = "kPa",
                TestPressure = 80000,
            },
            plan.Items.Single(item => item.Id == "leak")
        );
        Assert.Equal(
            new PlannedConditions
            {
                MinTemperatureC = 19,
                MaxTemperatureC = 21,
                MaxHumidityPercent = 80,
                MinSoakHours = 2,
            },
            plan.Conditions
        );
        Assert.Equal((10000, 12), (plan.StartPressure, plan.MaxIntervalMonths));
        Assert.Equal(
            [20000, 30000, 40000, 50000, 60000, 60000, 50000, 40000, 30000, 20000],
            plan.Skeleton.PistonGauge.CrossFloat.Points.Select(point => point.Pressure)
        );
    }

    [Fact]
    public void An_instrument_outside_the_regulation_has_no_plan_and_a_heading_without_one_is_refused()
    {
        var plan = Planner.Plan(Cases.Load(Piston, "instrument.accuracyClass=0.1"));

        Assert.Equal(("class", 0), (plan.Problems.Ids(), plan.Items.Count));
        Assert.Equal(
            "instrument.accuracyClass",
            Assert
                .Single(
                    Assert
                        .Throws<RecordException>(() => Planner.Plan(Cases.Load(Piston, "instrument.accuracyClass=")))
                        .Faults
                )
                .Field
        );
    }

    [Theory]
    [InlineData(Piston, "", "")]
    [InlineData(
        Piston,
        "standard.accuracyClass=0.02; standard.validUntil='2026-01-01'",
        "standard_class standard_expired"
    )]
    [InlineData(Piston, "standard.piston=", "standard_data")]
    [InlineData("jjg159-first", "standard.piston.areaMpePercent=0.005", "standard_class")]
    [InlineData(Transmitter, "standard.range.upper=1.8", "")]
    [InlineData(Transmitter, "standard.range.upper=1.79", "standard_range")]
    [InlineData(Transmitter, "standard.range.upper=6", "standard_uncertainty")]
    [InlineData("red-oil-annex-c", "standard.mpe.percentOfSpan=0.05", "standard_uncertainty")]
    public void A_candidate_is_fit_or_says_why_not(string name, string edits, string findings)
    {
        var heading = Cases.Load(name, name == Transmitter ? "~.spans=" : "");
        var fitness = Assert.Single(Planner.Plan(heading, heading.With(edits).Standard).Standards);
        Assert.Equal((findings, findings.Length == 0, false), (fitness.Findings.Ids(), fitness.Fit, fitness.Meter));
    }

    [Fact]
    public void A_candidate_in_milliamperes_is_judged_as_the_meter()
    {
        var heading = Cases.Load(Transmitter, "~.spans=; standard.validUntil='2020-01-01'");
        var judged = Planner
            .Plan(
                heading,
                heading.Meter,
                heading.With("meter.mpe.absolute=0.01").Meter,
                heading.With("meter.range.unit='V'").Meter
            )
            .Standards;

        Assert.Equal(["", "standard_uncertainty", "standard_data"], judged.Select(meter => meter.Findings.Ids()));
        Assert.All(judged, meter => Assert.True(meter.Meter));
    }

    [Fact]
    public void The_standards_of_a_heading_are_judged_as_the_finished_record_judges_them() =>
        Assert.All(Cases.Usable, name =>
        {
            var record = Cases.Load(name);
            Assert.Equal(
                Evaluator
                    .Evaluate(record)
                    .Problems.Where(problem => problem.Id.StartsWith("standard_", StringComparison.Ordinal))
                    .Ids(),
                Procedures.Of(record).StandardFindings(record).Ids()
            );
        });

    [Fact]
    public void A_result_becomes_the_next_record_s_previous_one_and_makes_a_standard()
    {
        var (first, procedure) = (Cases.Load(Piston), Procedures.Find("JJG 59-2022")!);
        var result = Evaluator.Evaluate(first);
        var next = procedure.WithPrevious(first.With("kind='SUBSEQUENT'"), result.Values);

        Assert.Equal(0, Evaluator.Evaluate(next).Item("area_drift").Value, 1e-12);
        Assert.Null(procedure.WithPrevious(first, result.Values).PistonGauge.Previous);
        Assert.Equal(Cases.Load("jjg59-drifted"), procedure.WithPrevious(Cases.Load("jjg59-drifted"), result.Values));
        Assert.Equal(
            new PistonConstants
            {
                A0Cm2 = result.Values["a0Cm2"],
                LambdaPerMpa = result.Values["lambdaPerMpa"],
                ExpansionPerC = 2.4e-5,
            },
            procedure.AsStandard(first, result)!.Piston
        );
        Assert.Equal(new DriftRule("a0Cm2", 0.012m), procedure.Drift(first.Instrument));
        Assert.Equal(
            [12, 24, null],
            new[] { Record.Types.Kind.First, Record.Types.Kind.Subsequent, Record.Types.Kind.InService }.Select(
                procedure.MaxIntervalMonths
            )
        );
    }

    [Theory]
    [InlineData("jjg59-weight-out", false)]
    [InlineData("jjg59-in-service", false)]
    [InlineData("jjg159-first", true)]
    [InlineData(Transmitter, false)]
    [InlineData("full-pressure-example", true)]
    public void Only_a_good_result_with_an_area_makes_a_standard(string name, bool makesOne)
    {
        var record = Cases.Load(name);
        Assert.Equal(makesOne, Procedures.Of(record).AsStandard(record, Evaluator.Evaluate(record))?.Piston.A0Cm2 > 0);
    }
}
