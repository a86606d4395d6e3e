using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using static System.FormattableString;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Metrology.Tests.Evaluating;

public class Jjg882Tests
{
    private const string Gauge = "jjg882-annex-e1",
        Fine = "jjg882-annex-e2",
        Differential = "jjg882-differential-two-spans";

    /// <summary>
    /// A subsequent verification of a faultless 4 to 20 mA transmitter of 0 to 2 MPa, at its planned points, against
    /// faultless standards.
    /// </summary>
    internal static Record Faultless(string edits = "")
    {
        var plan = Planner.Plan(
            Cases.Load(Gauge, "~.spans=; standard.mpe={'absolute':1e-12}; meter.mpe={'absolute':1e-12};" + edits)
        );
        foreach (var reading in plan.Skeleton.Transmitter.Spans.SelectMany(span => span.Readings))
        {
            reading.Output = plan.Points.First(point => point.Values["pressure"] == reading.Pressure).Values[
                "idealOutput"
            ];
        }

        return plan.Skeleton;
    }

    /// <summary>Table 1 for 16 mA. The steps are the last decimal that each is rounded to.</summary>
    [Theory]
    [InlineData(0.05, 0.008, 0.001, 0.0064, 0.0001)]
    [InlineData(0.075, 0.012, 0.001, 0.0096, 0.0001)]
    [InlineData(0.1, 0.016, 0.001, 0.0128, 0.0001)]
    [InlineData(0.2, 0.032, 0.001, 0.0256, 0.0001)]
    [InlineData(0.25, 0.04, 0.001, 0.032, 0.001)]
    [InlineData(0.5, 0.08, 0.01, 0.064, 0.001)]
    [InlineData(1.0, 0.16, 0.01, 0.128, 0.001)]
    [InlineData(1.5, 0.24, 0.01, 0.192, 0.001)]
    public void Errors_and_hystereses_are_rounded_and_then_judged(
        double accuracyClass,
        double mpe,
        double step,
        double firstHysteresis,
        double firstStep
    )
    {
        var record = Faultless(Invariant($"instrument.accuracyClass={accuracyClass}"));
        foreach (var (share, passes) in new[] { (0.5m, true), (0.5001m, false) })
        {
            var (later, first) = (
                Off(record, (decimal)mpe + share * (decimal)step),
                Off(record.With("kind='FIRST'"), -(decimal)firstHysteresis - share * (decimal)firstStep)
            );
            Assert.Equal(
                (mpe, mpe, firstHysteresis),
                (later.Item("error").Limit, later.Item("hysteresis").Limit, first.Item("hysteresis").Limit)
            );
            Assert.Equal(
                (passes, passes, passes),
                (later.Passes("error"), later.Passes("hysteresis"), first.Passes("hysteresis"))
            );
        }

        static Evaluation Off(Record record, decimal error) =>
            Evaluator.Evaluate(record.With(Invariant($"~.spans[0].readings[0].output={4 + error}")));
    }

    [Theory]
    [InlineData(6.4, 40, new[] { 1.0, 2.0, 2.5, 3.0 })]
    [InlineData(6.4, 6, new[] { 1.5, 3.0, 3.5, 4.0 })]
    [InlineData(6.41, 6.01, new[] { 1.5, 3.0, 3.5, 4.0 })]
    [InlineData(16, 6, new[] { 2.0, 4.0, 4.5, 5.0 })]
    [InlineData(16.01, 6, new[] { 2.0, 3.5, 4.0, 4.5 })]
    [InlineData(25, 40, new[] { 2.0, 3.5, 4.0, 4.5 })]
    [InlineData(32, 40, new[] { 2.0, 4.5, 5.0, 5.5 })]
    [InlineData(40, 40, new[] { 2.5, 5.0, 5.5, 6.0 })]
    public void The_static_pressure_limit_is_that_of_table_2(double pressure, double spanKpa, double[] limits)
    {
        foreach (var (accuracyClass, limit) in new[] { 0.2, 0.25, 0.5, 1.0, 1.5 }.Zip(limits.Prepend(limits[0])))
        {
            var record = Cases.Load(
                Differential,
                Invariant(
                    $"instrument.accuracyClass={accuracyClass}; instrument.range.upper={spanKpa}; ~.staticPressure.pressureMpa={pressure}"
                )
            );
            Cases.AssertLimit(
                record,
                "static_pressure",
                (decimal)limit,
                "~.output={'lower':0,'upper':100,'unit':'digital'}; ~.staticPressure.outputAtPressure=0; ~.staticPressure.outputAtAtmosphere=#"
            );
        }
    }

    [Fact]
    public void The_other_items_have_the_limits_of_clause_6()
    {
        Cases.AssertLimit(Cases.Load(Gauge), "insulation", 20, "~.insulationMohm=[500,#]", minimum: true);
        Cases.AssertLimit(Cases.Load(Gauge), "leak", 0.04m, "~.leak={'testPressure':3,'drops':[0.01,-#]}");
        Cases.AssertLimit(Cases.Load(Differential), "leak", 320, "~.leak.drops=[#]");
        Cases.AssertLimit(
            Cases.Load(Gauge, "instrument.range={'lower':-100,'upper':0,'unit':'kPa'}"),
            "leak",
            1.8m,
            "~.leak={'testPressure':-90,'drops':[#]}"
        );
        Cases.AssertLimit(
            Cases.Load(Differential),
            "static_pressure",
            0.5m,
            "~.output={'lower':0,'upper':100,'unit':'digital'}; ~.staticPressure={'pressureMpa':16,'limitPercent':0.5,'outputAtPressure':#,'outputAtAtmosphere':0}"
        );
    }

    [Theory]
    [InlineData(
        Gauge,
        "environment.temperaturesC=[15,25]; environment.changeCPer10Min=1; environment.humidityPercent=80; environment.soakHours=2",
        ""
    )]
    [InlineData(
        Gauge,
        "environment.temperaturesC=[25.01]; environment.humidityPercent=80.1; environment.soakHours=1.99",
        "humidity soak temperature"
    )]
    [InlineData(Gauge, "environment.changeCPer10Min=-1.01", "temperature")]
    [InlineData(Fine, "environment.temperaturesC=[18,22]", "")]
    [InlineData(Fine, "instrument.accuracyClass=0.075; environment.temperaturesC=[22.01]", "temperature")]
    [InlineData(Fine, "instrument.accuracyClass=0.1; environment.temperaturesC=[25]", "")]
    [InlineData(Gauge, "instrument.accuracyClass=1; environment.soakHours=1", "")]
    [InlineData(Gauge, "instrument.accuracyClass=1.5; environment.soakHours=0.99", "soak")]
    [InlineData(Gauge, "instrument.accuracyClass=0.5; environment.soakHours=1", "soak")]
    [InlineData(
        "jjg882-on-site",
        "environment.humidityPercent=95; environment.changeCPer10Min=3; environment.soakHours=1",
        "soak"
    )]
    public void The_conditions_are_those_of_7_1(string name, string edits, string problems) =>
        Assert.Equal(problems, Cases.Evaluate(name, edits).Problems.Ids());

    [Theory]
    [InlineData(
        "~.spans[0].readings[4].pressure=1.8; ~.spans[0].readings[5].pressure=1.8; ~.spans[0].readings[0].pressure=0.2; ~.spans[0].readings[9].pressure=0.2",
        ""
    )]
    [InlineData("~.spans[0].readings[4].pressure=1.799; ~.spans[0].readings[5].pressure=1.799", "points")]
    [InlineData("~.type='ABSOLUTE'; ~.spans[0].readings[0].pressure=0.02; ~.spans[0].readings[9].pressure=0.02", "")]
    [InlineData(
        "~.type='ABSOLUTE'; ~.spans[0].readings[0].pressure=0.0201; ~.spans[0].readings[9].pressure=0.0201",
        "points"
    )]
    [InlineData("~.spans[0].readings[7]=; ~.spans[0].readings[2]=", "points")]
    [InlineData("~.spans[0].readings[7].stroke='UP'", "points")]
    [InlineData("~.spans[0].readings[7].cycle=2", "points")]
    [InlineData(
        "instrument.accuracyClass=0.1; standard.mpe={'absolute':1e-12}; meter.mpe={'absolute':1e-12}",
        "points"
    )]
    [InlineData("~.mandatory=true", "cycles")]
    [InlineData("~.adjustable={'minSpan':0.2,'maxSpan':2}", "")]
    public void The_points_and_cycles_are_those_of_7_3_3(string edits, string problems) =>
        Assert.Equal(problems, Cases.Evaluate(Gauge, edits).Problems.Ids());

    [Theory]
    [InlineData(Gauge, "instrument.accuracyClass=0.3", "class")]
    [InlineData(Gauge, "intervalMonths=13; meter.validUntil='2026-03-11'", "interval standard_expired")]
    [InlineData(Gauge, "~.insulationMohm=", "missing_item")]
    [InlineData(Gauge, "~.insulationMohm=; kind='IN_SERVICE'", "")]
    [InlineData(Gauge, "~.spans=; ~.appearance.ok=false; standard=; meter=", "")]
    [InlineData(Gauge, "~.leak={'testPressure':1.99,'drops':[0]}", "test_pressure")]
    [InlineData(Differential, "~.dielectric=", "missing_item")]
    [InlineData(Differential, "~.dielectric={'waived':'企业标准'}", "")]
    [InlineData(Differential, "~.staticPressure=", "missing_item")]
    [InlineData(Differential, "~.staticPressure=; ~.leak=; ~.dielectric=; ~.spans[0]=; kind='SUBSEQUENT'", "")]
    [InlineData(Differential, "~.spans[1]=", "spans")]
    [InlineData(Differential, "~.staticPressure.pressureMpa=15.99", "test_pressure")]
    [InlineData(Differential, "~.leak.testPressure=15999", "test_pressure")]
    [InlineData(Differential, "~.staticPressure.pressureMpa=40.01", "static_limit")]
    [InlineData(Differential, "~.staticPressure.pressureMpa=42; ~.staticPressure.limitPercent=2", "")]
    [InlineData(Differential, "instrument.accuracyClass=0.1", "points static_limit")]
    public void Each_kind_requires_the_items_of_table_5(string name, string edits, string problems) =>
        Assert.Equal(problems, Cases.Evaluate(name, edits).Problems.Ids());

    /// <summary>
    /// With only the meter's error a, U = 2a/√3: a quarter of 0.032 mA at a = 0.0069282, and a third of 0.008 mA at a =
    /// 0.0023094.
    /// </summary>
    [Theory]
    [InlineData(0.2, "meter.mpe.absolute=0.006928", "")]
    [InlineData(0.2, "meter.mpe.absolute=0.006929", "standard_uncertainty")]
    [InlineData(0.05, "meter.mpe.absolute=0.002309", "")]
    [InlineData(0.05, "meter.mpe.absolute=0.002310", "standard_uncertainty")]
    [InlineData(0.2, "standard.range.lower=0.5; meter.range.lower=4", "")]
    [InlineData(0.2, "standard.range.lower=0.501", "standard_range")]
    [InlineData(0.2, "meter.range.upper=19.99", "standard_range")]
    public void The_standards_must_reach_every_point_and_be_good_enough(
        double accuracyClass,
        string edits,
        string problems
    ) =>
        Assert.Equal(
            problems,
            Evaluator
                .Evaluate(Faultless(Invariant($"instrument.accuracyClass={accuracyClass}")).With(edits))
                .Problems.Ids()
        );
}
