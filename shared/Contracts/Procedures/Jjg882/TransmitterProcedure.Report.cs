using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Procedures.Jjg882;

// The record of annex B, and the certificate and notice of annex C.
internal sealed partial class TransmitterProcedure
{
    internal override ProcedureReport Report(ReportContext report)
    {
        var body = report.Record.Transmitter;
        return new()
        {
            Basis = ReportTexts.Get("transmitter.basis"),
            InstrumentFacts =
            [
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
                ["error"] = ReportTexts.Get("measure.largestMagnitude"),
                ["static_pressure"] = ReportTexts.Get("measure.zeroShift"),
            },
            Sections = ErrorSections(report),
            Workings = [report.Result("standardSetU"), report.Result("headLimitM")],
            OtherEquipment = body.Resistor is null ? [] : [AsDevice(body.Resistor)],
            Waived = body.Dielectric is { HasOk: false, Waived.Length: > 0 } check
                ? [(ItemName("dielectric"), check)]
                : [],
        };
    }

    private static Device AsDevice(Transmitter.Types.Resistor resistor) =>
        new()
        {
            Name = ReportTexts.Get("transmitter.resistor", Figure.Exact(resistor.Ohms, "Ω")).Chinese,
            Serial = resistor.Serial,
            Mpe = resistor.HasMpePercent ? new() { PercentOfReading = resistor.MpePercent } : null,
        };

    private static ReportSection?[] ErrorSections(ReportContext report)
    {
        var body = report.Record.Transmitter;
        ReportTable[] asLeft =
        [
            .. report.Evaluation.Points.GroupBy(SpanIndex).Select(span => SpanTable(report, span, true)),
        ];
        ReportTable[] asFound =
        [
            .. report.Evaluation.AsFoundPoints.GroupBy(SpanIndex).Select(span => SpanTable(report, span, false)),
        ];
        var isOffNominal = body.Spans.SelectMany(span => span.Readings).Any(reading => reading.HasActualPressure);
        ReportBlock?[] notes =
        [
            ReportParagraph.Of("transmitter.note"),
            body.Head is { HeightM: not 0 } head
                ? ReportParagraph.Of("transmitter.head", Figure.Exact(head.HeightM, "m"))
                : null,
            isOffNominal ? ReportParagraph.Of("transmitter.actual") : null,
        ];
        var judged = asFound.Length == 0 ? "errors" : "asLeft";
        return
        [
            asLeft.Length == 0 ? null : report.Section(judged, [.. asLeft, .. notes]),
            asFound.Length == 0 ? null : report.Section("asFound", asFound),
        ];
    }

    private static ReportTable SpanTable(ReportContext report, IGrouping<int, ResultRow> points, bool judged)
    {
        var (body, unit) = (report.Record.Transmitter, report.Results["error"].Unit);
        var readings = judged ? body.Spans[points.Key].Readings : body.Spans[points.Key].AsFound;
        (string Column, string Result)[] shown =
        [
            ("pressure", "pressure"),
            ("idealOutput", "idealOutput"),
            ("outputUp", "meanUp"),
            ("outputDown", "meanDown"),
            ("meanError", "meanError"),
            ("expandedU", "expandedU"),
            ("largestError", "error"),
            ("hysteresis", "hysteresis"),
            ("mpe", "mpe"),
        ];
        var range = SpanRange(report.Record, points.Key);
        return new(
            "points",
            [
                .. shown.Select(pair => report.Column(pair.Column, report.Results[pair.Result].Unit)),
                report.OutcomeColumn,
            ],
            [.. points.Select(Row)],
            judged && report.FindItem("hysteresis") is { } hysteresis
                ? ReportTexts.Get("transmitter.spanAndLimit", range, Figure.Brief(hysteresis.Limit, 4, unit))
                : ReportTexts.Get("transmitter.span", range)
        );

        ReportRow Row(ResultRow point)
        {
            var values = new Dictionary<string, double>(point.Values);
            var taken = readings.Where(reading =>
                reading.Superseded.Length == 0 && reading.Pressure == values["pressure"]
            );
            foreach (var stroke in taken.GroupBy(reading => reading.Stroke == Stroke.Up ? "meanUp" : "meanDown"))
            {
                values[stroke.Key] = stroke.Average(reading => OutputOf(reading, body));
            }

            var figures = shown.Select(pair => report.Results[pair.Result].Print(values));
            return new(
                [.. figures, judged ? report.Outcome(point.BeyondLimit) : null],
                Marked: judged && point.BeyondLimit
            );
        }
    }
}
