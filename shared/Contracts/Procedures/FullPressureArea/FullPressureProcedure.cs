using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Bodies;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology.FullPressureArea;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.FullPressureArea;

/// <summary>The calibration of a piston's area by the full-pressure method, on a record's <c>fullPressure</c>.</summary>
internal sealed partial class FullPressureProcedure()
    : ProcedureInfo("full-pressure", Record.FullPressureFieldNumber, AreaCalibration.Clause)
{
    /// <summary>A calibration gives the constants, and no class or MPE.</summary>
    public override Device? AsStandard(Record record, Evaluation result)
    {
        if (result.Verdict != Verdict.Calibrated)
        {
            return null;
        }

        var standard = record.Instrument.Clone();
        standard.Piston = new()
        {
            A0Cm2 = result.Values["a0Cm2"],
            LambdaPerMpa = record.FullPressure.LambdaPerMpa,
            ExpansionPerC = record.FullPressure.ExpansionPerC,
        };
        return standard;
    }

    public override DriftRule Drift(Device instrument) => new("a0Cm2", null);

    internal override Assessment? Assess(Part record)
    {
        var (heading, body) = (Headings.Read(record, needsRoom: false), record["fullPressure"]);
        var balances = body.Each("points", point => new KnownPressure(
            point.Need("pressure"),
            PistonParts.Load(point["test"], needsTemperature: true),
            point.Choice<Direction>("stroke")
        ));
        var airDensity = Headings.AirDensityKgM3(record);
        var readings = record.Complete(() =>
            new Readings(
                Headings.Range(record["instrument"]),
                body.Need("expansionPerC"),
                body.Need("lambdaPerMpa"),
                Headings.Gravity(record["environment"], "gravity"),
                balances
            )
            {
                AirDensityKgM3 = airDensity ?? 0,
                Meniscus = body.Number("surfaceTensionNPerM") is > 0 and var tension
                    ? (tension, body.Need("nominalAreaCm2"))
                    : null,
                Head = Headings.Head(body["head"]),
                Influences = PistonParts.Influences(body["uncertainty"]),
            }
        );
        var standard = record.Quietly()["standard"];
        return record.HasBadValue || readings is null || airDensity is null
            ? null
            : AreaCalibration.Assess(
                heading,
                readings with
                {
                    StandardRange = standard.Complete(() => Headings.Range(standard)),
                }
            );
    }

    /// <summary>Any standard of pressure serves: what it is worth shows in the budget.</summary>
    internal override IEnumerable<Remark> StandardProblems(Part heading) => [];

    internal override Outline? PlanWork(Part heading, Record skeleton)
    {
        var instrument = heading["instrument"];
        instrument["range"].RefuseIf(instrument["range"].Number("upper") <= 0, "upper", "above", 0);
        if (heading.Complete(() => Headings.Range(instrument)) is not { } range || heading.HasBadValue)
        {
            return null;
        }

        var pressures = AreaCalibration.Pressures(range);
        Skeletons.Fill((skeleton.FullPressure ??= new()).Points, pressures, 1, (_, stroke, pressure) =>
            new() { Stroke = stroke, Pressure = pressure }
        );
        return new([], [.. pressures.Select(pressure => new Figures { { "pressure", pressure } })], Room: null);
    }
}
