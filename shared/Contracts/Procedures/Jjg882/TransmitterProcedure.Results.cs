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
        var pressureDecimals = Math.Min(6, Figure.Resolution(readings.Select(reading => reading.Pressure)));
        var pressureUnit = record.Instrument?.Range?.Unit ?? "";

        // The largest error goes to the mean's place, so that no printed mean can exceed it.
        var likeMeanError = PrintRules.ToPlaceOfUncertainty(output);
        return new([
            new("span", "", PrintRules.Nominal),
            new(
                "pressure",
                pressureUnit,
                readings.Count == 0 ? PrintRules.Nominal : PrintRules.Decimals(pressureDecimals)
            ),
            new("idealOutput", unit, output),
            new("meanUp", unit, output),
            new("meanDown", unit, output),
            new("mean", unit, likeMeanError, ResultRank.Unlisted) { Derive = MeanOutput },
            new("meanError", unit, PrintRules.WithUncertainty(output)),
            new("largestError", unit, likeMeanError),
            new(
                "error",
                unit,
                IsCalibration ? likeMeanError : Rounded("error"),
                IsCalibration ? ResultRank.Unlisted : ResultRank.Detail
            ),
            new("hysteresis", unit, IsCalibration ? likeMeanError : Rounded("hysteresis")),
            .. PointResults.Common(unit, pressureUnit),
            new("errorDecimals", "", PrintRules.Nominal, ResultRank.Unlisted),
            new("standardSetU", unit, PrintRules.Uncertainty, ResultRank.Chief),
            new("headLimitM", "m", PrintRules.Significant(2)),
            new("gravityMS2", "m/s²", PrintRules.Brief(7)),
        ])
        {
            ItemDecimals = item => item.Id is "error" or "hysteresis" ? ItemDecimals(item) : null,
        };

        // A calibration's item is not rounded, and is printed as it is at its point.
        int? ItemDecimals(Item item)
        {
            var name = item.Id == "error" ? "largestError" : item.Id;
            var point = evaluation.Points.MaxBy(row => Math.Abs(row.Values.GetValueOrDefault(name)));
            return IsCalibration && point is not null
                ? likeMeanError(item.Value, point.Values).Value.Scale
                : JudgedDecimals(item);
        }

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

    // A digital output is a pressure if it spans the range, and otherwise a bare number.
    private static string OutputUnit(Record record)
    {
        var (output, range) = (record.Transmitter?.Output, record.Instrument?.Range);
        if (output is { Unit: not "digital" })
        {
            return output.Unit;
        }

        var isPressure = output is null || (output.Lower == range?.Lower && output.Upper == range.Upper);
        return isPressure ? range?.Unit ?? "" : "";
    }

    private static double? MeanOutput(IReadOnlyDictionary<string, double> row) =>
        row.TryGetValue("meanError", out var error) ? row["idealOutput"] + error : null;

    private static double OutputOf(Transmitter.Types.Reading reading, Transmitter body) =>
        reading.HasVoltageV && body.Resistor?.Ohms > 0 ? 1000 * reading.VoltageV / body.Resistor.Ohms : reading.Output;

    private static Figure AtLeast(int decimals, double value) =>
        Figure.Fixed(value, Math.Max(decimals, Figure.Resolution([value])));
}
