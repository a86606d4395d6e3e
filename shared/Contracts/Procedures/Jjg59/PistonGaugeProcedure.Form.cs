using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using static Calibration.Contracts.Forms.FormNeed;

namespace Calibration.Contracts.Procedures.Jjg59;

internal sealed partial class PistonGaugeProcedure
{
    /// <summary>Annex C.</summary>
    internal override RecordForm Form(Record record)
    {
        var form = new FormDraft(this, record);
        var body = form.Root.At(it => it.PistonGauge);
        var standard = form.Root.At(it => it.Standard);
        var run = body.At(it => it.CrossFloat);
        var start = run.At(it => it.Start);
        var (area, masses) = (form.Item("area"), form.Item("masses"));
        var ifFloated = area == Rare ? Rare : Occasional;
        bool? isDirect = record.PistonGauge?.CrossFloat?.Method switch
        {
            CrossFloat.Types.Method.Direct => true,
            CrossFloat.Types.Method.InitialBalance => false,
            _ => null,
        };
        return form.Finish(
            form.Instrument(
                Required,
                body.Required(it => it.NominalAreaCm2),
                body.Box(area, it => it.ExpansionPerC),
                body.Box(form.Item("area_drift") == Rare ? Rare : Optional, it => it.Previous)
            ),
            form.Environment(
                Required,
                [
                    form.Room.Box(ifFloated, it => it.OtherTemperaturesC),
                    form.Room.Box(ifFloated, it => it.AirDensityKgM3),
                    form.Room.Box(ifFloated, it => it.BarometerHpa),
                    .. PistonSections.Gravity(form.Room.At(it => it.Gravity), area, ifFloated),
                    body.Optional(it => it.Medium),
                    body.Occasional(it => it.ViscosityMm2S),
                ]
            ),
            FormDraft.Device(
                standard,
                Required,
                standard.Required(it => it.Piston.A0Cm2),
                standard.Required(it => it.Piston.LambdaPerMpa),
                standard.Required(it => it.Piston.ExpansionPerC),
                standard.Rare(it => it.Piston.AreaMpePercent),
                standard.Occasional(it => it.Primary)
            ) with
            {
                Need = area == Rare ? Optional : Required,
            },
            Checks(form, body),
            new FormBoxes(
                "area",
                run.Path,
                run.Required(it => it.Method),
                run.Occasional(it => it.Formula),
                run.Box(FormDraft.If(isDirect), it => it.Head.HeightM),
                run.Box(FormDraft.If(isDirect), it => it.Head.DensityKgM3),
                run.Box(FormDraft.If(isDirect), it => it.SurfaceTensionNPerM)
            )
            {
                Need = area,
            },
            new FormBoxes(
                "start",
                start.Path,
                [
                    start.Required(it => it.Pressure),
                    .. PistonSections.Load(start.At(it => it.Standard), Occasional),
                    .. PistonSections.Load(start.At(it => it.Test), Occasional),
                    run.Required(it => it.Recheck),
                ]
            )
            {
                Need = area == Rare ? Rare : FormDraft.If(!isDirect),
            },
            Balances(run.Each(it => it.Points), standard, isDirect) with
            {
                Need = area,
            },
            new FormBoxes(
                "useGravity",
                body.Path,
                [
                    .. PistonSections.Gravity(body.At(it => it.UseGravity), Optional, Occasional),
                    body.Occasional(it => it.UseAirDensityKgM3),
                ]
            )
            {
                Need = masses,
            },
            PistonSections.Weights(body.Each(it => it.Weights), masses, mainWeights: Optional),
            PistonSections.Uncertainty(
                run.At(it => it.Uncertainty),
                run.Occasional(it => it.Uncertainty.StandardMassRelative),
                run.Occasional(it => it.Uncertainty.StandardAreaRelative)
            ) with
            {
                Need = ifFloated,
            }
        );
    }

    private static FormBoxes Checks(FormDraft form, FormPlace<PistonGauge> body) =>
        new(
            "checks",
            body.Path,
            [
                .. form.Inspection("appearance", body.At(it => it.Appearance)),
                .. form.Inspection("piston_system", body.At(it => it.PistonSystem)),
                .. form.Inspection("weights_condition", body.At(it => it.WeightsCondition)),
                body.Required(it => it.PerpendicularityArcmin, 2),
                body.Box(form.Item("discrimination"), it => it.DiscriminationMg),
                body.Box(form.Item("leak"), it => it.Leak.TestPressure),
                body.Box(form.Item("leak"), it => it.Leak.Drops, 2),
                body.Optional(it => it.RotationPressure),
                body.Required(it => it.RotationSeconds, 3),
                body.Optional(it => it.FallRatePressure),
                body.Required(it => it.FallRatesMmPerMin, 3),
            ]
        );

    private static FormTable Balances(FormPlace<Balance> point, FormPlace<Device> standard, bool? isDirect) =>
        new(
            "points",
            point.Path,
            [
                point.Required(it => it.Stroke),
                point.Required(it => it.Pressure),
                .. PistonSections.Load(point.At(it => it.Standard), Optional),
                .. PistonSections.Load(point.At(it => it.Test), Optional),
                point.Box(isDirect == false ? Rare : Occasional, it => it.FluidDensityKgM3),
                point.Occasional(it => it.Superseded),
            ]
        )
        {
            Hint = FormTexts.Get(
                isDirect switch
                {
                    true => "form.wholeLoads",
                    false => "form.addedLoads",
                    null => "form.eitherLoads",
                }
            ),
            Results = ["areaCm2"],
            Guide = new(
                FormTexts.First("form.guide.area"),
                standard.PathOf(it => it.Piston.A0Cm2),
                $"{standard.PathOf(it => it.Piston.A0Cm2)}*{point.PathOf(it => it.Test.MassKg)}/{point.PathOf(it => it.Standard.MassKg)}"
            ),
        };
}
