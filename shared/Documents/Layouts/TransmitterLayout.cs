using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Documents.Sheets;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Layouts;

/// <summary>JJG 882-2019: the record of annex B, and the certificate and notice of annex C.</summary>
internal sealed class TransmitterLayout : Layout
{
    public override Record.BodyOneofCase Body => Record.BodyOneofCase.Transmitter;

    public override Text Basis => DocumentTexts.Get("transmitter.basis");

    public override IEnumerable<Fact> InstrumentFacts(Dossier dossier) =>
        Recorded(
            dossier,
            Transmitter.TypeFieldNumber,
            Transmitter.OutputFieldNumber,
            Transmitter.CharacteristicFieldNumber,
            Transmitter.RatedPressureMpaFieldNumber,
            Transmitter.MandatoryFieldNumber
        );

    public override IEnumerable<Fact> ConditionFacts(Dossier dossier) =>
        Recorded(dossier, Transmitter.MediumFieldNumber, Transmitter.WarmUpMinutesFieldNumber);

    public override IEnumerable<Device> OtherEquipment(Record record) =>
        record.Transmitter.Resistor is not { } resistor
            ? []
            :
            [
                new()
                {
                    Name = DocumentTexts.Get("transmitter.resistor", Figures.Exact(resistor.Ohms, "Ω")).Chinese,
                    Serial = resistor.Serial,
                    Mpe = resistor.HasMpePercent ? new() { PercentOfReading = resistor.MpePercent } : null,
                },
            ];

    public override IEnumerable<(Text Name, Check Check)> Waived(Record record) =>
        record.Transmitter.Dielectric is { HasOk: false, Waived.Length: > 0 } check
            ? [(Glossary.Item("dielectric"), check)]
            : [];

    // The evaluation has rounded errors and hystereses, as 7.3.3.6 asks; only their trailing zeros are restored.
    public override int? Decimals(Dossier dossier, Item item) =>
        item.Id is "error" or "hysteresis" ? Math.Max(Figures.Resolution([item.Limit]), ErrorDecimals(dossier)) : null;

    public override IEnumerable<Section?> Results(Dossier dossier)
    {
        var transmitter = dossier.Record.Transmitter;
        Table[] asLeft = [.. Tables(dossier, judged: true)];
        Table[] asFound = [.. Tables(dossier, judged: false)];
        Block?[] notes =
        [
            new Paragraph(DocumentTexts.Get("transmitter.note")),
            transmitter.Head is { HeightM: not 0 } head
                ? new Paragraph(DocumentTexts.Get("transmitter.head", Figures.Exact(head.HeightM, "m")))
                : null,
            transmitter.Spans.SelectMany(span => span.Readings).Any(reading => reading.HasActualPressure)
                ? new Paragraph(DocumentTexts.Get("transmitter.actual"))
                : null,
        ];
        return
        [
            asLeft.Length == 0
                ? null
                : dossier.Section(asFound.Length == 0 ? "errors" : "asLeft", [.. asLeft, .. notes]),
            asFound.Length == 0 ? null : dossier.Section("asFound", asFound),
        ];
    }

    public override IEnumerable<Fact> Workings(Dossier dossier) =>
        [
            dossier.Fact(
                "standardSetU",
                dossier.Value("standardSetU") is { } expanded
                    ? Figures.Uncertainty(expanded, Glossary.ValueUnit("standardSetU", dossier.Record))
                    : null
            ),
            dossier.Fact(
                "headLimitM",
                dossier.Value("headLimitM") is { } height ? Figures.Significant(height, 2, "m") : null
            ),
        ];

    private static IEnumerable<Fact> Recorded(Dossier dossier, params int[] fields) =>
        fields.Select(field => Heading.Recorded(dossier.Record.Transmitter, field, dossier.Record));

    private static int ErrorDecimals(Dossier dossier) =>
        (int)
            dossier
                .Evaluation.Points.Concat(dossier.Evaluation.AsFoundPoints)
                .Select(point => point.Values["errorDecimals"])
                .DefaultIfEmpty()
                .Max();

    private static IEnumerable<Table> Tables(Dossier dossier, bool judged)
    {
        var (transmitter, unit) = (dossier.Record.Transmitter, Glossary.ValueUnit("error", dossier.Record));
        Column[] columns =
        [
            Column.Of("pressure", dossier.PressureUnit),
            .. "idealOutput outputUp outputDown meanError expandedU largestError hysteresis mpe"
                .Split(' ')
                .Select(id => Column.Of(id, unit)),
            Findings.OutcomeColumn(dossier),
        ];
        foreach (
            var points in (judged ? dossier.Evaluation.Points : dossier.Evaluation.AsFoundPoints).GroupBy(point =>
                (int)point.Values["span"]
            )
        )
        {
            var span = transmitter.Spans[points.Key - 1];
            var readings = (judged ? span.Readings : span.AsFound)
                .Where(reading => reading.Superseded.Length == 0)
                .ToList();
            var range = Descriptions.Range(span.Lower, span.Upper, dossier.PressureUnit);
            yield return new(
                "points",
                columns,
                [.. points.Select(point => RowOf(dossier, point, readings, judged))],
                judged && dossier.Find("hysteresis") is { } hysteresis
                    ? DocumentTexts.Get("transmitter.spanAndLimit", range, Figures.Brief(hysteresis.Limit, 4, unit))
                    : DocumentTexts.Get("transmitter.span", range)
            );
        }
    }

    private static Row RowOf(Dossier dossier, ResultRow point, List<Transmitter.Types.Reading> readings, bool judged)
    {
        var (values, unit) = (point.Values, Glossary.ValueUnit("error", dossier.Record));
        var errorDecimals = ErrorDecimals(dossier);
        var decimals = Math.Max(errorDecimals, Math.Min(6, Figures.Resolution(readings.Select(Output))));
        var (error, uncertainty) = values.GetValueOrDefault("expandedU") is var expanded and > 0
            ? Figures.WithUncertainty(values["meanError"], expanded, 2, unit)
            : (Figures.Fixed(values["meanError"], decimals, unit), null);
        return new(
            [
                Figures.Fixed(
                    values["pressure"],
                    Figures.Resolution(readings.Select(reading => reading.Pressure)),
                    dossier.PressureUnit
                ),
                Figures.Fixed(values["idealOutput"], decimals, unit),
                Mean(Stroke.Up),
                Mean(Stroke.Down),
                error,
                uncertainty,
                Rounded("error"),
                Rounded("hysteresis"),
                Figures.Brief(values["mpe"], 4, unit) with
                {
                    Sign = "±",
                },
                judged ? Findings.Outcome(dossier, point.BeyondLimit) : null,
            ],
            Marked: judged && point.BeyondLimit
        );

        double Output(Transmitter.Types.Reading reading) =>
            reading.HasOutput ? reading.Output : 1000 * reading.VoltageV / dossier.Record.Transmitter.Resistor.Ohms;

        Figure? Mean(Stroke stroke) =>
            readings.FindAll(reading => reading.Stroke == stroke && reading.Pressure == values["pressure"])
                is { Count: > 0 } taken
                ? Figures.Fixed(taken.Average(Output), decimals, unit)
                : null;

        Figure? Rounded(string item) =>
            values.TryGetValue(item, out var value)
                ? Figures.Fixed(
                    value,
                    Math.Max(errorDecimals, Figures.Resolution([value, dossier.Find(item)?.Limit ?? 0])),
                    unit
                )
                : null;
    }
}
