using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using static Calibration.Contracts.Forms.FormNeed;

namespace Calibration.Contracts.Procedures.FullPressureArea;

internal sealed partial class FullPressureProcedure
{
    /// <summary>No regulation prints a form for this method, so it follows that of JJG 59.</summary>
    internal override RecordForm Form(Record record)
    {
        var form = new FormDraft(this, record);
        var body = form.Root.At(it => it.FullPressure);
        var point = body.Each(it => it.Points);
        var pascals = PressureUnit.Find(record.Instrument?.Range?.Unit)?.Pascals ?? 0;
        var (mass, pressure) = (point.PathOf(it => it.Test.MassKg), point.PathOf(it => it.Pressure));
        var gravity = form.Room.PathOf(it => it.Gravity.MeasuredMS2);
        return form.Finish(
            form.Instrument(
                accuracyClass: Optional,
                body.Optional(it => it.NominalAreaCm2),
                body.Required(it => it.ExpansionPerC),
                body.Required(it => it.LambdaPerMpa)
            ),
            form.Environment(
                room: Optional,
                [
                    form.Room.Occasional(it => it.AirDensityKgM3),
                    form.Room.Occasional(it => it.BarometerHpa),
                    .. PistonSections.Gravity(form.Room.At(it => it.Gravity), Required, Occasional),
                ]
            ),
            FormDraft.Device(form.Root.At(it => it.Standard), Optional),
            new FormBoxes(
                "area",
                body.Path,
                body.Optional(it => it.Head.HeightM),
                body.Optional(it => it.Head.DensityKgM3),
                body.Occasional(it => it.Head.HeightHalfWidthM),
                body.Occasional(it => it.Head.DensityHalfWidthKgM3),
                body.Occasional(it => it.SurfaceTensionNPerM)
            ),
            new FormTable(
                "points",
                point.Path,
                [
                    point.Optional(it => it.Stroke),
                    point.Required(it => it.Pressure),
                    .. PistonSections.Load(point.At(it => it.Test), Optional),
                    point.Occasional(it => it.Superseded),
                ]
            )
            {
                Hint = FormTexts.Get("form.wholeLoads"),
                Results = ["areaCm2"],
                Guide = new(
                    FormTexts.First("form.guide.area"),
                    body.PathOf(it => it.NominalAreaCm2),
                    $"10000*{mass}*IFERROR({gravity},9.8)/{pressure}/{pascals}"
                ),
            },
            PistonSections.Uncertainty(
                body.At(it => it.Uncertainty),
                body.Required(it => it.Uncertainty.StandardPressureRelative),
                body.Occasional(it => it.Uncertainty.LambdaPerMpa)
            )
        );
    }
}
