using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Evaluating;

/// <summary>
/// The rules on a record's heading that hold under every procedure. The evaluator applies them, so no procedure can
/// forget one.
/// </summary>
internal static class HeadingRules
{
    private const decimal MostGravityDifferenceMS2 = 0.005m;

    public static void Apply(Assessment sheet, Record given, ProcedureInfo procedure)
    {
        var record = new RecordPart<Record>(given);
        var clause = procedure.StandardClause;
        var (received, date) = (record.Date(r => r.ReceivedOn), record.Date(r => r.Date));
        sheet.Reject(StandardProblems(given, procedure));
        sheet.RejectIf(received > date, "implausible.received", clause, received!, date!);
        foreach (var (_, device) in Standards(given).Where(standard => standard.Device.CertifiedPoints.Count > 0))
        {
            sheet.WarnIf(!procedure.IsCalibration, "corrections_not_applied", clause, device.Serial);
        }

        CompareAir(sheet, record, clause);
        CompareGravity(sheet, record.Part(r => r.Environment).Part(e => e.Gravity), clause);
        sheet.Warnings.AddRange(Particulars(given, clause));
    }

    /// <summary>A standard is not the instrument itself, and one that a verification takes at its MPE must be within it.</summary>
    public static IEnumerable<Remark> StandardProblems(Record record, ProcedureInfo procedure)
    {
        var clause = procedure.StandardClause;
        var itself = Standards(record)
            .Concat(Auxiliaries(record))
            .Where(standard => AreOne(standard.Device, record.Instrument ?? new()))
            .Select(standard => new Remark("implausible.itself", clause, standard.Field, standard.Device.Serial));
        return procedure.IsCalibration
            ? itself
            : itself.Concat(Standards(record).SelectMany(standard => BeyondMpe(new(standard.Device), clause)));
    }

    /// <summary>The warning that something which the regulation's form asks for is absent.</summary>
    public static Remark Particular(string key, string clause, params object[] arguments) =>
        new("particulars", clause, FaultLog.Catalog.Get("particular." + key, arguments));

    private static IEnumerable<(string Field, Device Device)> Standards(Record record) =>
        new (string Field, Device Device)[] { ("standard", record.Standard), ("meter", record.Meter) }.Where(standard =>
            standard.Device is not null
        );

    private static IEnumerable<(string Field, Device Device)> Auxiliaries(Record record) =>
        record.Auxiliaries.Select((device, index) => ($"auxiliaries[{index}]", device));

    /// <summary>The same serial, unless their makers or models are both given and differ. A dash or 无 is no serial.</summary>
    private static bool AreOne(Device one, Device other)
    {
        var hasSerial = one.Serial.Any(char.IsLetterOrDigit) && one.Serial.Trim() != "无";
        return hasSerial
            && AreEqual(one.Serial, other.Serial)
            && MayAgree(one.Manufacturer, other.Manufacturer)
            && MayAgree(one.Model, other.Model);

        static bool AreEqual(string a, string b) => a.Trim().Equals(b.Trim(), StringComparison.OrdinalIgnoreCase);

        static bool MayAgree(string a, string b) =>
            string.IsNullOrWhiteSpace(a) || string.IsNullOrWhiteSpace(b) || AreEqual(a, b);
    }

    private static IEnumerable<Remark> BeyondMpe(RecordPart<Device> device, string clause)
    {
        if (
            device.Complete(() => CertificateReader.Read(device)) is not { } certificate
            || device.Complete(() => HeadingReader.Reference(device)) is not { } rated
        )
        {
            return [];
        }

        var (serial, unit) = (device.Message.Serial, device.Message.Range.Unit);
        return certificate
            .Points.Where(point => Math.Abs(point.Correction) > rated.MpeAt(point.Indication))
            .Take(1)
            .Select(point => new Remark(
                "standard_uncertainty.correction",
                clause,
                serial,
                point.Correction,
                point.Indication,
                rated.MpeAt(point.Indication),
                unit
            ));
    }

    /// <summary>A recorded density takes precedence over the barometer. In a vacuum they have nothing to do with each other.</summary>
    private static void CompareAir(Assessment sheet, RecordPart<Record> record, string clause)
    {
        var environment = record.Part(r => r.Environment);
        if (
            environment.Number(e => e.AirDensityKgM3) is > 0.1m and var recorded
            && HeadingReader.AirByBarometer(environment) is { } computed
        )
        {
            sheet.WarnIf(
                recorded.IsFarFrom(computed),
                "disagreement.air",
                clause,
                recorded,
                Rounding.ToDouble(computed)
            );
        }
    }

    /// <summary>Where gravity is given in several ways, the first is used: measured, by city, by latitude.</summary>
    private static void CompareGravity(Assessment sheet, RecordPart<Gravity> gravity, string clause)
    {
        var byLatitude = gravity.Complete<decimal?>(() =>
            LocalGravity.At(gravity.Need(g => g.LatitudeDeg), gravity.Need(g => g.AltitudeM))
        );
        var values = new[] { gravity.Number(g => g.MeasuredMS2), LocalGravity.OfCity(gravity.Message.City), byLatitude }
            .OfType<decimal>()
            .ToList();
        sheet.Warnings.AddRange(
            values
                .Where(value => Math.Abs(value - values[0]) > MostGravityDifferenceMS2)
                .Take(1)
                .Select(value => new Remark("disagreement.gravity", clause, values[0], Rounding.ToDouble(value)))
        );
    }

    private static IEnumerable<Remark> Particulars(Record record, string clause)
    {
        List<(string Value, string Key, string Of)> asked =
        [
            (record.Place, "place", ""),
            (record.Instrument?.Serial ?? "", "serial", ""),
            .. Standards(record)
                .Select(standard => (standard.Device.Certificate, "certificate", standard.Device.Serial)),
            .. record.Auxiliaries.Select(device => (device.ValidUntil, "validUntil", device.Serial)),
        ];
        return asked
            .Where(entry => string.IsNullOrWhiteSpace(entry.Value))
            .Select(entry => Particular(entry.Key, clause, entry.Of));
    }
}
