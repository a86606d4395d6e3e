using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Google.Protobuf;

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
        return device is null
            ? null
            : new()
            {
                Piston = device.Piston,
                Mpe = device.Mpe,
                CertifiedPoints = { device.CertifiedPoints },
            };
    }

    /// <summary>
    /// A copy of a record with its standard's new values. A cross-float takes the constants as they are. Where the record holds pressures
    /// that the standard gave, those are corrected: the same force on another area is p′ = p·A0(1 + λp)/[A0′(1 + λ′p)], and a standard
    /// that reads e too high gave p′ = p/(1 + e).
    /// </summary>
    /// <exception cref="RecordException">A unit is unknown, or the new points of the certificate do not reach a verification's reading.</exception>
    public static Record WithStandard(Record record, StandardValues values)
    {
        var procedure = Procedures.Of(record);
        var copy = new Record(record) { Standard = With(record.Standard, values, procedure) };
        var used = record.Standard?.Piston;
        var found = copy.Standard.Piston;
        var error = 1 + (values.ErrorPercent / 100);
        var isPiston = used is { HasA0Cm2: true };
        var hasNewArea = values.Piston is { HasA0Cm2: true };
        var divisor = isPiston && hasNewArea ? 1 : error;
        var unit = UnitOf(record, r => r.Part(m => m.Instrument));
        var mpaPerUnit = Rounding.ToDouble(unit.ConvertTo(PressureUnit.MPa, 1));
        var corrections = CorrectionsFor(procedure, values)
            ?.Scaled(UnitOf(record, r => r.Part(m => m.Standard)).ConvertTo(unit, 1));
        procedure.CorrectPressures(copy, pressure =>
            Corrected(pressure, corrections, "standard") * AreaRatio(pressure) / divisor
        );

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
    /// <exception cref="RecordException">A unit is unknown, or the new points of the certificate do not reach a verification's reading.</exception>
    public static Record WithMeter(Record record, StandardValues values)
    {
        var procedure = Procedures.Of(record);
        var copy = new Record(record) { Meter = With(record.Meter, values, procedure) };
        var corrections = CorrectionsFor(procedure, values);
        procedure.CorrectOutputs(copy, shown =>
            Corrected(shown, corrections, "meter") / (1 + (values.ErrorPercent / 100))
        );
        return copy;
    }

    /// <summary>
    /// A calibration applies the new points itself. A verification applies none, so its readings must be corrected for
    /// it.
    /// </summary>
    private static CertificateTable? CorrectionsFor(ProcedureInfo procedure, StandardValues values) =>
        procedure.IsCalibration
            ? null
            : Read(new Device { CertifiedPoints = { values.CertifiedPoints } }, CertificateReader.Read);

    private static double Corrected(double indication, CertificateTable? corrections, string device)
    {
        var shown = Rounding.ToDecimal(indication);
        if (corrections?.CorrectionAt(shown) is { } correction)
        {
            return Rounding.ToDouble(shown + correction);
        }

        // A zero is a vented port, and needs no standard.
        if (corrections is null || shown == 0)
        {
            return indication;
        }

        throw new RecordException(
            new RecordFault(device + ".certifiedPoints", FaultLog.Catalog.Get("record.not_covered", indication))
        );
    }

    private static PressureUnit UnitOf(Record record, Func<RecordPart<Record>, RecordPart<Device>> device) =>
        Read(record, root => HeadingReader.Unit(device(root)));

    private static TResult Read<T, TResult>(T message, Func<RecordPart<T>, TResult> read)
        where T : class, IMessage<T>, new()
    {
        var root = new RecordPart<T>(message);
        var result = read(root);
        if (root.Faults.Count > 0)
        {
            throw new RecordException(root.Faults);
        }

        return result;
    }

    private static Device With(Device? device, StandardValues values, ProcedureInfo procedure)
    {
        var changed = device?.Clone() ?? new();
        changed.MergeFrom(new Device { Piston = values.Piston });
        changed.Mpe = values.Mpe?.Clone() ?? changed.Mpe;
        if (procedure.IsCalibration && values.CertifiedPoints.Count > 0)
        {
            changed.CertifiedPoints.Clear();
            changed.CertifiedPoints.Add(values.CertifiedPoints.Clone());
        }

        return changed;
    }
}
