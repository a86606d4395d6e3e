using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using static Calibration.Contracts.Forms.FormNeed;

namespace Calibration.Contracts.Procedures.Jjg882;

internal sealed partial class TransmitterProcedure
{
    // 6.3. A megohmmeter that is fit for the test reads at least this far, and no more is known of its scale.
    private const double InsulationOfInfinityMohm = 20;

    /// <summary>Annex B. A calibration has the same form.</summary>
    internal override RecordForm Form(Record record)
    {
        var form = new FormDraft(this, record);
        var body = form.Root.At(it => it.Transmitter);
        var meter = form.Root.At(it => it.Meter);
        var span = body.Each(it => it.Spans);
        var given = record.Transmitter ?? new();
        bool? isDifferential = given.Type == default ? null : given.Type == Transmitter.Types.Type.Differential;
        var ifUnplanned = form.Plan is null ? Occasional : Rare;
        var ifFirst =
            IsCalibration || record.Kind is not (default(Record.Types.Kind) or Record.Types.Kind.First)
                ? Rare
                : Optional;
        return form.Finish(
            form.Instrument(
                IsCalibration ? Optional : Required,
                body.Required(it => it.Type),
                body.Required(it => it.Output),
                body.Occasional(it => it.Characteristic),
                body.Box(IsCalibration ? Optional : Occasional, it => it.Resolution),
                body.Box(IsCalibration ? Rare : ifUnplanned, it => it.VerifiedAsClass),
                body.Box(IsCalibration ? Rare : Occasional, it => it.Mandatory),
                body.Box(ifFirst == Rare ? Rare : Occasional, it => it.Adjustable),
                form.Root.Box(IsCalibration ? Optional : Rare, it => it.DecisionRule)
            ),
            form.Environment(
                Required,
                form.Room.Rare(it => it.ChangeCPer10Min),
                body.Optional(it => it.WarmUpMinutes),
                body.Occasional(it => it.Medium),
                body.Box(ifUnplanned, it => it.Head.HeightM),
                body.Box(ifUnplanned, it => it.Head.DensityKgM3),
                form.Room.Box(given.Head is null ? ifUnplanned : Optional, it => it.Gravity.MeasuredMS2),
                form.Room.Box(given.Head is null ? ifUnplanned : Optional, it => it.Gravity.City),
                form.Room.Box(ifUnplanned, it => it.OnSiteEvaluation)
            ),
            form.PressureStandard(),
            FormDraft.Device(
                meter,
                Optional,
                meter.Required(it => it.Mpe),
                body.Rare(it => it.Resistor),
                body.Rare(it => it.Decimals)
            ) with
            {
                Need = FormDraft.If(given.Output?.Unit != "digital"),
            },
            new FormGroup(
                "span",
                span.Path,
                [
                    span.Required(it => it.Lower) with
                    {
                        StandIn = form.Root.PathOf(it => it.Instrument.Range.Lower),
                    },
                    span.Required(it => it.Upper) with
                    {
                        StandIn = form.Root.PathOf(it => it.Instrument.Range.Upper),
                    },
                ],
                Outputs("asFound", span.Each(it => it.AsFound), form, given) with
                {
                    Need = record.Kind == Record.Types.Kind.InService ? Rare : Occasional,
                    Results = ["error"],
                    ResultRows = evaluation => evaluation.AsFoundPoints,
                },
                Outputs("readings", span.Each(it => it.Readings), form, given)
            ),
            Checks(form, body),
            new FormBoxes(
                "staticPressure",
                body.PathOf(it => it.StaticPressure),
                body.Required(it => it.RatedPressureMpa),
                body.Required(it => it.StaticPressure.PressureMpa),
                body.Required(it => it.StaticPressure.OutputAtAtmosphere),
                body.Required(it => it.StaticPressure.OutputAtPressure),
                body.Optional(it => it.StaticPressure.LimitPercent)
            )
            {
                Need = ifFirst == Rare ? Rare : FormDraft.If(isDifferential),
            }
        );
    }

    private static FormBoxes Checks(FormDraft form, FormPlace<Transmitter> body) =>
        new(
            "checks",
            body.Path,
            [
                .. form.Inspection("appearance", body.At(it => it.Appearance)),
                body.Box(form.Item("leak"), it => it.Leak),
                body.Box(form.Item("insulation"), it => it.InsulationMohm, 3) with
                {
                    Bound = new(body.PathOf(it => it.InsulationAboveMohm), InsulationOfInfinityMohm),
                },
                body.Box(form.Item("dielectric"), it => it.Dielectric.Ok),
                body.Box(form.Item("dielectric") == Rare ? Rare : Occasional, it => it.Dielectric.Waived),
            ]
        );

    private static FormTable Outputs(
        string id,
        FormPlace<Transmitter.Types.Reading> reading,
        FormDraft form,
        Transmitter given
    ) =>
        new(
            id,
            reading.Path,
            reading.Required(it => it.Cycle),
            reading.Required(it => it.Stroke),
            reading.Required(it => it.Pressure),
            reading.Occasional(it => it.ActualPressure),
            reading.Box(FormDraft.If(given.Resistor is null), it => it.Output),
            reading.Box(FormDraft.If(given.Resistor is not null), it => it.VoltageV),
            reading.Occasional(it => it.Superseded)
        )
        {
            Results = ["idealOutput", "error", "hysteresis"],
            Guide = OutputError(reading, form.Root, given),
        };

    /// <summary>Formula (1), with no correction for a head.</summary>
    private static FormGuide OutputError(
        FormPlace<Transmitter.Types.Reading> reading,
        FormPlace<Record> root,
        Transmitter given
    )
    {
        var body = root.At(it => it.Transmitter);
        var span = body.Each(it => it.Spans);
        var (lower, upper) = (span.PathOf(it => it.Lower), span.PathOf(it => it.Upper));
        var (atLower, atUpper) = (body.PathOf(it => it.Output.Lower), body.PathOf(it => it.Output.Upper));
        var (nominal, output) = (reading.PathOf(it => it.Pressure), reading.PathOf(it => it.Output));
        var power = given.Characteristic == Transmitter.Types.Characteristic.SquareRoot ? 0.5 : 1;
        FormattableString actual = $"IFERROR({reading.PathOf(it => it.ActualPressure)},{nominal})";
        FormattableString current = $"1000*{reading.PathOf(it => it.VoltageV)}/{body.PathOf(it => it.Resistor.Ohms)}";
        FormattableString accuracy =
            $"IFERROR({body.PathOf(it => it.VerifiedAsClass)},{root.PathOf(it => it.Instrument.AccuracyClass)})";
        return new(
            FormTexts.First("form.guide.error"),
            output,
            $"{(given.Resistor is null ? output : current)}-{Ideal(actual)}"
        )
        {
            Ideal = Ideal(nominal),
            Limit = $"{accuracy}/100*ABS({atUpper}-{atLower})",
        };

        FormattableString Ideal(object pressure) =>
            $"({atLower}+({atUpper}-{atLower})*(({pressure}-{lower})/({upper}-{lower}))^{power})";
    }
}
