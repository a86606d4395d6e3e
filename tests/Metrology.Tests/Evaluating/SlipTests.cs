using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;

namespace Calibration.Metrology.Tests.Evaluating;

/// <summary>Each bound on a slip, from both sides, and the sound records that lie near them.</summary>
public class SlipTests
{
    private const string Piston = "jjg59-60mpa-first";
    private const string Direct = "jjg59-100mpa-direct";
    private const string Dual = "jjg159-first";
    private const string Transmitter = "nameplate-bar";
    private const string Differential = "jjg882-differential-two-spans";
    private const string Vacuum = "slip-shallow-vacuum";
    private const string RedOil = "red-oil-annex-c";
    private const string Area = "full-pressure-example";

    [Theory]
    [InlineData(Piston, "standard.piston.lambdaPerMpa=#", "-1e-9", "-9e-10")]
    [InlineData(Piston, "standard.piston.lambdaPerMpa=#", "0", "1.1e-4")]
    [InlineData(Piston, "standard.piston.lambdaPerMpa=#", "3.2358320986e-12", "7.399999999999999e-13")]
    [InlineData(Piston, "pistonGauge.expansionPerC=#", "2e-6", "1.9e-6")]
    [InlineData(Piston, "pistonGauge.expansionPerC=#", "5e-5", "5.1e-5")]
    [InlineData(Piston, "pistonGauge.weights[0].densityKgM3=#", "2000", "1999")]
    [InlineData(Piston, "pistonGauge.weights[1].sequence=#", "12", "13")]
    [InlineData(Piston, "pistonGauge.useAirDensityKgM3=#", "0.45", "0.12")]
    [InlineData(Direct, "pistonGauge.crossFloat.surfaceTensionNPerM=#", "0", "0.009")]
    [InlineData(Direct, "pistonGauge.crossFloat.surfaceTensionNPerM=#", "0.1", "31")]
    [InlineData(Dual, "environment.humidityPercent=#", "1", "0.99")]
    [InlineData(Dual, "instrument.range.lower=#", "-0.11", "-0.111")]
    [InlineData(Area, "environment.airDensityKgM3=#", "0.0004", "0.12")]
    [InlineData(Area, "fullPressure.uncertainty.coverageFactor=#", "1", "0.3")]
    [InlineData("nameplate-absolute-near-zero", "instrument.range.lower=#", "0", "-1")]
    [InlineData(Transmitter, "standard.mpe=#", "{'absolute':1e-6}", "{'absolute':0}")]
    [InlineData(Transmitter, "decisionRule=#", "", "'GUARD_BAND'")]
    [InlineData(Transmitter, "receivedOn=#", "'2026-03-01'", "'2026-3'")]
    public void A_value_that_cannot_be_true_is_refused_by_its_field(string name, string edit, string sound, string slip)
    {
        Assert.Empty(Evaluator.Faults(Cases.Load(name, edit.Replace("#", sound, StringComparison.Ordinal))));
        var fault = Assert.Single(
            Evaluator.Faults(Cases.Load(name, edit.Replace("#", slip, StringComparison.Ordinal)))
        );
        Assert.Equal((edit.Split('=')[0], false), (fault.Field, fault.Missing));
    }

    [Theory]
    [InlineData(Piston, "~.nominalAreaCm2=#", "0.104", "0.106")]
    [InlineData(Piston, "~.crossFloat.start.test.massKg=#", "10.6", "10.8")]
    [InlineData(Piston, "~.crossFloat.points[0].test.temperatureC=#", "25.3", "25.4")]
    [InlineData(Piston, "~.weights[1].conventionalMassKg=#", "10.225", "10.22")]
    [InlineData(Piston, "~.weights[1].massKg=#", "10.7", "10.8")]
    [InlineData(Piston, "~.previous.a0Cm2=#", "0.104", "10")]
    [InlineData(Piston, "~.leak.testPressure=#", "240", "241")]
    [InlineData(Piston, "~.leak.drops=[#]", "80", "300")]
    [InlineData(Piston, "date='#'", "2022-01-01", "2021-12-31")]
    [InlineData(Direct, "~.crossFloat.points[0].fluidDensityKgM3=#", "600", "0.927")]
    [InlineData(Direct, "~.crossFloat.head.heightM=#", "3", "62")]
    [InlineData(Dual, "date='#'", "2008-09-25", "2008-09-24")]
    [InlineData(Dual, "~.weights=; ~.discriminationMg=99; standard.piston.a0Cm2=#", "8.3", "8.4")]
    [InlineData(Dual, "~.kRun.points[0].differentialKg=#", "0.104", "1.001")]
    [InlineData(Transmitter, "date='#'", "2020-03-31", "2020-03-30")]
    [InlineData(Transmitter, "receivedOn='#'", "2026-03-12", "2026-03-13")]
    [InlineData(Transmitter, "~.spans[0].readings[0].output=#", "36", "36.01")]
    [InlineData(Transmitter, "~.spans[0].readings[0].output=#", "-12", "-12.01")]
    [InlineData(Transmitter, "~.resolution=#", "1.6", "1.7")]
    [InlineData(Transmitter, "~.head={'densityKgM3':1.3,'heightM':#}", "30", "135")]
    [InlineData(Transmitter, "instrument.serial='A1'; meter.serial=' a1'; meter.model=#", "'other'", "")]
    [InlineData(Transmitter, "instrument.serial=#; standard.serial=#", "'无'", "'7'")]
    [InlineData(Transmitter, "instrument.serial='A1'; auxiliaries=[{'serial':#}]", "'A2'", "'A1'")]
    [InlineData(Differential, "~.staticPressure.limitPercent=2; ~.staticPressure.pressureMpa=#", "48", "160")]
    [InlineData(Differential, "kind='SUBSEQUENT'; ~.leak=; ~.staticPressure=; ~.ratedPressureMpa=#", "0.04", "0.016")]
    [InlineData(Vacuum, "~.leak.testPressure=#", "-110", "-950")]
    [InlineData(RedOil, "~.readings[0].indication=#", "752", "960")]
    [InlineData(RedOil, "~.segments[0].from=#", "0", "10")]
    [InlineData(Area, "instrument.range.upper=#", "364", "363")]
    [InlineData(Area, "environment.temperaturesC=; ~.points[0].test.temperatureC=#", "16", "2.1")]
    [InlineData(Area, "environment.temperaturesC=[#,20.3]", "15", "2.01")]
    [InlineData(Area, "~.nominalAreaCm2=; ~.points[0].test.massKg=#", "8.5", "81.7")]
    public void Values_that_cannot_be_true_together_are_implausible(
        string name,
        string edits,
        string sound,
        string slip
    )
    {
        Assert.Equal("", Problems(sound));
        Assert.Equal("implausible", Problems(slip));

        string Problems(string value) =>
            Cases.Evaluate(name, edits.Replace("#", value, StringComparison.Ordinal)).Problems.Ids();
    }

    [Theory]
    [InlineData(Piston, "standard.range.lower=10", "")]
    [InlineData(Piston, "standard.range.lower=10.1", "standard_range")]
    [InlineData(
        Piston,
        "instrument.range.upper=130; standard.range.upper=160; ~.leak=; ~.weights=; ~.discriminationMg=999",
        "points start_pressure"
    )]
    [InlineData(Piston, "~.crossFloat.uncertainty={}", "")]
    [InlineData(Piston, "~.crossFloat.uncertainty={'standardAreaRelative':0}", "budget")]
    [InlineData(Dual, "standard.range.lower=0.249", "")]
    [InlineData(Dual, "standard.range.lower=0.25", "standard_range")]
    [InlineData(
        Transmitter,
        "measurementStandard={'name':'A','validUntil':'2026-03-12'}; auxiliaries=[{'validUntil':'2026-03-12'}]",
        ""
    )]
    [InlineData(Transmitter, "measurementStandard={'name':'A','validUntil':'2026-03-11'}", "standard_expired")]
    [InlineData(Transmitter, "auxiliaries=[{'serial':'M','validUntil':'2026-03-11'}]", "standard_expired")]
    [InlineData(Transmitter, "~.verifiedAsClass=0.25", "class")]
    [InlineData(Transmitter, "~.verifiedAsClass=0.6", "class")]
    [InlineData("nameplate-class-0.065", "~.verifiedAsClass=", "class")]
    [InlineData(Transmitter, "~.spans[0].readings[1].actualPressure=5.6", "")]
    [InlineData(Transmitter, "~.spans[0].readings[1].actualPressure=5.61", "points")]
    [InlineData(Transmitter, "~.insulationMohm=; ~.insulationAboveMohm=[10]", "missing_item")]
    [InlineData(Differential, "instrument.range.lower=-250", "")]
    [InlineData(Vacuum, "~.leak.testPressure=-90", "")]
    [InlineData(Vacuum, "~.leak.testPressure=-89.9", "test_pressure")]
    [InlineData(Vacuum, "~.leak.testPressure=95", "test_pressure")]
    [InlineData(Vacuum, "~.leak.testPressure=-72.9; environment.barometerHpa=810", "")]
    [InlineData("nameplate-vacuum-at-altitude", "environment.barometerHpa=834", "points")]
    [InlineData("nameplate-vacuum-at-altitude", "environment.barometerHpa=", "points")]
    [InlineData(RedOil, "~.readings[0].actualPressure=71.1", "points")]
    public void The_work_must_reach_what_it_claims(string name, string edits, string problems) =>
        Assert.Equal(problems, Cases.Evaluate(name, edits).Problems.Ids());

    [Theory]
    [InlineData(Piston, "", "weights_incomplete", true)]
    [InlineData(Dual, "", "weights_incomplete", true)]
    [InlineData("slip-drift-of-a0-only", "", "drift_of_a0_only", true)]
    [InlineData("slip-span-part-of-range", "", "partial_range", true)]
    [InlineData("nameplate-digital-resolution", "~.resolution=", "no_resolution", true)]
    [InlineData(Area, "environment.gravity={'city':'上海'}", "gravity_not_measured", true)]
    [InlineData(Area, "~.points[0].pressure=300; ~.points[0].test.massKg=6.12875", "one_gas_density", false)]
    [InlineData(Transmitter, "~.head={'heightM':0.2,'densityKgM3':10}", "one_gas_density", false)]
    [InlineData(Transmitter, "place=", "particulars", false)]
    [InlineData(Transmitter, "meter.certificate=", "particulars", false)]
    [InlineData(Piston, "~.medium=", "particulars", false)]
    [InlineData(Area, "~.uncertainty.tiltArcmin=", "not_used", false)]
    [InlineData(Area, "environment.gravity.city='北京'", "disagreement", false)]
    [InlineData(Area, "environment.airDensityKgM3=1.2; environment.barometerHpa=810", "disagreement", false)]
    public void A_warning_is_printed_if_it_limits_what_the_document_says(
        string name,
        string edits,
        string id,
        bool printed
    )
    {
        var result = Cases.Evaluate(name, edits);

        Assert.Empty(result.Problems);
        Assert.Equal(printed, result.Warnings.Single(warning => warning.Id == id).Printed);
    }

    [Fact]
    public void No_example_has_a_problem_or_a_warning() =>
        Assert.All(Procedures.All.Select(procedure => Evaluator.Evaluate(procedure.Example)), result =>
            Assert.Empty(result.Problems.Concat(result.Warnings))
        );

    /// <summary>A gauge that does not distort gives a λ of almost nothing, which no typed one may be.</summary>
    [Fact]
    public void A_fitted_lambda_serves_as_the_previous_result_however_small()
    {
        var first = Evaluator.Evaluate(new SimulatedGauge(60, 0.02, 0.1, 0).Record());
        var record = Cases.Load(Piston, "kind='SUBSEQUENT'");

        Assert.InRange(Math.Abs(first.Values["lambdaPerMpa"]), 0, 1e-9);
        Assert.Empty(Evaluator.Faults(Procedures.Of(record).WithPrevious(record, first.Values)));
    }
}
