using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Bodies;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Jjg59;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>JJG 59-2022, on a record's <c>pistonGauge</c>.</summary>
internal sealed partial class PistonGaugeProcedure()
    : ProcedureInfo("JJG 59-2022", Record.PistonGaugeFieldNumber, StandardGauge.Clause)
{
    public override Record WithPrevious(Record record, IReadOnlyDictionary<string, double> earlierValues)
    {
        var copy = record.Clone();
        var open =
            record.BodyCase is Record.BodyOneofCase.None
            || record.PistonGauge is { Previous: null or { HasA0Cm2: false } };
        if (open && record.Kind != Record.Types.Kind.First && earlierValues.TryGetValue("a0Cm2", out var area))
        {
            var previous = (copy.PistonGauge ??= new()).Previous = new() { A0Cm2 = area };
            Copy("apMaxCm2", value => previous.ApMaxCm2 = value);
            Copy("lambdaPerMpa", value => previous.LambdaPerMpa = value);
        }

        return copy;

        void Copy(string name, Action<double> set)
        {
            if (earlierValues.TryGetValue(name, out var value))
            {
                set(value);
            }
        }
    }

    /// <summary>Where table 1 widens the MPE, the wider one is given for the whole range.</summary>
    public override Device? AsStandard(Record record, Evaluation result)
    {
        if (result.Verdict != Verdict.Pass || !result.Values.TryGetValue("a0Cm2", out var area))
        {
            return null;
        }

        var standard = record.Instrument.Clone();
        standard.Mpe = new() { PercentOfReading = result.Values["mpePercent"] };
        standard.Piston = new() { A0Cm2 = area, LambdaPerMpa = result.Values.GetValueOrDefault("lambdaPerMpa") };
        EvaluationMessages.Set(Part.Root(record)["pistonGauge"].Number("expansionPerC"), value =>
            standard.Piston.ExpansionPerC = value
        );
        return standard;
    }

    public override DriftRule Drift(Device instrument)
    {
        var column = Array.FindIndex(Tables.Classes, known => Rounding.ToDouble(known) == instrument.AccuracyClass);
        return new("a0Cm2", column < 0 ? null : Tables.DriftPercent[column]);
    }

    internal override int? LongestInterval(Kind kind) => Requirements.MaxIntervalMonths(kind);

    internal override Assessment? Assess(Part record)
    {
        var (heading, kind, gauge, body) = (
            Headings.Read(record),
            Headings.Kind(record),
            ReadGauge(record),
            record["pistonGauge"]
        );
        var floated = body["crossFloat"].Each("points").Count > 0;
        var common = PistonParts.Gauge(record, body, gauge?.Range, floated, hasMainWeights: gauge?.Distorts == true);
        CheckWeights(body, gauge);
        var previous = body["previous"];
        var readings = new Readings(
            common with
            {
                DiscriminationMg = body.Complete(() => Discrimination(body)),
            },
            PistonParts.Motion(body)
        )
        {
            Medium = body.Choice<Fluid>("medium"),
            RotationPressure = body.Number("rotationPressure"),
            FallRatePressure = body.Number("fallRatePressure"),
            UseGravityIsMeasured = body["useGravity"].Has("measuredMS2"),
            CrossFloat = floated ? CrossFloats.Read(record, gauge) : null,
            PreviousA0Cm2 = previous.Complete(() => previous.NeedIf(floated && previous.Has("apMaxCm2"), "a0Cm2")),
            PreviousApMaxCm2 = previous.Number("apMaxCm2"),
        };
        return record.HasBadValue || kind is null || gauge is null
            ? null
            : GaugeVerification.Assess(heading, kind.Value, gauge, readings);
    }

    internal override IEnumerable<Remark> StandardProblems(Part heading)
    {
        var floats =
            Headings.Kind(heading) != Kind.InService || heading["pistonGauge"]["crossFloat"].Each("points").Count > 0;
        if (!floats || ReadGauge(heading) is not { } gauge || gauge.ScopeProblems().Count > 0)
        {
            return [];
        }

        heading["standard"]["piston"].Need("a0Cm2");
        heading["standard"]["piston"].NeedIf(gauge.Distorts, "lambdaPerMpa");
        return heading.Complete(() => CrossFloats.Standard(heading))?.Problems(gauge) ?? [];
    }

    internal override Outline? PlanWork(Part heading, Record skeleton)
    {
        if ((Headings.Kind(heading), ReadGauge(heading)) is not ({ } kind, { } gauge) || heading.HasBadValue)
        {
            return null;
        }

        if (gauge.ScopeProblems() is { Count: > 0 } problems)
        {
            return Outline.OutOfScope(problems);
        }

        var items = Requirements.Items(gauge, kind);
        var body = skeleton.PistonGauge ??= new();
        body.Medium =
            body.Medium == PistonGauge.Types.Medium.Unspecified
                ? (PistonGauge.Types.Medium)Requirements.Medium(gauge)
                : body.Medium;
        body.RotationPressure = body.HasRotationPressure ? body.RotationPressure : Rounding.ToDouble(gauge.Range.Lower);
        body.FallRatePressure = body.HasFallRatePressure ? body.FallRatePressure : Rounding.ToDouble(gauge.Range.Upper);
        body.Leak ??= Skeletons.Leak(items);
        return kind == Kind.InService
            ? new(items, [], Requirements.Room(null))
            : SketchCrossFloat(heading.Quietly(), gauge, items, body.CrossFloat ??= new());
    }

    private static Outline SketchCrossFloat(Part heading, Gauge gauge, IReadOnlyList<Requirement> items, CrossFloat run)
    {
        var standard = heading.Complete(() => CrossFloats.Standard(heading));
        var reach =
            standard is null || standard.Problems(gauge).Any()
                ? gauge.Range.Upper
                : Requirements.VerifiedUpper(gauge, standard.UpperMpa);
        var direct = run.Method == CrossFloat.Types.Method.Direct;
        var pressures = Requirements.Pressures(gauge, reach, direct);
        decimal? start = direct ? null : Requirements.StartPressure(gauge, reach);
        run.Method = direct ? run.Method : CrossFloat.Types.Method.InitialBalance;
        EvaluationMessages.Set(start, value => run.Start ??= new() { Pressure = value });
        Skeletons.Fill(run.Points, pressures, 1, (_, stroke, pressure) =>
            new() { Stroke = stroke, Pressure = pressure }
        );
        return new(
            items,
            [.. pressures.Select(pressure => new Figures { { "pressure", pressure } })],
            Requirements.Room(gauge)
        )
        {
            StartPressure = start,
        };
    }

    private static Gauge? ReadGauge(Part record) =>
        record.Complete(() =>
            new Gauge(
                record["instrument"].Need("accuracyClass"),
                Headings.Range(record["instrument"]),
                record["pistonGauge"].Number("nominalAreaCm2")
            )
        );

    /// <summary>Its limit depends on the nominal area.</summary>
    private static decimal? Discrimination(Part body)
    {
        body.NeedIf(body.Has("discriminationMg"), "nominalAreaCm2");
        return body.Number("discriminationMg");
    }

    /// <summary>There are no vacuum weights, and formula (10) needs equal main weights with a place each.</summary>
    private static void CheckWeights(Part body, Gauge? gauge)
    {
        var places = new HashSet<decimal>();
        decimal? mainPressure = null;
        foreach (var weight in body.Each("weights"))
        {
            var pressure = weight.Number("nominalPressure");
            weight.RefuseIf(pressure < 0, "nominalPressure", "positive", pressure ?? 0);
            if (gauge is { Distorts: true } && pressure > 0 && weight.Number("sequence") is { } place)
            {
                weight.RefuseIf(pressure != (mainPressure ??= pressure), "nominalPressure", "unequal");
                weight.RefuseIf(!places.Add(place), "sequence", "repeated");
            }
        }
    }
}
