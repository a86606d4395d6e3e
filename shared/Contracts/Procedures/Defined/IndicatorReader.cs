using Calibration.Contracts.Definitions;
using Calibration.Contracts.Definitions.Formulas;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Defined;

/// <summary>A reading as it was recorded, at the nominal pressure of its place.</summary>
internal sealed record GaugeReading(FormulaPlace Place, decimal ActualPressure, decimal Indication, decimal? Untapped)
{
    /// <summary>What the standard's certificate adds to the pressure. A vented port is at zero, whatever that says.</summary>
    public decimal? Correction(ReferenceStandard? standard) =>
        Place.Pressure == 0 && ActualPressure == 0 ? null : standard?.CorrectionAt(ActualPressure);

    /// <summary>What the instrument would have shown at the nominal pressure.</summary>
    public IndicatorReading AtNominal(ReferenceStandard? standard)
    {
        var offset = ActualPressure + (Correction(standard) ?? 0) - Place.Pressure;
        return new(Place, Indication - offset, Untapped - offset);
    }
}

/// <summary>Reads a record's <c>indicator</c> under a definition, noting its faults.</summary>
internal static class IndicatorReader
{
    /// <summary>Null if a value is bad, or the instrument is not yet described.</summary>
    public static DefinedGauge? Gauge(RecordPart<Record> record, Definition definition, bool needsStandard)
    {
        var (instrument, body) = (record.Part(r => r.Instrument), record.Part(r => r.Indicator));
        var kind = definition.IsCalibration ? null : HeadingReader.Kind(record);
        var range = record.Complete(() =>
        {
            instrument.NeedIf(definition.Classes.Count > 0, d => d.AccuracyClass);
            return HeadingReader.Range(instrument);
        });
        var standard = needsStandard
            ? HeadingReader.PressureStandard(record, range, byCertificate: definition.IsCalibration)
            : null;
        Screening.Vacuum(instrument);
        var sequence = Sequence(body, definition);
        var measurements = Measurements(body, definition);
        var previous = PreviousErrors(body);
        List<GaugeReading> readings =
        [
            .. body.Each(b => b.Readings, row => Reading(row, asFound: false)),
            .. body.Each(b => b.AsFound, row => Reading(row, asFound: true)),
        ];
        if (range is null || (kind is null && !definition.IsCalibration) || record.HasBadValue)
        {
            return null;
        }

        var inputs = new FormulaInputs(range.Unit, range.Lower, range.Upper)
        {
            Class = instrument.Number(d => d.AccuracyClass),
            Division = body.Number(b => b.Division),
            Resolution = body.Number(b => b.Resolution),
            Sequence = sequence,
            IsFirst = kind == VerificationKind.First,
            BarometerHpa = record.Part(r => r.Environment).Number(e => e.BarometerHpa),
            StatedMpe = pressure => StatedMpe(instrument.Part(d => d.Mpe), range, pressure),
            Measurements = measurements,
            PreviousErrors = previous,
            Readings = [.. readings.Select(reading => reading.AtNominal(standard))],
            StandardTerm = pressure => standard?.Input(DefinedTerm.StandardId, pressure),
        };
        return new(definition, record, new(inputs), standard, readings);
    }

    public static Dictionary<string, Inspection?> Inspections(RecordPart<Indicator> body, Definition definition)
    {
        string[] known = [.. definition.Items.Where(item => item.IsInspection).Select(item => item.Id)];
        Dictionary<string, Inspection?> inspections = [];
        foreach (var part in body.Each(b => b.Checks))
        {
            var check = part.Message;
            var isWaived = !string.IsNullOrWhiteSpace(check.Waived);
            RequireKnown(part.At(c => c.Id), check.Id, known);
            part.At(c => c.Waived).RefuseIf(isWaived && check.HasOk, "either", "ok");
            part.At(c => c.Ok).LackIf(!isWaived && !check.HasOk && check.Note.Length > 0);
            var inspection = check.HasOk ? new Inspection(check.Ok, check.Note) : null;
            inspection ??= isWaived ? new(null, check.Waived) : null;
            part.At(c => c.Id).RefuseIf(!inspections.TryAdd(check.Id, inspection), "repeated");
        }

        return inspections;
    }

    private static void RequireKnown(FaultSite site, string id, IReadOnlyCollection<string> known)
    {
        site.LackIf(id.Length == 0);
        site.RefuseIf(!known.Contains(id), known.Count == 0 ? "defined.none" : "one_of", id, string.Join(", ", known));
    }

    private static string? Sequence(RecordPart<Indicator> body, Definition definition)
    {
        var sequence = body.Message.Sequence;
        if (sequence.Length == 0)
        {
            return null;
        }

        RequireKnown(body.At(b => b.Sequence), sequence, definition.Sequences);
        return sequence;
    }

    private static Dictionary<string, decimal> Measurements(RecordPart<Indicator> body, Definition definition)
    {
        string[] known = [.. definition.Measurements.Select(measurement => measurement.Id)];
        HashSet<string> seen = [];
        Dictionary<string, decimal> values = [];
        foreach (var part in body.Each(b => b.Measurements))
        {
            var id = part.Message.Id;
            RequireKnown(part.At(m => m.Id), id, known);
            part.At(m => m.Id).RefuseIf(!seen.Add(id), "repeated");
            if (part.Number(m => m.Value) is { } value)
            {
                values[id] = value;
            }
        }

        return values;
    }

    private static Dictionary<decimal, decimal> PreviousErrors(RecordPart<Indicator> body)
    {
        Dictionary<decimal, decimal> errors = [];
        foreach (var part in body.Each(b => b.Previous))
        {
            var point = part.Complete<(decimal, decimal)?>(() =>
                (part.Need(p => p.Pressure), part.Need(p => p.MeanError))
            );
            if (point is var (pressure, error))
            {
                part.At(p => p.Pressure).RefuseIf(!errors.TryAdd(pressure, error), "repeated");
            }
        }

        return errors;
    }

    private static GaugeReading Reading(RecordPart<Indicator.Types.Reading> row, bool asFound)
    {
        var cycle = (int)row.Need(r => r.Cycle);
        var stroke = (Direction)row.NeedChoice(r => r.Stroke);
        var pressure = row.Need(r => r.Pressure);
        return new(
            new(pressure, asFound, cycle, stroke),
            row.Number(r => r.ActualPressure) ?? pressure,
            row.Need(r => r.Indication),
            row.Number(r => r.Untapped)
        );
    }

    private static decimal? StatedMpe(RecordPart<Mpe> mpe, PressureRange range, decimal pressure)
    {
        decimal?[] parts =
        [
            mpe.Number(m => m.PercentOfReading) * Math.Abs(pressure) / 100,
            mpe.Number(m => m.PercentOfSpan) * range.Span / 100,
            mpe.Number(m => m.Absolute),
        ];
        return parts.All(part => part is null) ? null : parts.Sum();
    }
}
