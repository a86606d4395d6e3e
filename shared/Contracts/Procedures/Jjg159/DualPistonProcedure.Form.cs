using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using static Calibration.Contracts.Forms.FormNeed;

namespace Calibration.Contracts.Procedures.Jjg159;

internal sealed partial class DualPistonProcedure
{
    /// <summary>Annex A.</summary>
    internal override RecordForm Form(Record record)
    {
        var form = new FormDraft(this, record);
        var body = form.Root.At(it => it.DualPiston);
        var standard = form.Root.At(it => it.Standard);
        return form.Finish(
            form.Instrument(Required),
            form.Environment(
                Required,
                [
                    form.Room.Occasional(it => it.OtherTemperaturesC),
                    .. PistonSections.Gravity(form.Room.At(it => it.Gravity), Optional, Rare),
                    body.Optional(it => it.Medium),
                    body.Occasional(it => it.ViscosityMm2S),
                ]
            ),
            FormDraft.Device(
                standard,
                Optional,
                standard.Required(it => it.Piston.A0Cm2),
                standard.Required(it => it.Piston.AreaMpePercent)
            ),
            new FormBoxes(
                "checks",
                body.Path,
                [
                    .. form.Inspection("appearance", body.At(it => it.Appearance)),
                    .. form.Inspection("piston_system", body.At(it => it.PistonSystem)),
                    .. form.Inspection("weights_condition", body.At(it => it.WeightsCondition)),
                    body.Box(form.Item("leak"), it => it.Leak),
                    body.Required(it => it.DiscriminationMg),
                    body.Required(it => it.KRun.Recheck),
                    body.Required(it => it.AreaRun.Recheck),
                ]
            ),
            Motion("differential", body.At(it => it.Differential)),
            Motion("simple", body.At(it => it.Simple)),
            RatioBalances(body.Each(it => it.KRun.Points)),
            AreaBalances(body.Each(it => it.AreaRun.Points), standard.PathOf(it => it.Piston.A0Cm2)),
            new FormBoxes(
                "useGravity",
                body.Path,
                [
                    .. PistonSections.Gravity(body.At(it => it.UseGravity), Optional, Occasional),
                    body.Occasional(it => it.UseAirDensityKgM3),
                ]
            ),
            PistonSections.Weights(body.Each(it => it.Weights), Required, mainWeights: Rare)
        );
    }

    private static FormBoxes Motion(string id, FormPlace<PistonMotion> piston) =>
        new(
            id,
            piston.Path,
            piston.Required(it => it.PerpendicularityArcmin, 2),
            piston.Required(it => it.RotationSeconds, 3),
            piston.Required(it => it.FallRatesMmPerMin, 3)
        );

    private static FormTable RatioBalances(FormPlace<RatioRun.Types.Point> point) =>
        new(
            "kRun",
            point.Path,
            point.Required(it => it.Stroke),
            point.Required(it => it.SimpleKg),
            point.Required(it => it.DifferentialKg),
            point.Occasional(it => it.Superseded)
        )
        {
            Hint = FormTexts.Get("form.addedLoads"),
            Results = ["k", "errorPercent"],
            ResultRows = evaluation => evaluation.Points.Where(row => row.Values.ContainsKey("k")),
            Guide = new(
                FormTexts.First("form.guide.k"),
                null,
                $"{point.PathOf(it => it.DifferentialKg)}/{point.PathOf(it => it.SimpleKg)}"
            ),
        };

    private static FormTable AreaBalances(FormPlace<AreaRun.Types.Point> point, Walking.FieldPath standardArea) =>
        new(
            "areaRun",
            point.Path,
            point.Required(it => it.Stroke),
            point.Required(it => it.StandardKg),
            point.Required(it => it.TestKg),
            point.Occasional(it => it.Superseded)
        )
        {
            Hint = FormTexts.Get("form.addedLoads"),
            Results = ["areaCm2", "errorPercent"],
            ResultRows = evaluation => evaluation.Points.Where(row => row.Values.ContainsKey("areaCm2")),
            Guide = new(
                FormTexts.First("form.guide.area"),
                standardArea,
                $"{standardArea}*{point.PathOf(it => it.TestKg)}/{point.PathOf(it => it.StandardKg)}"
            ),
        };
}
