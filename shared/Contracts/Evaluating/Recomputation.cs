using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology;

namespace Calibration.Contracts.Evaluating;

/// <summary>What a record would have said if the truth about its standard had been known. Records are never changed.</summary>
public static class Recomputation
{
    /// <summary>The values that a result gives its instrument as a standard, even if it failed; null if it gives none.</summary>
    public static StandardValues? ValuesFrom(Record record, Evaluation result)
    {
        // A piston that seized has failed without giving an area.
        var hasArea =
            result.Values.ContainsKey(PistonResultNames.A0) || result.Values.ContainsKey(PistonResultNames.Area);
        var device = Procedures
            .Of(record)
            .AsStandard(
                record,
                result.Verdict == Verdict.Fail && hasArea ? new(result) { Verdict = Verdict.Pass } : result
            );
        return device is null ? null : new() { Piston = device.Piston, Mpe = device.Mpe };
    }

    /// <summary>
    /// A copy of a record with its standard's new values. A cross-float takes the constants as they are. Where the record holds pressures
    /// that the standard gave, those are corrected: the same force on another area is p′ = p·A0(1 + λp)/[A0′(1 + λ′p)], and a standard
    /// that reads e too high gave p′ = p/(1 + e).
    /// </summary>
    public static Record WithStandard(Record record, StandardValues values)
    {
        var copy = new Record(record) { Standard = With(record.Standard, values) };
        var used = record.Standard?.Piston;
        var found = copy.Standard.Piston;
        var error = 1 + (values.ErrorPercent / 100);
        var isPiston = used is { HasA0Cm2: true };
        var hasNewArea = values.Piston is { HasA0Cm2: true };
        var divisor = isPiston && hasNewArea ? 1 : error;
        var mpaPerUnit = Rounding.ToDouble(UnitOf(record).ConvertTo(PressureUnit.MPa, 1));
        Procedures.Of(record).CorrectPressures(copy, pressure => pressure * AreaRatio(pressure) / divisor);

        // A piston whose pressures read too high has an area that is larger than its certificate says.
        if (isPiston && !hasNewArea)
        {
            found.A0Cm2 *= error;
        }

        return copy;

        double AreaRatio(double pressure) => isPiston ? Area(used!, pressure) / Area(found, pressure) : 1;

        double Area(PistonConstants piston, double pressure) =>
            piston.A0Cm2 * (1 + (piston.LambdaPerMpa * pressure * mpaPerUnit));
    }

    /// <summary>A copy of a record with its meter's new values, and the outputs that it read corrected for its error.</summary>
    public static Record WithMeter(Record record, StandardValues values)
    {
        var copy = new Record(record) { Meter = With(record.Meter, values) };
        Procedures.Of(record).CorrectOutputs(copy, shown => shown / (1 + (values.ErrorPercent / 100)));
        return copy;
    }

    private static PressureUnit UnitOf(Record record)
    {
        var root = new RecordPart<Record>(record);
        var unit = HeadingReader.Unit(root.Part(r => r.Instrument));
        if (root.Faults.Count > 0)
        {
            throw new RecordException(root.Faults);
        }

        return unit;
    }

    private static Device With(Device? device, StandardValues values)
    {
        var changed = device?.Clone() ?? new();
        changed.MergeFrom(new Device { Piston = values.Piston });
        changed.Mpe = values.Mpe?.Clone() ?? changed.Mpe;
        return changed;
    }
}
