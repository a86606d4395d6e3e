using Calibration.Contracts.Benches;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Procedures.Jjg882;

internal partial class TransmitterProcedure
{
    internal override BenchMethod Bench { get; } = new TransmitterSeries();

    /// <summary>7.3.3.5.</summary>
    private sealed class TransmitterSeries : SeriesMethod
    {
        public override string? LackingField(Record record) =>
            record.Transmitter switch
            {
                null or { Type: Transmitter.Types.Type.Unspecified } => "transmitter.type",
                { Output: not { HasLower: true, HasUpper: true, Unit: "mA" or "V" or "digital" } } =>
                    "transmitter.output",
                { Output.Unit: "mA", Resistor.Ohms: not > 0 } => "transmitter.resistor.ohms",
                _ => null,
            };

        public override SeriesInstrument Describe(Record record)
        {
            var (transmitter, output) = (record.Transmitter, record.Transmitter.Output);
            var (unit, scale) = IsReadAsVoltage(transmitter)
                ? ("V", transmitter.Resistor.Ohms / 1000)
                : (output.Unit, 1);
            var isSquareRoot = transmitter.Characteristic == Transmitter.Types.Characteristic.SquareRoot;
            return new()
            {
                IsAbsolute = transmitter.Type == Transmitter.Types.Type.Absolute,
                Head = transmitter.Head,
                Signal = new(unit, output.Lower * scale, output.Upper * scale, isSquareRoot),
                WatchesTemperatureChange = true,
            };
        }

        public override IEnumerable<SeriesSpan> SpansOf(Record record, bool asFound) =>
            record.Transmitter.Spans.Select(span =>
            {
                var rows = (asFound ? span.AsFound : span.Readings)
                    .Where(row => row is { Superseded: "", HasPressure: true })
                    .Select(row => new SeriesRow(
                        row.Cycle,
                        row.Stroke,
                        row.Pressure,
                        row.HasOutput || row.HasVoltageV
                    ));
                return new SeriesSpan(span.Lower, span.Upper, [.. rows]);
            });

        public override Record Holding(Record record, IEnumerable<SeriesSpan> spans, bool asFound)
        {
            var part = new Transmitter();
            foreach (var span in spans)
            {
                var held = new Transmitter.Types.Span { Lower = span.Lower, Upper = span.Upper };
                (asFound ? held.AsFound : held.Readings).Add(
                    span.Rows.Select(row => ReadingOf(row, record.Transmitter))
                );
                part.Spans.Add(held);
            }

            return new() { Transmitter = part };
        }

        public override void ClearRows(Record record) =>
            record.Transmitter.Spans.ToList().ForEach(span => span.Readings.Clear());

        private static bool IsReadAsVoltage(Transmitter transmitter) =>
            transmitter is { Resistor: not null, Output.Unit: "mA" };

        private static Transmitter.Types.Reading ReadingOf(SeriesRow row, Transmitter transmitter)
        {
            var reading = new Transmitter.Types.Reading
            {
                Cycle = row.Cycle,
                Stroke = row.Stroke,
                Pressure = row.Pressure,
                ActualPressure = row.ActualPressure,
            };
            if (IsReadAsVoltage(transmitter))
            {
                reading.VoltageV = row.Value;
            }
            else
            {
                reading.Output = row.Value;
            }

            return reading;
        }
    }
}
