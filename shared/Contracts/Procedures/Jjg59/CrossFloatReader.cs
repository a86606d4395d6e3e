using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>Reads a cross-float. Which values it needs depends on the formula, so that is chosen first.</summary>
internal static class CrossFloatReader
{
    private static readonly LiquidPistonGauge StandIn = new(0.05m, new(0, 1, PressureUnit.MPa), null);

    /// <summary>The cross-float with its complete balances; null while the density of the air is unknown.</summary>
    public static CrossFloatRun? Read(RecordPart<Record> record, LiquidPistonGauge? gauge)
    {
        var body = record.Part(r => r.PistonGauge);
        var run = body.Part(b => b.CrossFloat);
        var head = run.Part(c => c.Head);
        var piston = record.Part(r => r.Standard).Part(d => d.Piston);
        var formula = Formula(record, gauge ?? StandIn);
        var direct = formula.IsDirect;
        var hasMeniscus = direct && formula.Simplification == Simplification.None;
        var warms = formula.Simplification != Simplification.MassesOnly;

        var inputs =
            run.Part(c => c.Uncertainty).Message.CalculateSize() == 0
                ? null
                : PistonReader.Influences(run.Part(c => c.Uncertainty));
        var heightHalfWidth = direct && inputs is not null ? head.Number(h => h.HeightHalfWidthM) : null;
        var expands = warms || inputs?.TemperatureHalfWidthC is not null;
        var needsGravity = hasMeniscus || (heightHalfWidth ?? inputs?.DiscriminationHalfWidthMg) is not null;
        body.NeedIf(hasMeniscus, b => b.NominalAreaCm2);
        var balances = run.Each(
            c => c.Points,
            point => new Equilibrium(
                (Direction)point.NeedChoice(p => p.Stroke),
                point.Need(p => p.Pressure),
                PistonReader.Load(point.Part(p => p.Standard), warms),
                PistonReader.Load(point.Part(p => p.Test), warms),
                point.Number(p => p.FluidDensityKgM3) ?? head.NeedIf(direct, h => h.DensityKgM3)
            )
        );
        var airDensity = HeadingReader.AirDensityKgM3(record);
        var comparison = new CrossFloatRun(formula, Standard(record), piston.Need(p => p.A0Cm2), balances)
        {
            StandardLambdaPerMpa = piston.NeedIf(formula.Distorts, p => p.LambdaPerMpa),
            StandardExpansionPerC = piston.NeedIf(expands, p => p.ExpansionPerC),
            ExpansionPerC = body.NeedIf(expands, b => b.ExpansionPerC),
            AirDensityKgM3 = airDensity ?? 0,
            GravityMS2 = HeadingReader.LabGravity(record, needsGravity),
            Start = direct ? null : Start(run.Part(c => c.Start), warms),
            HeightM = head.NeedIf(direct, h => h.HeightM),
            HeightHalfWidthM = heightHalfWidth,
            SurfaceTensionNPerM = run.NeedIf(hasMeniscus, c => c.SurfaceTensionNPerM),
            Influences = inputs,
        };
        return airDensity is null ? null : comparison;
    }

    public static StandardGauge Standard(RecordPart<Record> record)
    {
        var standard = record.Part(r => r.Standard);
        var accuracyClass = standard.NeedIf(!standard.Message.Primary, d => d.AccuracyClass);
        var range = standard.Part(d => d.Range);
        var upper = range.Need(r => r.Upper);
        var megapascals = HeadingReader.Unit(standard).ConvertTo(PressureUnit.MPa, 1);
        return new(
            standard.Message.Primary,
            accuracyClass,
            (range.Number(r => r.Lower) ?? 0) * megapascals,
            upper * megapascals
        );
    }

    private static StartBalance Start(RecordPart<StartPoint> start, bool warms)
    {
        var (standard, test) = (start.Part(s => s.Standard), start.Part(s => s.Test));
        return new(
            start.Need(s => s.Pressure),
            standard.NeedIf(warms, l => l.TemperatureC),
            test.NeedIf(warms, l => l.TemperatureC)
        )
        {
            StandardKg = MassKg(standard.Quietly()),
            TestKg = MassKg(test.Quietly()),
        };

        static decimal? MassKg(RecordPart<PistonLoad> load) =>
            load.Complete(() => PistonReader.Load(load, needsTemperature: false))?.MassKg;
    }

    private static AreaFormula Formula(RecordPart<Record> record, LiquidPistonGauge gauge)
    {
        var body = record.Part(r => r.PistonGauge);
        var run = body.Part(b => b.CrossFloat);
        var asked =
            run.Message.Formula == CrossFloat.Types.Formula.Unspecified
                ? Simplification.None
                : (Simplification)run.Message.Formula;
        var massesOnly = asked == Simplification.MassesOnly;

        // While the method is not given, what else is missing goes by whether there is a start point.
        var method = run.NeedChoice(c => c.Method);
        var looksDirect = run.Message is { Method: CrossFloat.Types.Method.Unspecified, Start: null };
        if (method == CrossFloat.Types.Method.Direct || looksDirect)
        {
            var own = body.NeedIf(massesOnly, b => b.ExpansionPerC);
            var standard = record.Part(r => r.Standard).Part(d => d.Piston).NeedIf(massesOnly, p => p.ExpansionPerC);
            return AreaFormula.ForDirectBalance(gauge, asked, own ?? 0, standard ?? 0);
        }

        var trim = run.Part(c => c.Recheck).Number(r => r.TrimMg);
        var weighsTrim = massesOnly && trim is not null;
        body.NeedIf(weighsTrim, b => b.NominalAreaCm2);
        var start = run.Part(c => c.Start).Need(s => s.Pressure);
        return AreaFormula.ForInitialBalance(gauge, asked, start, trim, HeadingReader.LabGravity(record, weighsTrim));
    }
}
