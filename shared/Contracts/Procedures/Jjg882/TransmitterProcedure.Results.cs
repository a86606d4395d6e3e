using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Procedures.Jjg882;

internal sealed partial class TransmitterProcedure
{
    internal override Text ItemName(string id) => Glossary.Item(id, Id);

    internal override Text InputName(string id) => Glossary.Input(id);

    internal override ResultSet Results(Record record, Evaluation evaluation)
    {
        var unit = OutputUnit(record);
        var readings = (record.Transmitter?.Spans ?? [])
            .SelectMany(span => span.Readings.Concat(span.AsFound))
            .Where(reading => reading.Superseded.Length == 0)
            .ToList();
        var errorDecimals = (int)
            evaluation
                .Points.Concat(evaluation.AsFoundPoints)
                .Select(point => point.Values.GetValueOrDefault("errorDecimals"))
                .DefaultIfEmpty(3)
                .Max();
        var resolution = Figure.Resolution(readings.Select(reading => OutputOf(reading, record.Transmitter!)));
        var output = PrintRules.Decimals(Math.Max(errorDecimals, Math.Min(6, resolution)));
        var pressureDecimals = Figure.Resolution(readings.Select(reading => reading.Pressure));
        return new(
            new("span", "", PrintRules.InFull),
            new("pressure", record.Instrument?.Range?.Unit ?? "", (value, _) => AtLeast(pressureDecimals, value)),
            new("idealOutput", unit, output),
            new("meanUp", unit, output),
            new("meanDown", unit, output),
            new("meanError", unit, PrintRules.WithUncertainty(output)),
            new("error", unit, Rounded("error")),
            new("hysteresis", unit, Rounded("hysteresis")),
            new("mpe", unit, PrintRules.PlusOrMinus),
            new("uc", unit, PrintRules.Significant(3)),
            new("expandedU", unit, PrintRules.Uncertainty),
            new("errorDecimals", "", PrintRules.InFull, ResultRank.Unlisted),
            new("standardSetU", unit, PrintRules.Uncertainty, ResultRank.Chief),
            new("headLimitM", "m", PrintRules.Significant(2)),
            new("gravityMS2", "m/s²", PrintRules.Brief(7))
        )
        {
            ItemDecimals = item => item.Id is "error" or "hysteresis" ? JudgedDecimals(item) : null,
        };

        // The evaluation has rounded errors and hystereses, as 7.3.3.6 asks; only their trailing zeros are restored.
        int JudgedDecimals(Item? item) => Math.Max(errorDecimals, Figure.Resolution([item?.Limit ?? 0]));

        PrintRule Rounded(string id) =>
            (value, _) => AtLeast(JudgedDecimals(evaluation.Items.FirstOrDefault(item => item.Id == id)), value);
    }

    internal override IEnumerable<ResultPlot> Plots(Record record, Evaluation evaluation)
    {
        var results = Results(record, evaluation);
        var earlier = evaluation.AsFoundPoints.ToLookup(SpanIndex);
        return from points in evaluation.Points.GroupBy(SpanIndex)
            from plot in ResultPlot.OfErrors(results["pressure"], results["error"], points, earlier[points.Key])
            select plot with
            {
                Title = ReportTexts.Get("named", plot.Title, SpanRange(record, points.Key)),
            };
    }

    private static int SpanIndex(ResultRow point) => (int)point.Values["span"] - 1;

    private static string SpanRange(Record record, int index)
    {
        var span = record.Transmitter.Spans[index];
        return RecordedValues.Range(span.Lower, span.Upper, record.Instrument.Range.Unit);
    }

    private static string OutputUnit(Record record) =>
        record.Transmitter?.Output?.Unit is { } unit and not "digital" ? unit : record.Instrument?.Range?.Unit ?? "";

    private static double OutputOf(Transmitter.Types.Reading reading, Transmitter body) =>
        reading.HasVoltageV && body.Resistor?.Ohms > 0 ? 1000 * reading.VoltageV / body.Resistor.Ohms : reading.Output;

    private static Figure AtLeast(int decimals, double value) =>
        Figure.Fixed(value, Math.Max(decimals, Figure.Resolution([value])));
}
