using Calibration.Contracts.Benches;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Google.Protobuf.Collections;

namespace Calibration.Contracts.Procedures.Defined;

internal sealed partial class DefinedProcedure
{
    internal override BenchMethod Bench => new IndicatorSeries(this);

    private sealed class IndicatorSeries(DefinedProcedure procedure) : SeriesMethod
    {
        public override string? LackingField(Record record) =>
            procedure.Definition.Sequences.Count > 0 && record.Indicator is not { Sequence.Length: > 0 }
                ? "indicator.sequence"
                : null;

        public override SeriesInstrument Describe(Record record) =>
            new()
            {
                HasScale = record.Indicator?.HasDivision == true || procedure.Definition.UsesUntapped,
                ReadingStep = procedure.Step(record) is { } step ? Rounding.ToDouble(step) : null,
                IsTapped = procedure.Definition.UsesUntapped,
                Preloads = procedure.Preloads(record),
            };

        public override IEnumerable<SeriesSpan> SpansOf(Record record, bool asFound)
        {
            var rows = RowsOf(record.Indicator ?? new(), asFound)
                .Where(row => row is { Superseded: "", HasPressure: true })
                .Select(row => new SeriesRow(row.Cycle, row.Stroke, row.Pressure, row.HasIndication));
            return [WholeRange(record, rows)];
        }

        public override Record Holding(Record record, IEnumerable<SeriesSpan> spans, bool asFound)
        {
            var body = new Indicator();
            RowsOf(body, asFound).AddRange(spans.SelectMany(span => span.Rows).Select(Reading));
            return new() { Indicator = body };
        }

        public override void ClearRows(Record record) => record.Indicator?.Readings.Clear();

        private static RepeatedField<Indicator.Types.Reading> RowsOf(Indicator body, bool asFound) =>
            asFound ? body.AsFound : body.Readings;

        private static Indicator.Types.Reading Reading(SeriesRow row)
        {
            var reading = new Indicator.Types.Reading
            {
                Cycle = row.Cycle,
                Stroke = row.Stroke,
                Pressure = row.Pressure,
                ActualPressure = row.ActualPressure,
                Indication = row.Value,
            };
            if (row.Untapped is { } untapped)
            {
                reading.Untapped = untapped;
            }

            return reading;
        }
    }
}
