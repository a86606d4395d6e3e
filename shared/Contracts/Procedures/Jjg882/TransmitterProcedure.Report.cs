using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Procedures.Jjg882;

// The record of annex B, and the certificate and notice of annex C.
internal sealed partial class TransmitterProcedure
{
    internal override ProcedureReport Report(ReportContext report)
    {
        var body = report.Record.Transmitter;
        return new()
        {
            Basis = report.Say("transmitter.basis"),
            InstrumentFacts =
            [
                report.Fact(
                    "verifiedClass",
                    body.HasVerifiedAsClass ? RecordedValues.Class(body.VerifiedAsClass) : null
                ),
                report.Recorded(body, Transmitter.TypeFieldNumber),
                report.Recorded(body, Transmitter.OutputFieldNumber),
                report.Recorded(body, Transmitter.CharacteristicFieldNumber),
                report.Recorded(body, Transmitter.RatedPressureMpaFieldNumber),
                report.Recorded(body, Transmitter.MandatoryFieldNumber),
            ],
            ConditionFacts =
            [
                report.Recorded(body, Transmitter.MediumFieldNumber),
                report.Recorded(body, Transmitter.WarmUpMinutesFieldNumber),
            ],
            Measures = new()
            {
                ["leak"] = ReportTexts.Get("measure.leak"),
                ["error"] = report.Say("measure.largestMagnitude"),
                ["static_pressure"] = ReportTexts.Get("measure.zeroShift"),
            },
            Sections = ErrorSections(report),
            Workings = [report.Result("standardSetU"), report.Result("headLimitM")],
            OtherEquipment = body.Resistor is null ? [] : [AsDevice(body.Resistor)],
            VerifiedClass = body.HasVerifiedAsClass ? body.VerifiedAsClass : null,
            Scope = report.Evaluation.Warnings.Any(warning => warning.Id == "partial_range")
                ? MeasuredSpans(report)
                : null,
        };
    }

    private static Text MeasuredSpans(ReportContext report)
    {
        var spans = report.Evaluation.Points.Select(SpanIndex).Distinct();
        return ReportTexts.Join(", ", "、", spans.Select(index => ReportTexts.Plain(SpanRange(report.Record, index))));
    }

    private static Device AsDevice(Transmitter.Types.Resistor resistor) =>
        new()
        {
            Name = ReportTexts.Get("transmitter.resistor", Figure.Exact(resistor.Ohms, "Ω")).Chinese,
            Serial = resistor.Serial,
            Mpe = resistor.HasMpePercent ? new() { PercentOfReading = resistor.MpePercent } : null,
        };

    private ReportSection?[] ErrorSections(ReportContext report)
    {
        var (body, unit) = (report.Record.Transmitter, report.Results["error"].Unit);
        List<(ReportColumn, string)> columns =
        [
            (report.Column("pressure", report.Unit, QuantityRole.ReferenceValue), "pressure"),
            (report.Column("idealOutput", unit), "idealOutput"),
            (report.Column("outputUp", unit), "meanUp"),
            (report.Column("outputDown", unit), "meanDown"),
            (report.Column("mean", unit, QuantityRole.MeasuredValue) with { DccOnly = true }, "mean"),
            (report.Column("meanError", unit, QuantityRole.MeasurementError), "meanError"),
            (report.Column("expandedU", unit), "expandedU"),
            (report.Column("largestError", unit), "largestError"),
        ];
        if (!IsCalibration)
        {
            columns.Add((report.Column("judgedError", unit), "error"));
        }

        columns.Add((report.Column("hysteresis", unit), "hysteresis"));
        columns.Add((report.Column("mpe", unit, QuantityRole.AcceptanceLimit), "mpe"));

        var isOffNominal = body.Spans.SelectMany(span => span.Readings).Any(reading => reading.HasActualPressure);
        ReportBlock?[] notes =
        [
            new ReportParagraph(report.Say("transmitter.note")),
            body.Head is { HeightM: not 0 } head
                ? ReportParagraph.Of("transmitter.head", Figure.Exact(head.HeightM, "m"))
                : null,
            isOffNominal ? ReportParagraph.Of("transmitter.actual") : null,
        ];
        var table = new ErrorTable(report, columns);
        return table.Sections([.. notes, table.DecidedOnLargestError], Caption);

        Text Caption(ResultRow point, bool isAsFound)
        {
            var range = SpanRange(report.Record, SpanIndex(point));
            return !isAsFound && report.FindItem("hysteresis") is { HasLimit: true } hysteresis
                ? ReportTexts.Get("transmitter.spanAndLimit", range, Figure.Brief(hysteresis.Limit, 4, unit))
                : ReportTexts.Get("transmitter.span", range);
        }
    }
}
