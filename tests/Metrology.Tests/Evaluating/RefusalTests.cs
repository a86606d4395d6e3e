using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Metrology.Tests.Evaluating;

public class RefusalTests
{
    private const string Piston = "jjg59-60mpa-first",
        Direct = "jjg59-direct-pieces",
        Dual = "jjg159-first",
        Transmitter = "jjg882-annex-d";

    public static TheoryData<string> Shapes =>
        [
            Piston,
            Direct,
            "jjg59-simplified-7",
            "jjg59-thin-air",
            Dual,
            "jjg882-differential-two-spans",
            "red-oil-out-of-limit",
            "full-pressure-example",
        ];

    [Theory]
    [InlineData(Piston, "procedure=", "procedure")]
    [InlineData(
        Piston,
        "date=; kind=; instrument.accuracyClass=; instrument.range.unit=",
        "date kind instrument.accuracyClass instrument.range.unit"
    )]
    [InlineData(Piston, "environment=", "environment.temperaturesC environment.humidityPercent environment.soakHours")]
    [InlineData(
        Piston,
        "standard.piston.lambdaPerMpa=; standard.validUntil=",
        "standard.validUntil standard.piston.lambdaPerMpa"
    )]
    [InlineData(
        Piston,
        "~.crossFloat.points[2].test.temperatureC=; ~.crossFloat.points[3].stroke=",
        "~.crossFloat.points[2].test.temperatureC ~.crossFloat.points[3].stroke"
    )]
    [InlineData(Piston, "~.crossFloat.method=", "~.crossFloat.method")]
    [InlineData(Piston, "~.useGravity=; ~.weights[1].massKg=", "~.weights[1].massKg ~.useGravity")]
    [InlineData(
        Piston,
        "~.useGravity={'latitudeDeg':31}; ~.nominalAreaCm2=",
        "~.useGravity.altitudeM ~.nominalAreaCm2"
    )]
    [InlineData(Piston, "~.leak.testPressure=; ~.appearance={'note':'划痕'}", "~.appearance.ok ~.leak.testPressure")]
    [InlineData(
        Direct,
        "~.crossFloat.head=; ~.crossFloat.surfaceTensionNPerM=; environment.gravity=",
        "~.crossFloat.head.densityKgM3 environment.gravity ~.crossFloat.head.heightM ~.crossFloat.surfaceTensionNPerM"
    )]
    [InlineData(
        Dual,
        "standard.piston.areaMpePercent=; ~.kRun.points[0].differentialKg=",
        "~.kRun.points[0].differentialKg standard.piston.areaMpePercent"
    )]
    [InlineData(
        Transmitter,
        "standard.mpe=; meter.mpe={}; ~.head.densityKgM3=",
        "standard.mpe meter.mpe ~.head.densityKgM3"
    )]
    [InlineData(
        "jjg882-differential-two-spans",
        "~.ratedPressureMpa=; ~.staticPressure.outputAtAtmosphere=",
        "~.ratedPressureMpa ~.staticPressure.outputAtAtmosphere"
    )]
    [InlineData("red-oil-annex-c", "~.segments=; ~.readings[4].indication=", "~.readings[4].indication ~.segments")]
    [InlineData(
        "full-pressure-example",
        "environment={'barometerHpa':1000,'temperaturesC':[20]}",
        "environment.humidityPercent environment.gravity"
    )]
    public void An_absent_value_is_named_and_never_read_as_zero(string name, string edits, string fields) =>
        AssertFaults(name, edits, fields, missing: true);

    [Theory]
    [InlineData(Piston, "procedure='JJG 59'", "procedure")]
    [InlineData(
        Piston,
        "date='2026-02-30'; standard.validUntil='2028/10/31'; intervalMonths=0",
        "intervalMonths date standard.validUntil"
    )]
    [InlineData(
        Piston,
        "instrument.range.unit='atm'; standard.range.upper=1",
        "instrument.range.unit standard.range.upper"
    )]
    [InlineData(
        Piston,
        "environment.humidityPercent=101; environment.barometerHpa=101.3",
        "environment.humidityPercent environment.barometerHpa"
    )]
    [InlineData(
        Piston,
        "~.weights[1].densityKgM3=7.8; ~.fallRatesMmPerMin=[0.1,-0.1,0.1]",
        "~.fallRatesMmPerMin[1] ~.weights[1].densityKgM3"
    )]
    [InlineData(Piston, "~.useGravity.city='Shanghai'", "~.useGravity.city")]
    [InlineData(
        Piston,
        "~.weights[2].sequence=1; ~.weights[3].nominalPressure=5",
        "~.weights[2].sequence ~.weights[3].nominalPressure"
    )]
    [InlineData(
        Piston,
        "~.weights[0].nominalMassKg=1; ~.appearance.waived='不便'",
        "~.weights[0].nominalMassKg ~.appearance.waived"
    )]
    [InlineData(Piston, "~.weights[0].nominalPressure=-1", "~.weights[0].nominalPressure")]
    [InlineData(Direct, "~.crossFloat.points[0].test.massKg=10", "~.crossFloat.points[0].test.massKg")]
    [InlineData(Direct, "~.crossFloat.head.heightM=-900", "~")]
    [InlineData(
        Dual,
        "~.kRun.points[0].simpleKg=0; ~.weights[0].nominalPressure=0",
        "~.kRun.points[0].simpleKg ~.weights[0].nominalPressure"
    )]
    [InlineData(Transmitter, "~.output.upper=4; ~.spans[0].upper=0", "~.output.upper ~.spans[0].upper")]
    [InlineData(Transmitter, "meter.range.unit='V'", "meter.range.unit")]
    [InlineData(
        Transmitter,
        "~.staticPressure={'pressureMpa':1,'outputAtPressure':4,'outputAtAtmosphere':4}",
        "~.staticPressure"
    )]
    [InlineData("red-oil-annex-c", "kind='FIRST'; ~.segments[2].from=50", "kind ~.segments[2].from")]
    public void A_bad_value_is_named(string name, string edits, string fields) =>
        AssertFaults(name, edits, fields, missing: false);

    [Fact]
    public void The_readings_of_another_procedure_are_refused() =>
        Assert.Contains(Evaluator.Faults(Cases.Load(Dual, "procedure='JJG 59-2022'")), fault =>
            fault is { Field: "dualPiston", Missing: false }
        );

    [Fact]
    public void A_superseded_slip_is_no_fault() =>
        Assert.Empty(
            Evaluator.Faults(Cases.Load("jjg59-weight-out", "~.weights[2].massKg=0; ~.weights[2].superseded='误录'"))
        );

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Whatever_is_left_out_a_record_is_only_unfinished(string name) =>
        Vary(
            name,
            (message, field) => [() => field.Accessor.Clear(message)],
            record =>
            {
                Assert.DoesNotContain(Evaluator.Faults(record), fault => !fault.Missing);
                var preview = Evaluator.Preview(record);
                Assert.DoesNotContain(preview.Problems, problem => problem.Id != "gravity");
                Assert.True(preview.Missing.Count > 0 || preview.Equals(Evaluator.Evaluate(record)));
            }
        );

    [Theory]
    [MemberData(nameof(Shapes))]
    public void No_number_gives_anything_but_a_result_or_a_refusal(string name) =>
        Vary(
            name,
            (message, field) =>
                field is { FieldType: FieldType.Double, IsRepeated: false }
                    ? new[] { 0, -1, 1e-11, 1e12, double.NaN }.Select(value =>
                        (Action)(() => field.Accessor.SetValue(message, value))
                    )
                    : [],
            record =>
                Assert.True(
                    Evaluator.Faults(record).Count > 0 || Evaluator.Evaluate(record).Verdict != Verdict.Unspecified
                )
        );

    /// <summary>
    /// Checks a record after each change in turn. Each field is changed in the first message of each place in the
    /// record that has it.
    /// </summary>
    private static void Vary(
        string name,
        Func<IMessage, FieldDescriptor, IEnumerable<Action>> changes,
        Action<Record> check
    )
    {
        var original = Cases.Load(name);
        var seen = new Dictionary<FieldDescriptor, int>();
        foreach (var (place, (message, field)) in Fields(original).Index())
        {
            seen[field] = seen.GetValueOrDefault(field) + 1;
            for (var change = 0; seen[field] <= 3 && change < changes(message, field).Count(); change++)
            {
                var record = original.Clone();
                changes(Fields(record)[place].Message, field).ElementAt(change)();
                check(record);
                Assert.All(Procedures.Find(original.Procedure)!.StandardFindings(record), finding =>
                    Assert.StartsWith("standard_", finding.Id, StringComparison.Ordinal)
                );
                Assert.True(
                    Xunit.Record.Exception(() => Planner.Plan(record, original.Standard)) is null or RecordException,
                    $"{field.FullName}, change {change}"
                );
            }
        }
    }

    private static List<(IMessage Message, FieldDescriptor Field)> Fields(Record record)
    {
        var fields = new List<(IMessage, FieldDescriptor)>();
        LawTests.Visit(record, (message, field) => fields.Add((message, field)));
        return fields;
    }

    private static void AssertFaults(string name, string edits, string fields, bool missing)
    {
        var (record, body) = (Cases.Load(name, edits), Procedures.Of(Cases.Load(name)).Body.JsonName);
        var faults = Assert.Throws<RecordException>(() => Evaluator.Evaluate(record)).Faults;

        Assert.Equal(
            fields.Replace("~", body, StringComparison.Ordinal).Split(' ').Order(),
            faults.Select(fault => fault.Field).Order()
        );
        Assert.All(faults, fault => Assert.Equal(missing, fault.Missing));
        Assert.Equal(missing, Xunit.Record.Exception(() => Evaluator.Preview(record)) is not RecordException);
    }
}
