using Calibration.Contracts.Definitions;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using static Calibration.Contracts.Forms.FormNeed;

namespace Calibration.Contracts.Procedures.Defined;

internal sealed partial class DefinedProcedure
{
    /// <summary>A gauge's form, with a box for each inspection and measurement that the definition names.</summary>
    internal override RecordForm Form(Record record)
    {
        var form = new FormDraft(this, record);
        var body = form.Root.At(it => it.Indicator);
        var previous = body.Each(it => it.Previous);
        var isVacuum = record.Instrument?.Range?.Lower < 0;
        return form.Finish(
            form.Instrument(
                Definition.Classes.Count > 0 ? Required : Optional,
                body.Box(Definition.UsesDivision ? Optional : Rare, it => it.Division),
                body.Box(FormDraft.If(Definition.UsesResolution), it => it.Resolution),
                body.Box(FormDraft.If(Definition.Sequences.Count > 0), it => it.Sequence) with
                {
                    Choices = Definition.Sequences,
                },
                form.Root.Box(IsCalibration ? Optional : Rare, it => it.DecisionRule),
                form.Root.Box(IsCalibration ? Occasional : Rare, it => it.Instrument.Mpe)
            ),
            form.Environment(Required, form.Room.Box(isVacuum ? Optional : Rare, it => it.BarometerHpa)),
            form.PressureStandard(),
            new FormBoxes("checks", body.Path, [.. Inspections(form, body), .. Measurements(body)]),
            Indications("asFound", body.Each(it => it.AsFound), form) with
            {
                Need = record.Kind == Record.Types.Kind.InService ? Rare : Occasional,
                ResultRows = evaluation => evaluation.AsFoundPoints,
            },
            Indications("readings", body.Each(it => it.Readings), form),
            new FormTable(
                "previous",
                previous.Path,
                previous.Required(it => it.Pressure),
                previous.Required(it => it.MeanError)
            )
            {
                Need = Definition.UsesPrevious ? Occasional : Rare,
            }
        );
    }

    private IEnumerable<FormBox> Inspections(FormDraft form, FormPlace<Indicator> body)
    {
        foreach (var item in Definition.Items.Where(item => item.IsInspection))
        {
            var check = body.Each(it => it.Checks).With(new() { Id = item.Id });
            var name = LabelOf(item.Id, item.Name);

            // One that no kind of work requires is there to be chosen, as a check for oil is.
            var need = item.RequiredIn.Count == 0 && form.Item(item.Id) == Rare ? Occasional : form.Item(item.Id);
            yield return check.Box(need, it => it.Ok) with
            {
                Label = name,
                OtherLabels = [item.Id],
            };
            yield return check.Box(need == Required ? Occasional : Rare, it => it.Note) with
            {
                Label = FormTexts.Get("form.noteOn", name),
            };
            yield return check.Rare(it => it.Waived) with
            {
                Label = FormTexts.Get("form.waiverOf", name),
            };
        }
    }

    private IEnumerable<FormBox> Measurements(FormPlace<Indicator> body) =>
        from measurement in Definition.Measurements
        let name = LabelOf(measurement.Id, measurement.Name)
        let unit = measurement.Unit
        select body.Each(it => it.Measurements).With(new() { Id = measurement.Id }).Optional(it => it.Value) with
        {
            Label = name,
            OtherLabels = [measurement.Id, name.English + unit.Symbol, name.Chinese + unit.Symbol],
            Unit = record => unit.SymbolFor(record.Instrument?.Range?.Unit ?? ""),
        };

    /// <summary>A sheet is read by its labels, so each must be one of a kind, and begin as no formula does.</summary>
    private Text LabelOf(string id, Text name)
    {
        var names = Definition
            .Items.Where(item => item.IsInspection)
            .Select(item => item.Name)
            .Concat(Definition.Measurements.Select(it => it.Name));
        var isShared = names.Count(other => other.English == name.English || other.Chinese == name.Chinese) > 1;
        var isPlain = new[] { name.English, name.Chinese }.All(text =>
            text is { Length: > 0 and <= 60 } && char.IsLetterOrDigit(text[0])
        );
        return isShared || !isPlain ? new($"{id}: {Cut(name.English)}", $"{id}：{Cut(name.Chinese)}") : name;

        static string Cut(string text) => string.Concat(text.EnumerateRunes().Take(40));
    }

    // A dial is set to its mark and read twice, which leaves its table no room for the standard's own reading.
    private FormTable Indications(string id, FormPlace<Indicator.Types.Reading> reading, FormDraft form) =>
        new(
            id,
            reading.Path,
            reading.Required(it => it.Cycle),
            reading.Required(it => it.Stroke),
            reading.Required(it => it.Pressure),
            reading.Box(Definition.UsesUntapped ? Rare : Occasional, it => it.ActualPressure),
            reading.Box(Definition.UsesUntapped ? Optional : Rare, it => it.Untapped),
            reading.Required(it => it.Indication) with
            {
                Label = FormTexts.Get(Definition.UsesUntapped ? "form.tapped" : "form.indication"),
                OtherLabels = [.. FormTexts.All("form.synonym.indication")],
            },
            reading.Occasional(it => it.Superseded)
        )
        {
            Results = [.. Definition.Columns.Select(column => column.Id).DefaultIfEmpty(PointValueNames.MeanError)],
            Guide = FormGuide.OfIndication(
                reading.PathOf(it => it.Indication),
                reading.PathOf(it => it.Pressure),
                reading.PathOf(it => it.ActualPressure),
                form.Plan
            ),
        };
}
