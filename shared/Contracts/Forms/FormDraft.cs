using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using static Calibration.Contracts.Forms.FormNeed;

namespace Calibration.Contracts.Forms;

/// <summary>What a procedure writes its form with: the record's plan, and the sections that all forms share.</summary>
internal sealed class FormDraft(ProcedureInfo procedure, Record record)
{
    public FormPlace<Record> Root { get; } = new(FieldPath.Root);

    /// <summary>Null until the heading is whole enough to be planned.</summary>
    public Plan? Plan { get; } = PlanOf(record);

    public FormPlace<Conditions> Room => Root.At(it => it.Environment);

    /// <summary>Required where a condition holds, rare where it does not, and optional while that is not known.</summary>
    public static FormNeed If(bool? applies) =>
        applies switch
        {
            true => Required,
            false => Rare,
            null => Optional,
        };

    /// <summary>How much this instrument and kind of work need the item with an id.</summary>
    public FormNeed Item(string id) => If(Plan?.Items.Any(item => item.Id == id && item.Required));

    /// <summary>Whether an inspection was passed, and what was seen.</summary>
    public FormBox[] Inspection(string itemId, FormPlace<Check> check) =>
        [check.Box(Item(itemId), it => it.Ok), check.Box(Item(itemId) == Rare ? Rare : Occasional, it => it.Note)];

    public FormBoxes Instrument(FormNeed accuracyClass, params FormBox[] own)
    {
        var device = Root.At(it => it.Instrument);
        return new(
            "instrument",
            device.Path,
            [
                Root.Required(it => it.Customer),
                device.Required(it => it.Name),
                device.Optional(it => it.Manufacturer),
                device.Optional(it => it.Model),
                device.Required(it => it.Serial),
                device.Box(accuracyClass, it => it.AccuracyClass),
                device.Required(it => it.Range),
                Root.Required(it => it.Procedure),
                Root.Box(If(!procedure.IsCalibration), it => it.Kind),
                Root.Box(record.Kind == Record.Types.Kind.InService ? Rare : Occasional, it => it.IntervalMonths),
                Root.Optional(it => it.ReceivedOn),
                .. own,
            ]
        );
    }

    public FormBoxes Environment(FormNeed room, params FormBox[] own) =>
        new(
            "environment",
            Room.Path,
            [
                Root.Required(it => it.Date),
                Root.Optional(it => it.Place),
                Room.Box(room, it => it.TemperaturesC, 2),
                Room.Box(room, it => it.HumidityPercent),
                Room.Box(room, it => it.SoakHours),
                .. own,
            ]
        );

    /// <summary>The standard or the meter, by its field.</summary>
    public static FormBoxes Device(FormPlace<Device> device, FormNeed accuracyClass, params FormBox[] own) =>
        new(
            device.Path.Field.JsonName,
            device.Path,
            [
                device.Optional(it => it.Name),
                device.Required(it => it.Serial),
                device.Optional(it => it.Model),
                device.Box(accuracyClass, it => it.AccuracyClass),
                device.Required(it => it.Range),
                device.Required(it => it.Certificate),
                device.Required(it => it.ValidUntil),
                .. own,
            ]
        );

    /// <summary>A standard of pressure that is known by its maximum permissible error.</summary>
    public FormBoxes PressureStandard() =>
        Device(Root.At(it => it.Standard), Optional, Root.Required(it => it.Standard.Mpe));

    /// <summary>
    /// Adds the other equipment after the standards and the remarks at the end, gives each field that has no box a rare
    /// one, and labels them all.
    /// </summary>
    public RecordForm Finish(params FormSection[] sections)
    {
        var equipment = Array.FindLastIndex(sections, section => section.Id is "standard" or "meter") + 1;
        FormSection[] all =
        [
            .. sections[..equipment],
            CertifiedPoints("standardPoints", Root.Each(it => it.Standard.CertifiedPoints)),
            CertifiedPoints("meterPoints", Root.Each(it => it.Meter.CertifiedPoints)),
            new FormBoxes(
                "measurementStandard",
                Root.PathOf(it => it.MeasurementStandard),
                Root.Rare(it => it.MeasurementStandard)
            ),
            Auxiliaries(Root.Each(it => it.Auxiliaries)),
            .. sections[equipment..],
            new FormBoxes("remarks", Root.Path, Root.Occasional(it => it.Remarks)),
        ];
        return FormCompletion.Complete(procedure, all) with { Plan = Plan };
    }

    private static FormTable CertifiedPoints(string id, FormPlace<CertifiedPoint> point) =>
        new(id, point.Path, new FormBox(point.Path, Required)) { Need = Rare };

    private static FormTable Auxiliaries(FormPlace<Device> device) =>
        new(
            "auxiliaries",
            device.Path,
            device.Optional(it => it.Name),
            device.Optional(it => it.Model),
            device.Required(it => it.Serial),
            device.Optional(it => it.Certificate),
            device.Optional(it => it.ValidUntil)
        )
        {
            Need = Occasional,
        };

    private static Plan? PlanOf(Record record)
    {
        try
        {
            return record.Instrument?.Range is not null && Planner.Plan(record) is { Problems.Count: 0 } plan
                ? plan
                : null;
        }
        catch (RecordException)
        {
            return null;
        }
    }
}
