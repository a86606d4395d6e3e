using Calibration.Contracts.Benches;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Procedures.RedOilManometer;

internal sealed partial class RedOilProcedure
{
    internal override BenchMethod Bench { get; } = new ManometerSeries();

    private sealed class ManometerSeries : SeriesMethod
    {
        public override string? LackingField(Record record) => null;

        public override SeriesInstrument Describe(Record record) => new() { HasScale = true };

        public override IEnumerable<SeriesSpan> SpansOf(Record record, bool asFound)
        {
            var rows = (record.RedOil?.Readings ?? [])
                .Where(row => row is { Superseded: "", HasPressure: true })
                .Select(row => new SeriesRow(row.Cycle, row.Stroke, row.Pressure, row.HasIndication));
            return [WholeRange(record, rows)];
        }

        public override Record? Holding(Record record, IEnumerable<SeriesSpan> spans, bool asFound)
        {
            var readings = spans
                .SelectMany(span => span.Rows)
                .Select(row => new RedOil.Types.Reading
                {
                    Cycle = row.Cycle,
                    Stroke = row.Stroke,
                    Pressure = row.Pressure,
                    ActualPressure = row.ActualPressure,
                    Indication = row.Value,
                });
            return asFound ? null : new() { RedOil = new() { Readings = { readings } } };
        }

        public override void ClearRows(Record record) => record.RedOil?.Readings.Clear();
    }
}
