using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Bodies;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology.Jjg59;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>Reads a cross-float. Which values it needs depends on the formula, so that is chosen first.</summary>
internal static class CrossFloats
{
    private static readonly Gauge StandIn = new(0.05m, new(0, 1, "MPa"), null);

    /// <summary>The cross-float with its complete balances; null while it lacks anything that they all need.</summary>
    public static Floating? Read(Part record, Gauge? gauge) =>
        record.Complete(() =>
        {
            var (body, piston) = (record["pistonGauge"], record["standard"]["piston"]);
            var run = body["crossFloat"];
            var formula = Formula(record, gauge ?? StandIn);
            var (direct, full, warms) = (
                formula.IsDirect,
                formula.Simplification == Simplification.None,
                formula.Simplification != Simplification.MassesOnly
            );

            var inputs = run["uncertainty"].IsPresent ? PistonParts.Influences(run["uncertainty"]) : null;
            var heightHalfWidth = direct && inputs is not null ? run["head"].Number("heightHalfWidthM") : null;
            var expands = warms || inputs?.TemperatureHalfWidthC is not null;
            body.NeedIf(direct && full, "nominalAreaCm2");
            var balances = run.Each("points", point => new Equilibrium(
                point.NeedChoice<Direction>("stroke"),
                point.Need("pressure"),
                PistonParts.Load(point["standard"], warms),
                PistonParts.Load(point["test"], warms),
                point.Number("fluidDensityKgM3") ?? run["head"].NeedIf(direct, "densityKgM3")
            ));
            var airDensity = Headings.AirDensityKgM3(record);
            var comparison = new Floating(formula, Standard(record), piston.Need("a0Cm2"), balances)
            {
                StandardLambdaPerMpa = piston.NeedIf(formula.Distorts, "lambdaPerMpa"),
                StandardExpansionPerC = piston.NeedIf(expands, "expansionPerC"),
                ExpansionPerC = body.NeedIf(expands, "expansionPerC"),
                AirDensityKgM3 = airDensity ?? 0,
                GravityMS2 = Headings.LabGravity(
                    record,
                    needed: (direct && full) || (heightHalfWidth ?? inputs?.DiscriminationHalfWidthMg) is not null
                ),
                Start = direct
                    ? null
                    : (
                        run["start"].Need("pressure"),
                        run["start"]["standard"].NeedIf(warms, "temperatureC"),
                        run["start"]["test"].NeedIf(warms, "temperatureC")
                    ),
                HeightM = run["head"].NeedIf(direct, "heightM"),
                HeightHalfWidthM = heightHalfWidth,
                SurfaceTensionNPerM = run.NeedIf(direct && full, "surfaceTensionNPerM"),
                Influences = inputs,
            };
            return airDensity is null ? null : comparison;
        });

    public static StandardGauge Standard(Part record)
    {
        var standard = record["standard"];
        return new(
            standard.Flag("primary"),
            standard.NeedIf(!standard.Flag("primary"), "accuracyClass"),
            Headings.UpperMpa(standard)
        );
    }

    private static AreaFormula Formula(Part record, Gauge gauge)
    {
        var body = record["pistonGauge"];
        var run = body["crossFloat"];
        var asked = run.Choice<Simplification>("formula") ?? Simplification.None;
        var massesOnly = asked == Simplification.MassesOnly;
        var method = run.Choice<CrossFloat.Types.Method>("method")
            is { } given
                and not CrossFloat.Types.Method.Unspecified
            ? given
            : run.Lack(
                "method",
                run["start"].IsPresent ? CrossFloat.Types.Method.InitialBalance : CrossFloat.Types.Method.Direct
            );
        if (method == CrossFloat.Types.Method.Direct)
        {
            var (own, standard) = (
                body.NeedIf(massesOnly, "expansionPerC"),
                record["standard"]["piston"].NeedIf(massesOnly, "expansionPerC")
            );
            return AreaFormula.ForDirectBalance(gauge, asked, own ?? 0, standard ?? 0);
        }

        var trim = run["recheck"].Number("trimMg");
        var weighsTrim = massesOnly && trim is not null;
        body.NeedIf(weighsTrim, "nominalAreaCm2");
        return AreaFormula.ForInitialBalance(
            gauge,
            asked,
            run["start"].Need("pressure"),
            trim,
            Headings.LabGravity(record, weighsTrim)
        );
    }
}
