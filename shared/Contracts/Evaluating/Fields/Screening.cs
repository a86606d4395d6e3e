using System.Collections;
using System.Globalization;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>Refuses the values that are bad in any record, finished or not, and whatever its procedure makes of them.</summary>
internal static class Screening
{
    private static readonly string[] PressureUnits = [.. PressureUnit.All.Select(unit => unit.Symbol)];
    private static readonly string[] MeterUnits = ["mA", "V"];

    /// <summary>Notes every bad value, and gives the record's procedure; null if it names none.</summary>
    public static ProcedureInfo? Screen(RecordPart<Record> record)
    {
        var procedure = Procedures.Read(record);
        ScreenFields(record.Message, "", record.Log);
        record
            .At(r => r.Date)
            .RefuseIf(record.Date(r => r.Date)?.Year is < 1900 or > 2999, "date", record.Message.Date);
        ScreenDevice(record.Part(r => r.Instrument), PressureUnits);
        ScreenDevice(record.Part(r => r.Standard), PressureUnits);
        ScreenDevice(record.Part(r => r.Meter), MeterUnits);
        record.Date(r => r.ReceivedOn);
        record.Part(r => r.MeasurementStandard).Date(m => m.ValidUntil);
        record.Each(r => r.Auxiliaries).ForEach(auxiliary => auxiliary.Date(d => d.ValidUntil));
        ScreenAir(record.Part(r => r.Environment));
        Gravity(record.Part(r => r.Environment).Part(e => e.Gravity));
        if (procedure is not null)
        {
            var body = Record.Descriptor.FindFieldByNumber((int)record.Message.BodyCase) ?? procedure.Body;
            new FaultSite(body.JsonName, record.Log).RefuseIf(
                body != procedure.Body,
                "body",
                procedure.Id,
                procedure.Body.JsonName
            );
            record
                .At(r => r.Kind)
                .RefuseIf(procedure.IsCalibration && record.Message.Kind != Record.Types.Kind.Unspecified, "kind");
            record
                .At(r => r.DecisionRule)
                .RefuseIf(
                    !procedure.IsCalibration && record.Message.DecisionRule != Record.Types.DecisionRule.Unspecified,
                    "rule"
                );
        }

        return procedure;
    }

    public static void Range(RecordPart<MeasuringRange> range, bool rising, string[] units)
    {
        var unit = range.Message.Unit;
        var span = range.Number(r => r.Upper) - range.Number(r => r.Lower);
        range
            .At(r => r.Unit)
            .RefuseIf(unit.Length > 0 && !units.Contains(unit), "one_of", unit, string.Join(", ", units));
        range.At(r => r.Upper).RefuseIf(rising ? span <= 0 : span == 0, rising ? "above" : "differs", "lower");
    }

    /// <summary>Refuses a range that begins below a vacuum: below zero if it is absolute, and else below −110 kPa.</summary>
    public static void Vacuum(RecordPart<Device> instrument, bool isAbsolute = false)
    {
        var range = instrument.Part(d => d.Range);
        var lower = range.Number(r => r.Lower);
        var belowVacuum = lower * PressureUnit.Find(range.Message.Unit)?.Pascals < Plausibility.DeepestVacuumPa;
        range.At(r => r.Lower).RefuseIf(isAbsolute && lower < 0, "absolute", lower ?? 0);
        range.At(r => r.Lower).RefuseIf(belowVacuum, "vacuum", lower ?? 0, range.Message.Unit);
    }

    /// <summary>A city that the table lacks is refused unless another way gives the value.</summary>
    public static void Gravity(RecordPart<Gravity> gravity)
    {
        var city = gravity.Message.City;
        var decides = city.Length > 0 && gravity.Message is { HasMeasuredMS2: false, HasLatitudeDeg: false };
        gravity.At(g => g.City).RefuseIf(decides && LocalGravity.OfCity(city) is null, "city", city);
    }

    private static void ScreenDevice(RecordPart<Device> device, string[] units)
    {
        device.Date(d => d.ValidUntil);
        Range(device.Part(d => d.Range), rising: true, units);
        CertificateReader.Screen(device);
    }

    /// <summary>The weights stand in air, or in the vacuum of a bell jar. A density between the two is a slip.</summary>
    private static void ScreenAir(RecordPart<Conditions> environment)
    {
        var density = environment.Number(e => e.AirDensityKgM3);
        environment.At(e => e.AirDensityKgM3).RefuseIf(density is > 0.0004m and < 0.45m, "air", density ?? 0);
    }

    /// <summary>Refuses each number that is out of its bounds and each unknown choice, used or not, except in what is superseded.</summary>
    private static void ScreenFields(IMessage message, string prefix, FaultLog log)
    {
        if (message.Descriptor.FindFieldByName("superseded")?.Accessor.GetValue(message) is string { Length: > 0 })
        {
            return;
        }

        foreach (var field in message.Descriptor.Fields.InDeclarationOrder())
        {
            if (field.IsRepeated)
            {
                var list = (IList)field.Accessor.GetValue(message);
                for (var index = 0; index < list.Count; index++)
                {
                    ScreenValue(field, list[index], new($"{prefix}{field.JsonName}[{index}]", log));
                }
            }
            else if (field.HasPresence ? field.Accessor.HasValue(message) : field.FieldType == FieldType.Enum)
            {
                ScreenValue(field, field.Accessor.GetValue(message), new(prefix + field.JsonName, log));
            }
        }
    }

    private static void ScreenValue(FieldDescriptor field, object? value, FaultSite site)
    {
        if (value is IMessage nested)
        {
            ScreenFields(nested, site.Path + ".", site.Log);
        }
        else if (value is Enum choice)
        {
            site.RefuseIf(!Enum.IsDefined(choice.GetType(), choice), "choice", choice);
        }
        else if (value is double or int)
        {
            var number = Convert.ToDouble(value, CultureInfo.InvariantCulture);
            var bounds = FieldBounds.Of(field);
            if (!bounds.Contains(number))
            {
                var slip = FaultLog.Catalog.Find("slip." + field.JsonName) ?? FaultLog.Catalog.Get("slip");
                site.Refuse(bounds.Cause(number), number, bounds.Least, bounds.Most, slip);
            }
        }
    }
}
