using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;

namespace Calibration.Metrology.Tests.Evaluating;

public class Jjg59Tests
{
    private const string First = "jjg59-60mpa-first",
        Later = "jjg59-remeasured-point",
        InService = "jjg59-in-service",
        Direct = "jjg59-direct-b3",
        Simplified = "jjg59-simplified-3";

    [Theory]
    [InlineData(
        First,
        "environment.humidityPercent=80; environment.soakHours=2; environment.otherTemperaturesC=[18,22]; standard.validUntil='2026-03-12'",
        ""
    )]
    [InlineData(
        First,
        "environment.humidityPercent=80.01; environment.soakHours=1.99; standard.validUntil='2026-03-11'",
        "humidity soak standard_expired"
    )]
    [InlineData(First, "environment.otherTemperaturesC=[22.01]", "temperature")]
    [InlineData(
        InService,
        "environment.temperaturesC=[18,22]; standard.accuracyClass=0.05; standard.range.upper=6; intervalMonths=60",
        ""
    )]
    [InlineData(InService, "environment.temperaturesC=[17.99]; standard=", "temperature")]
    [InlineData(First, "~.medium='OIL_KEROSENE'", "medium")]
    [InlineData(Simplified, "~.medium='SEBACATE'", "medium")]
    [InlineData(First, "~.viscosityMm2S=20", "")]
    [InlineData(First, "~.viscosityMm2S=25.01; ~.medium=", "medium")]
    [InlineData(Simplified, "~.viscosityMm2S=12", "")]
    [InlineData(Simplified, "~.viscosityMm2S=8.99", "medium")]
    public void The_conditions_are_those_of_7_2(string name, string edits, string problems) =>
        Assert.Equal(problems, Cases.Evaluate(name, edits).Problems.Ids());

    [Theory]
    [InlineData(First, "instrument.range.upper=500.1", "range")]
    [InlineData(
        First,
        "instrument.range.lower=0.05; instrument.range.upper=0.59; environment.humidityPercent=90",
        "humidity range"
    )]
    [InlineData(First, "instrument.accuracyClass=0.1", "class")]
    [InlineData(First, "instrument.accuracyClass=0.005; instrument.range.upper=400", "class")]
    [InlineData(First, "standard.accuracyClass=0.01", "standard_class")]
    [InlineData(First, "standard.accuracyClass=; standard.primary=true", "")]
    [InlineData(First, "instrument.accuracyClass=0.05; standard.accuracyClass=0.02", "")]
    [InlineData(First, "instrument.accuracyClass=0.05; standard.accuracyClass=0.05", "standard_class")]
    [InlineData("jjg59-250mpa-class-0.005", "standard.primary=false; standard.accuracyClass=0.002", "standard_class")]
    [InlineData("jjg59-250mpa-class-0.005", "standard.range.upper=1000", "")]
    [InlineData(First, "standard.range.upper=160", "standard_range")]
    [InlineData(First, "standard.range.upper=25", "standard_range start_pressure")]
    public void The_gauge_and_its_standard_must_be_within_the_regulation(string name, string edits, string problems) =>
        Assert.Equal(problems, Cases.Evaluate(name, edits).Problems.Ids());

    [Theory]
    [InlineData("~.rotationSeconds=[400,400]", "repeats")]
    [InlineData("~.fallRatesMmPerMin=[0.1,0.1]", "repeats")]
    [InlineData("~.rotationPressure=1.2; ~.fallRatePressure=60; ~.leak.testPressure=81", "")]
    [InlineData("~.rotationPressure=1.3", "test_pressure")]
    [InlineData("~.fallRatePressure=59", "test_pressure")]
    [InlineData("~.leak.testPressure=79.99", "test_pressure")]
    [InlineData("~.crossFloat.points[5]=; ~.crossFloat.points[4]=", "points")]
    [InlineData("~.crossFloat.points[9].stroke='UP'", "points")]
    [InlineData("~.crossFloat.points[9].pressure=20.1", "points")]
    [InlineData("~.crossFloat.points[0].pressure=10; ~.crossFloat.points[9].pressure=10", "points")]
    [InlineData("~.crossFloat.points[4].test.massKg=51000", "implausible")]
    [InlineData("~.crossFloat.start.pressure=10.1", "start_pressure")]
    public void The_items_must_be_measured_as_7_3_says(string edits, string problems) =>
        Assert.Equal(problems, Cases.Evaluate(First, edits).Problems.Ids());

    [Theory]
    [InlineData(
        "FIRST",
        "appearance piston_system weights_condition area masses perpendicularity rotation fall_rate discrimination leak"
    )]
    [InlineData(
        "SUBSEQUENT",
        "appearance piston_system weights_condition area masses perpendicularity rotation fall_rate discrimination area_drift"
    )]
    [InlineData("IN_SERVICE", "piston_system weights_condition perpendicularity rotation fall_rate")]
    public void Each_kind_requires_the_items_of_table_10(string kind, string items) =>
        Assert.Equal(
            items,
            string.Join(
                ' ',
                Evaluator.Preview(Cases.Load(First, $"kind='{kind}'; ~=")).Missing.Select(missing => missing.Id)
            )
        );

    [Theory]
    [InlineData(First, "~.appearance={'waived':'不便'}", Verdict.Invalid, "")]
    [InlineData(First, "~.weights[0].piston=false", Verdict.Invalid, "")]
    [InlineData(First, "~.crossFloat=; ~.fallRatesMmPerMin=[1,1,1]", Verdict.Fail, "")]
    [InlineData(First, "~.pistonSystem.ok=false; environment.soakHours=1", Verdict.Invalid, "")]
    [InlineData(First, "intervalMonths=6", Verdict.Pass, "2026-09-11")]
    [InlineData(First, "intervalMonths=13", Verdict.Invalid, "")]
    [InlineData(Later, "intervalMonths=24", Verdict.Pass, "2028-03-11")]
    [InlineData(Later, "intervalMonths=25", Verdict.Invalid, "")]
    [InlineData(Later, "~.previous=", Verdict.Invalid, "")]
    [InlineData(Later, "~.leak={'testPressure':80,'drops':[2]}", Verdict.Fail, "")]
    [InlineData(InService, "~.appearance.ok=false", Verdict.Fail, "")]
    [InlineData("jjg59-drifted", "~.previous.apMaxCm2=; ~.fallRatesMmPerMin=[0.8,0.8,0.8]", Verdict.Pass, "2028-03-11")]
    [InlineData("jjg59-weight-out", "~.weights[2].superseded='重新称量'", Verdict.Pass, "2028-03-11")]
    public void The_verdict_and_the_date_follow_from_items_and_problems(
        string name,
        string edits,
        Verdict verdict,
        string validUntil
    )
    {
        var result = Cases.Evaluate(name, edits);
        Assert.Equal((verdict, validUntil), (result.Verdict, result.ValidUntil));
    }

    /// <summary>At g = 9.765625 m/s², a tenth of the MPE at the start point is worth exactly 102.4 mg.</summary>
    [Theory]
    [InlineData(Simplified, "environment.gravity.measuredMS2=9.765625; ~.crossFloat.recheck.trimMg=-102.4", "3", false)]
    [InlineData(
        Simplified,
        "environment.gravity.measuredMS2=9.765625; ~.crossFloat.recheck.trimMg=102.400001",
        "2",
        true
    )]
    [InlineData(
        Simplified,
        "~.crossFloat.points[*].test.temperatureC=; ~.crossFloat.start.test=; ~.expansionPerC=",
        "3",
        false
    )]
    [InlineData(Simplified, "~.crossFloat.recheck=", "2", true)]
    [InlineData(Simplified, "~.crossFloat.formula='NO_BUOYANCY'", "2", true)]
    [InlineData("jjg59-simplified-7", "~.crossFloat.recheck.trimMg=511", "6", true)]
    [InlineData(Direct, "~.expansionPerC=1e-5; ~.crossFloat.surfaceTensionNPerM=", "B.3", false)]
    [InlineData(Direct, "~.expansionPerC=1.001e-5", "B.1", true)]
    [InlineData(Direct, "instrument.accuracyClass=0.01; ~.crossFloat.formula='NO_BUOYANCY'", "B.2", false)]
    [InlineData(Direct, "instrument.accuracyClass=0.005; ~.crossFloat.formula='NO_BUOYANCY'", "B.1", true)]
    [InlineData("jjg59-100mpa-direct", "~.crossFloat.formula='SIMPLIFIED'; ~.expansionPerC=9e-6", "B.6", true)]
    public void A_simplified_formula_is_used_only_where_it_is_allowed(
        string name,
        string edits,
        string formula,
        bool fellBack
    )
    {
        var result = Cases.Evaluate(name, edits);
        Assert.Equal(
            (formula, fellBack),
            (result.Formula, result.Warnings.Any(warning => warning.Id == "formula_fallback"))
        );
    }

    [Theory]
    [InlineData(First, "~.crossFloat.points[4].pressure=59; ~.crossFloat.points[5].pressure=59", "extrapolated")]
    [InlineData(First, "~.crossFloat.points[0].pressure=27; ~.crossFloat.points[9].pressure=27", "uneven_points")]
    [InlineData(First, "~.crossFloat.points[0].pressure=26; ~.crossFloat.points[9].pressure=26", "")]
    [InlineData(Direct, "~.crossFloat.points[0].pressure=0.6; ~.crossFloat.points[9].pressure=0.6", "")]
    [InlineData(Direct, "~.crossFloat.points[0].pressure=0.59; ~.crossFloat.points[9].pressure=0.59", "unusual_loads")]
    [InlineData(Direct, "~.crossFloat.points[0].pressure=1.21; ~.crossFloat.points[9].pressure=1.21", "unusual_loads")]
    [InlineData(InService, "~.weights=[{'nominalMassKg':1,'massKg':1}]", "weights_not_judged")]
    public void What_is_unusual_is_a_warning(string name, string edits, string warnings) =>
        Assert.Equal(warnings, Cases.Evaluate(name, "~.weights=; " + edits).Warnings.Ids());

    [Theory]
    [InlineData("~.useGravity={'latitudeDeg':31.2,'altitudeM':4}", "gravity")]
    [InlineData("~.useGravity={'city':'上海','measuredMS2':9.794612}", "")]
    [InlineData(
        "~.useGravity=; ~.weights=[{'piston':true,'nominalMassKg':1,'massKg':1},{'nominalMassKg':1,'massKg':1}]",
        ""
    )]
    public void The_best_classes_need_a_measured_gravity_for_weights_marked_in_pressure(
        string edits,
        string problems
    ) => Assert.Equal(problems, Cases.Evaluate("jjg59-100mpa-direct", edits).Problems.Ids());

    /// <summary>By formula (11), 1 kg of aluminium has a conventional mass of (1 − 1.2/2700)/0.99985 = 0.99970551 kg.</summary>
    [Fact]
    public void A_weight_that_is_out_says_how_much_to_add_and_as_which_kind_of_mass()
    {
        var rows = Cases
            .Evaluate(
                First,
                "~.weights=[{'piston':true,'nominalMassKg':1,'massKg':1,'densityKgM3':2700},{'nominalMassKg':1,'nominalIsTrueMass':true,'massKg':1,'densityKgM3':2700}]"
            )
            .Weights;

        Assert.Equal([(true, true), (false, false)], rows.Select(row => (row.BeyondLimit, row.ConventionalMass)));
        Assert.Equal(294.49, rows[0].Values["trimMg"], 0.01);
        Assert.DoesNotContain("trimMg", rows[1].Values.Keys);
    }
}
