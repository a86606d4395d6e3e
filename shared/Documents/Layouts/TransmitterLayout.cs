using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Documents.Sheets;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Layouts;

/// <summary>JJG 882-2019: the record of annex B, and the certificate and notice of annex C.</summary>
internal sealed class TransmitterLayout : Layout
{
    public override Record.BodyOneofCase Body => Record.BodyOneofCase.Transmitter;

    public override Text Basis => Words.Get("transmitter.basis");

    public override IEnumerable<Fact> InstrumentFacts(Dossier dossier) =>
        Recorded(dossier, Transmitter.TypeFieldNumber, Transmitter.OutputFieldNumber, Transmitter.CharacteristicFieldNumber, Transmitter.RatedPressureMpaFieldNumber, Transmitter.MandatoryFieldNumber);

    public override IEnumerable<Fact> ConditionFacts(Dossier dossier) => Recorded(dossier, Transmitter.MediumFieldNumber, Transmitter.WarmUpMinutesFieldNumber);

    public override IEnumerable<Device> OtherEquipment(Record record) => record.Transmitter.Resistor is not { } resistor ? [] :
    [
        new()
        {
            Name = Words.Get("transmitter.resistor", Figures.Exact(resistor.Ohms, "Ω")).Chinese,
            Serial = resistor.Serial,
            Mpe = resistor.HasMpePercent ? new() { PercentOfReading = resistor.MpePercent } : null,
        },
    ];

    public override IEnumerable<(Text Name, Check Check)> Waived(Record record) =>
        record.Transmitter.Dielectric is { HasOk: false, Waived.Length: > 0 } check ? [(Glossary.Item("dielectric"), check)] : [];

    public override int? Decimals(Dossier dossier, Item item) => item.Id is "error" or "hysteresis"
        ? Math.Max(Figures.Resolution([item.Value, item.Limit]), dossier.Evaluation.Points.Select(ErrorDecimals).DefaultIfEmpty().Min())
        : null;

    public override IEnumerable<Section?> Results(Dossier dossier)
    {
        var transmitter = dossier.Record.Transmitter;
        Table[] asLeft = [.. Tables(dossier, dossier.Evaluation.Points, span => span.Readings, judged: true)];
        Table[] asFound = [.. Tables(dossier, dossier.Evaluation.AsFoundPoints, span => span.AsFound, judged: false)];
        Block?[] notes =
        [
            new Paragraph(Words.Get("transmitter.note")),
            transmitter.Head is { HasHeightM: true } head && head.HeightM != 0 ? new Paragraph(Words.Get("transmitter.head", Figures.Exact(head.HeightM, "m"))) : null,
        ];
        return
        [
            asLeft.Length == 0 ? null : dossier.Section(asFound.Length == 0 ? "errors" : "asLeft", [.. asLeft, .. notes]),
            asFound.Length == 0 ? null : dossier.Section("asFound", asFound),
        ];
    }

    private static IEnumerable<Fact> Recorded(Dossier dossier, params int[] fields) => fields.Select(field => Heading.Recorded(dossier.Record.Transmitter, field, dossier.Record));

    private static int ErrorDecimals(ResultRow point) => (int)point.Values.GetValueOrDefault("errorDecimals");

    // The points come span after span, by rising pressure.
    private static IEnumerable<Table> Tables(Dossier dossier, IEnumerable<ResultRow> points, Func<Transmitter.Types.Span, IEnumerable<Transmitter.Types.Reading>> readingsOf, bool judged)
    {
        var unit = Glossary.ValueUnit("error", dossier.Record);
        Column[] columns =
        [
            ColumnOf("pressure", dossier.PressureUnit),
            .. "idealOutput outputUp outputDown meanError expandedU largestError hysteresis mpe".Split(' ').Select(id => ColumnOf(id, unit)),
            new("outcome", dossier.Say("column.outcome")),
        ];
        foreach (var span in dossier.Record.Transmitter.Spans)
        {
            var atPressure = readingsOf(span).Where(reading => reading.Superseded.Length == 0).ToLookup(reading => reading.Pressure);
            var own = points.Take(atPressure.Count).ToList();
            points = points.Skip(atPressure.Count);
            if (own.Count > 0)
            {
                var resolution = Math.Min(6, Figures.Resolution(readingsOf(span).Select(reading => OutputOf(reading, dossier.Record.Transmitter))));
                var pressures = Figures.Resolution(atPressure.Select(group => group.Key));
                yield return new(
                    "points",
                    columns,
                    [.. own.Select(point => RowOf(dossier, point, atPressure[point.Values["pressure"]], pressures, resolution, judged))],
                    Words.Get("transmitter.span", Descriptions.Range(span.Lower, span.Upper, dossier.PressureUnit)));
            }
        }
    }

    private static double OutputOf(Transmitter.Types.Reading reading, Transmitter transmitter) =>
        reading.HasOutput ? reading.Output : 1000 * reading.VoltageV / transmitter.Resistor.Ohms;

    private static Row RowOf(Dossier dossier, ResultRow point, IEnumerable<Transmitter.Types.Reading> readings, int pressureDecimals, int resolution, bool judged)
    {
        var (values, unit) = (point.Values, Glossary.ValueUnit("error", dossier.Record));
        var decimals = Math.Max(resolution, ErrorDecimals(point));
        var (error, uncertainty) = values.GetValueOrDefault("expandedU") is var expanded and > 0
            ? Figures.WithUncertainty(values["meanError"], expanded, 2, unit)
            : (Figures.Fixed(values["meanError"], decimals, unit), null);
        return new(
            [
                Figures.Fixed(values["pressure"], pressureDecimals, dossier.PressureUnit),
                values.TryGetValue("idealOutput", out var ideal) ? Figures.Fixed(ideal, decimals, unit) : null,
                Mean(Stroke.Up), Mean(Stroke.Down), error, uncertainty, Rounded("error"), Rounded("hysteresis"),
                values.TryGetValue("mpe", out var mpe) ? Figures.Brief(mpe, 4, unit) with { Sign = "±" } : null,
                judged ? Findings.Outcome(dossier, point.BeyondLimit) : null,
            ],
            Marked: judged && point.BeyondLimit);

        Figure? Mean(Stroke stroke) => readings.Where(reading => reading.Stroke == stroke).Select(reading => OutputOf(reading, dossier.Record.Transmitter)).ToList() is { Count: > 0 } outputs
            ? Figures.Fixed(outputs.Average(), decimals, unit)
            : null;

        // The evaluation has rounded these, as 7.3.3.6 asks; only their trailing zeros are restored.
        Figure? Rounded(string name) => values.TryGetValue(name, out var value) ? Figures.Fixed(value, Math.Max(ErrorDecimals(point), Figures.Resolution([value])), unit) : null;
    }
}
