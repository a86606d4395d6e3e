using System.Text.RegularExpressions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Metrology.Tests.Evaluating;

/// <summary>Changes one value at a time in sound records.</summary>
public partial class SweepTests
{
    private static readonly double[] Slips = [10, 1000, 0.1, 0.001];

    /// <summary>Cases with edits that, with the procedures' examples, have every number and choice that a record accepts.</summary>
    private static readonly Dictionary<string, string> Samples = new()
    {
        ["jjg59-100mpa-direct"] =
            "~.rotationPressure=2; ~.fallRatePressure=100; ~.viscosityMm2S=22; ~.useAirDensityKgM3=1.19; ~.crossFloat.head.heightHalfWidthM=0.001; ~.crossFloat.head.densityKgM3=920; ~.crossFloat.points[0].fluidDensityKgM3=; ~.crossFloat.uncertainty={'standardAreaRelative':1e-5,'massRelative':1e-6,'standardMassRelative':1e-6,'standardPressureRelative':1e-5,'gravityRelative':1e-6,'airDensityKgM3':0.01,'lambdaPerMpa':1e-8,'temperatureHalfWidthC':0.2,'tiltArcmin':1,'tiltHalfWidthArcmin':1,'discriminationHalfWidthMg':10,'coverageFactor':2}",
        ["jjg59-direct-pieces"] =
            "~.useGravity={'latitudeDeg':31.2,'altitudeM':4}; environment.otherTemperaturesC=[20.5]",
        ["jjg59-simplified-3"] = "environment.airDensityKgM3=1.19",
        ["jjg59-thin-air"] = "",
        ["jjg59-in-service"] = "",
        ["jjg59-250mpa-class-0.005"] =
            "~.weights[1].nominalIsTrueMass=true; ~.weights[1].conventionalMassKg=; ~.weights[1].massKg=1",
        ["slip-drift-of-a0-only"] = "~.previous.lambdaPerMpa=3.2e-6",
        ["nameplate-re-entrant"] = "",
        ["jjg159-first"] = "~.viscosityMm2S=10; ~.useAirDensityKgM3=1.19; ~.useGravity={'measuredMS2':9.7885}",
        ["jjg159-class-0.05"] =
            "~.useGravity={'latitudeDeg':24.3,'altitudeM':100}; ~.weights[0]=; ~.weights[0]=; ~.weights[0].nominalPressure=; ~.weights[0].massKg=; ~.weights[0].nominalMassKg=0.05; ~.weights[0].conventionalMassKg=0.05; ~.weights[0].nominalIsTrueMass=true; ~.weights[0].densityKgM3=8000; ~.weights[1].massKg=0.102",
        ["jjg882-annex-d"] = "environment.changeCPer10Min=0.5; ~.warmUpMinutes=4",
        ["jjg882-annex-e1"] =
            "~.spans[0].asFound=[{'cycle':1,'stroke':'UP','pressure':1,'actualPressure':1.001,'output':12.1},{'cycle':1,'stroke':'DOWN','pressure':1,'output':12.2}]; ~.insulationMohm=; ~.insulationAboveMohm=[500]",
        ["jjg882-differential-two-spans"] = "~.staticPressure.limitPercent=2",
        ["jjg882-more-decimals"] = "~.characteristic='SQUARE_ROOT'; ~.mandatory=true",
        ["nameplate-class-0.065"] = "",
        ["nameplate-absolute-near-zero"] = "",
        ["nameplate-digital-resolution"] = "",
        ["slip-shallow-vacuum"] = "~.leak.testPressure=-95",
        ["slip-resistor-without-mpe"] = "~.resistor.mpePercent=0.001",
        ["red-oil-annex-c"] =
            "decisionRule='GUARD_BAND'; ~.readings[0].actualPressure=10.2; " + CertificateTests.ManometerStandard,
        ["full-pressure-example"] =
            "environment={'airDensityKgM3':1.19,'gravity':{'latitudeDeg':31.2,'altitudeM':4,'city':'上海'}}; ~.surfaceTensionNPerM=0.03; ~.points[0].stroke='UP'; ~.points[0].fluidDensityKgM3=7.5; ~.points[1].test={'temperatureC':21,'pieces':[{'massKg':8,'densityKgM3':8000},{'massKg':0.17154,'densityKgM3':7900}]}; ~.uncertainty.gravityRelative=2e-5; ~.uncertainty.airDensityKgM3=0.01; ~.uncertainty.standardAreaRelative=1e-5; ~.uncertainty.standardMassRelative=1e-6",
    };

    public static TheoryData<string> Names => [.. Samples.Keys, .. Procedures.All.Select(procedure => procedure.Id)];

    [Theory]
    [MemberData(nameof(Names))]
    public void No_slip_of_a_digit_passes_unremarked_with_another_result(string name)
    {
        var record = Load(name);
        var good = Evaluator.Evaluate(record);
        var harms =
            from leaf in FirstOfEach(record)
            where leaf.Value is double && !MayBeTrue().IsMatch(leaf.Path.WithoutElements().ToString())
            from factor in Slips
            let slipped = With(record, leaf.Path, (double)leaf.Value * factor)
            where good.Verdict is Verdict.Pass or Verdict.Calibrated && Evaluator.Faults(slipped).Count == 0
            where IsHarmful(good, Evaluator.Evaluate(slipped))
            select $"{leaf.Path} × {factor}";

        Assert.Empty(harms);
    }

    /// <summary>The documents' tests hold that every field is printed. This one holds that few numbers are only printed.</summary>
    [Fact]
    public void Every_number_and_choice_of_a_body_has_a_part_in_some_result()
    {
        var used = new HashSet<string>();
        foreach (var record in Samples.Keys.Concat(Procedures.All.Select(procedure => procedure.Id)).Select(Load))
        {
            var result = Outcome(record);
            foreach (var (path, value) in record.Leaves().Where(leaf => leaf.Value is not string))
            {
                var field = FieldName(path);
                object?[] others = value is double number ? [null, number * 1.01, number * 3] : [null];
                if (!used.Contains(field) && others.Any(other => Outcome(With(record, path, other)) != result))
                {
                    used.Add(field);
                }
            }
        }

        var accepted = Procedures
            .All.Select(procedure => procedure.Body)
            .Append(Record.Descriptor.Fields[Record.EnvironmentFieldNumber])
            .SelectMany(body => FieldPath.Root.Then(body).LeafPaths())
            .Where(path => path.Field.FieldType != Google.Protobuf.Reflection.FieldType.String);
        Assert.Empty(accepted.Select(FieldName).Distinct().Except(used));
    }

    /// <summary>A field of a shared message counts once, wherever that message stands.</summary>
    private static string FieldName(FieldPath path) => path.Field.FullName;

    private static Record Load(string name) => Procedures.Find(name)?.Example ?? Cases.Load(name, Samples[name]);

    private static IEnumerable<(FieldPath Path, object Value)> FirstOfEach(Record record) =>
        record.Leaves().Where(leaf => leaf.Value is not 0d).DistinctBy(leaf => leaf.Path.WithoutElements());

    private static Record With(Record record, FieldPath path, object? value)
    {
        var copy = record.Clone();
        path.Set(copy, value);
        return copy;
    }

    private static string Outcome(Record record) =>
        Evaluator.Faults(record) is { Count: > 0 } faults
            ? string.Join('\n', faults)
            : Evaluator.Evaluate(record).ToString();

    /// <summary>A document is still issued with no new remark, though an area or K moved by 20 ppm, a limit doubled or u halved.</summary>
    private static bool IsHarmful(Evaluation good, Evaluation slipped)
    {
        if (slipped.Verdict != good.Verdict || Remarks(slipped).Except(Remarks(good)).Any())
        {
            return false;
        }

        string[] constants = ["a0Cm2", "apMaxCm2", "areaCm2", "k"];
        return constants.Any(name =>
                good.Values.TryGetValue(name, out var before) && Math.Abs(slipped.Values[name] / before - 1) > 2e-5
            )
            || good.Items.Zip(slipped.Items)
                .Any(pair => pair.First.HasLimit && pair.Second.Limit >= 2 * pair.First.Limit)
            || slipped.Values.GetValueOrDefault("uRelative") < good.Values.GetValueOrDefault("uRelative") / 2;

        static IEnumerable<string> Remarks(Evaluation result) =>
            result
                .Warnings.Select(warning => warning.Message)
                .Concat(result.Items.Where(item => item.Outcome == Item.Types.Outcome.Fail).Select(item => item.Id));
    }

    /// <summary>Fields whose other value may well be true. The manual lists them.</summary>
    [GeneratedRegex(
        @"uncertainty\.|\.mpe\.|[hH]alfWidth|heightM$|limitPercent$|mpePercent$|division$|resolution$|Class$|lambdaPerMpa$|head\.densityKgM3$|fluidDensityKgM3$|segments\.|certifiedPoints"
    )]
    private static partial Regex MayBeTrue();
}
