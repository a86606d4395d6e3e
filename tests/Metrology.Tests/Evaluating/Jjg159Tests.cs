using Calibration.Contracts.Evaluating;
using static System.FormattableString;

namespace Calibration.Metrology.Tests.Evaluating;

public class Jjg159Tests
{
    private const string Fine = "jjg159-first",
        Coarse = "jjg159-class-0.05";

    [Theory]
    [InlineData(Fine, 0.01, 0.005, 0.005, 2, 0.3, 0.5, 10)]
    [InlineData(Coarse, 0.02, 0.02, 0.01, 5, 0.5, 1.0, 20)]
    public void Each_class_has_its_limits(
        string name,
        double area,
        double ratio,
        double masses,
        int perpendicularity,
        double simpleFall,
        double differentialFall,
        int discrimination
    )
    {
        var record = Cases.Load(name);
        Cases.AssertLimit(record, "perpendicularity_simple", perpendicularity, "~.simple.perpendicularityArcmin=[#]");
        Cases.AssertLimit(
            record,
            "perpendicularity_differential",
            perpendicularity,
            "~.differential.perpendicularityArcmin=[1,#]"
        );
        Cases.AssertLimit(record, "rotation_simple", 20, "~.simple.rotationSeconds=[#,#]", minimum: true);
        Cases.AssertLimit(record, "rotation_differential", 10, "~.differential.rotationSeconds=[#,#,#]", minimum: true);
        Cases.AssertLimit(record, "fall_rate_simple", (decimal)simpleFall, "~.simple.fallRatesMmPerMin=[0,0,#]");
        Cases.AssertLimit(
            record,
            "fall_rate_differential",
            (decimal)differentialFall,
            "~.differential.fallRatesMmPerMin=[#,0,0]"
        );
        Cases.AssertLimit(record, "discrimination", discrimination, "~.discriminationMg=#");
        foreach (var past in new[] { 1m, 1.000001m })
        {
            var result = Evaluator.Evaluate(
                record.With(
                    Spread("kRun", "simpleKg", "differentialKg", past * (decimal)ratio)
                        + Spread("areaRun", "standardKg", "testKg", past * (decimal)area)
                        + Invariant(
                            $"~.weights=[{{'nominalMassKg':0.3,'massKg':{0.3m * (1 - past * (decimal)masses / 100)}}}]"
                        )
                )
            );
            Assert.Equal(
                (past == 1, past == 1, past == 1),
                (result.Passes("k"), result.Passes("area"), result.Passes("masses"))
            );
        }

        // A third, which no decimal holds, with one balance above it and one below.
        static string Spread(string run, string given, string balancing, decimal percent) =>
            Invariant(
                $"~.{run}.points[*].{given}=0.3; ~.{run}.points[*].{balancing}=0.1; ~.{run}.points[0].{balancing}={0.1m + percent / 1000}; ~.{run}.points[1].{balancing}={0.1m - percent / 1000};"
            );
    }

    [Theory]
    [InlineData(0.25, 0.4, 0.01, "")]
    [InlineData(0.42, 0.4, 0.01, "leak_below_range")]
    [InlineData(0.425, 0.8, 0.02, "")]
    [InlineData(0.8, 1.2, 0.02, "")]
    [InlineData(1, 1.2, 0.02, "")]
    public void The_leak_test_is_that_of_the_nearest_row(double upper, double pressure, double drop, string warnings)
    {
        var record = Cases.Load(Fine, Invariant($"instrument.range.upper={upper}; ~.leak.testPressure={pressure}"));
        var result = Evaluator.Evaluate(record);

        Cases.AssertLimit(record, "leak", (decimal)drop, "~.leak.drops=[#]");
        Assert.Equal(
            ("", warnings),
            (result.Problems.Ids(), result.Warnings.Where(warning => warning.Id == "leak_below_range").Ids())
        );
        Assert.Equal(
            "test_pressure",
            Evaluator.Evaluate(record.With(Invariant($"~.leak.testPressure={pressure - 1e-9}"))).Problems.Ids()
        );
    }

    [Theory]
    [InlineData(Fine, "~.kRun.recheck.trimMg=20.01", "recheck")]
    [InlineData(Fine, "~.areaRun.recheck=", "recheck")]
    [InlineData(Coarse, "~.kRun.recheck.trimMg=25; ~.areaRun.recheck.trimMg=-25", "")]
    [InlineData(Coarse, "~.areaRun.recheck.trimMg=-25.01", "recheck")]
    [InlineData(Fine, "~.kRun.points[3]=", "points")]
    [InlineData(Fine, "~.areaRun.points[9].stroke='UP'", "points")]
    [InlineData(Fine, "instrument.accuracyClass=0.05", "points")]
    [InlineData(Fine, "~.kRun.points[3].superseded='重测'", "points")]
    public void A_run_has_its_balances_and_its_start_point_holds(string name, string edits, string problems) =>
        Assert.Equal(problems, Cases.Evaluate(name, edits).Problems.Ids());

    [Theory]
    [InlineData(
        Fine,
        "standard.piston.areaMpePercent=0.00499; environment.temperaturesC=[19,21]; environment.otherTemperaturesC=[22]; ~.viscosityMm2S=9",
        ""
    )]
    [InlineData(
        Fine,
        "standard.piston.areaMpePercent=0.005; environment.temperaturesC=[21.01]; ~.viscosityMm2S=12.1",
        "medium standard_class temperature"
    )]
    [InlineData(Coarse, "standard.piston.areaMpePercent=0.00999; environment.temperaturesC=[18,22]", "")]
    [InlineData(
        Coarse,
        "standard.piston.areaMpePercent=0.01; environment.temperaturesC=[17.99]",
        "standard_class temperature"
    )]
    [InlineData(Fine, "environment.humidityPercent=80.1; environment.soakHours=1.9", "humidity soak")]
    [InlineData(Fine, "instrument.range.upper=1.01", "range")]
    [InlineData(Fine, "instrument.accuracyClass=0.01", "class")]
    [InlineData(Fine, "~.simple.rotationSeconds=[30]", "repeats")]
    [InlineData(Fine, "~.differential.fallRatesMmPerMin=[0.1,0.1]", "repeats")]
    [InlineData(Fine, "kind='IN_SERVICE'; ~.appearance=; ~.leak=", "")]
    [InlineData(Fine, "kind='IN_SERVICE'; ~.weights=", "missing_item")]
    [InlineData(Fine, "kind='SUBSEQUENT'; ~.leak=; intervalMonths=25", "interval missing_item")]
    [InlineData(Fine, "intervalMonths=13", "interval")]
    public void The_work_is_done_as_clause_6_says(string name, string edits, string problems) =>
        Assert.Equal(problems, Cases.Evaluate(name, edits).Problems.Ids());

    [Theory]
    [InlineData("~.kRun.points[0].simpleKg=0.21; ~.kRun.points[0].differentialKg=0.105", "")]
    [InlineData("~.kRun.points[0].simpleKg=0.2101", "unusual_loads")]
    [InlineData("~.areaRun.points[9].standardKg=0.48", "unusual_loads")]
    public void A_load_over_five_percent_from_the_prescribed_one_is_a_warning(string edits, string warnings) =>
        Assert.Equal(
            warnings,
            Cases.Evaluate(Fine, edits).Warnings.Where(warning => warning.Id == "unusual_loads").Ids()
        );
}
