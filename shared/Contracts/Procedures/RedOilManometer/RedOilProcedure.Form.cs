using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using static Calibration.Contracts.Forms.FormNeed;

namespace Calibration.Contracts.Procedures.RedOilManometer;

internal sealed partial class RedOilProcedure
{
    /// <summary>Annex A of the specification.</summary>
    internal override RecordForm Form(Record record)
    {
        var form = new FormDraft(this, record);
        var body = form.Root.At(it => it.RedOil);
        var segment = body.Each(it => it.Segments);
        var reading = body.Each(it => it.Readings);
        return form.Finish(
            form.Instrument(accuracyClass: Rare, form.Root.Occasional(it => it.DecisionRule)),
            form.Environment(Required),
            form.PressureStandard(),
            new FormBoxes(
                "checks",
                body.Path,
                body.Required(it => it.ZeroAdjuster.Ok),
                body.Occasional(it => it.ZeroAdjuster.Note),
                body.Required(it => it.Tightness.Ok),
                body.Occasional(it => it.Tightness.Note)
            ),
            new FormTable(
                "segments",
                segment.Path,
                segment.Required(it => it.From),
                segment.Required(it => it.Division)
            ),
            new FormTable(
                "readings",
                reading.Path,
                reading.Required(it => it.Cycle),
                reading.Required(it => it.Stroke),
                reading.Required(it => it.Pressure),
                reading.Occasional(it => it.ActualPressure),
                reading.Required(it => it.Indication),
                reading.Occasional(it => it.Superseded)
            )
            {
                Results = ["error", "hysteresis", "expandedU"],
                Guide = FormGuide.OfIndication(
                    reading.PathOf(it => it.Indication),
                    reading.PathOf(it => it.Pressure),
                    reading.PathOf(it => it.ActualPressure),
                    form.Plan
                ),
            }
        );
    }
}
