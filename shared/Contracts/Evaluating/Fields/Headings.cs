using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>Reads what every record has: its date, its devices and its room.</summary>
internal static class Headings
{
    public static Heading Read(Part record, bool needsRoom = true)
    {
        var environment = record["environment"];
        var temperatures = environment.Numbers("temperaturesC");
        var room = new Room(
            needsRoom ? NeedTemperatures(environment) : temperatures,
            environment.Numbers("otherTemperaturesC"),
            environment.Complete(() => environment.NeedIf(needsRoom, "humidityPercent")),
            environment.Complete(() => environment.NeedIf(needsRoom, "soakHours")),
            environment.Number("changeCPer10Min")
        );
        StandardValidity?[] standards =
        [
            Validity(record["standard"], isMeter: false),
            Validity(record["meter"], isMeter: true),
        ];
        return new(
            record.Date("date") ?? record.Lack<DateOnly?>("date", null),
            (int?)record.Number("intervalMonths"),
            room,
            [.. standards.OfType<StandardValidity>()]
        );
    }

    public static Kind? Kind(Part record) => record.Complete<Kind?>(() => record.NeedChoice<Kind>("kind"));

    public static PressureRange Range(Part device)
    {
        var range = device["range"];
        var (lower, upper) = Ends(range);
        return new(lower, upper, Unit(range));
    }

    /// <summary>The two ends of a range that rises.</summary>
    public static (decimal Lower, decimal Upper) Ends(Part range)
    {
        var (lower, upper) = (range.Need("lower"), range.Need("upper"));
        var given = range.Number("lower") is not null && range.Number("upper") is not null;
        return upper > lower ? (lower, upper)
            : given ? range.Refuse("upper", (0, 1), "above", "lower")
            : (0, 1);
    }

    /// <summary>A device's upper limit alone.</summary>
    public static decimal UpperMpa(Part device) =>
        new PressureRange(0, device["range"].Need("upper"), Unit(device["range"])).UpperMpa;

    /// <summary>A device by its range and MPE, in its own unit.</summary>
    public static Reference Reference(Part device)
    {
        var mpe = device["mpe"];
        var (lower, upper) = Ends(device["range"]);
        var (ofReading, ofSpan, absolute) = (
            mpe.Number("percentOfReading"),
            mpe.Number("percentOfSpan"),
            mpe.Number("absolute")
        );
        var reference = new Reference(lower, upper, ofReading ?? 0, ofSpan ?? 0, absolute ?? 0);
        return (ofReading ?? ofSpan ?? absolute) is null ? device.Lack("mpe", reference, "missing.mpe") : reference;
    }

    /// <summary>The pressure standard, in the unit of the instrument's range.</summary>
    public static Reference? PressureStandard(Part record, PressureRange? instrument) =>
        record.Complete(() =>
            Reference(record["standard"]).Scaled(Range(record["standard"]).ToPa(1) / (instrument?.ToPa(1) ?? 1))
        );

    /// <summary>Measured, else from the table of cities, else by latitude and altitude.</summary>
    public static decimal Gravity(Part owner, string name)
    {
        const decimal standIn = 9.8m;
        var gravity = owner[name];
        Screening.Gravity(gravity);
        return gravity.Number("measuredMS2")
            ?? LocalGravity.OfCity(gravity.Text("city"))
            ?? (
                gravity.Has("latitudeDeg") ? LocalGravity.At(gravity.Need("latitudeDeg"), gravity.Need("altitudeM"))
                : gravity.Has("measuredMS2") ? gravity.Lack("measuredMS2", standIn)
                : gravity.Text("city").Length > 0 ? gravity.Lack("city", standIn)
                : owner.Lack(name, standIn, "missing.gravity")
            );
    }

    /// <summary>The lab's gravity; null if it is neither needed nor given.</summary>
    public static decimal? LabGravity(Part record, bool needed)
    {
        var environment = needed ? record["environment"] : record["environment"].Quietly();
        return needed
            ? Gravity(environment, "gravity")
            : environment.Complete<decimal?>(() => Gravity(environment, "gravity"));
    }

    /// <summary>As recorded, else by CIPM-2007 from the barometer, else conventional. Null while the barometer lacks its temperature or humidity.</summary>
    public static decimal? AirDensityKgM3(Part record)
    {
        var environment = record["environment"];
        return environment.Number("airDensityKgM3")
            ?? (
                environment.Number("barometerHpa") is { } barometer
                    ? environment.Complete<decimal?>(() =>
                        AirDensity.Cipm2007(
                            barometer,
                            NeedTemperatures(environment).DefaultIfEmpty().Average(),
                            environment.Need("humidityPercent")
                        )
                    )
                    : AirDensity.Conventional
            );
    }

    public static Head? Head(Part head) =>
        head.IsPresent
            ? new(
                head.Need("heightM"),
                head.Need("densityKgM3"),
                head.Number("heightHalfWidthM"),
                head.Number("densityHalfWidthKgM3")
            )
            : null;

    private static string Unit(Part range) =>
        PressureUnit.Find(range.Text("unit"))?.Symbol ?? range.Lack("unit", "MPa");

    private static IReadOnlyList<decimal> NeedTemperatures(Part environment) =>
        environment.Numbers("temperaturesC") is { Count: > 0 } temperatures
            ? temperatures
            : environment.Lack<IReadOnlyList<decimal>>("temperaturesC", []);

    private static StandardValidity? Validity(Part device, bool isMeter) =>
        !device.IsPresent ? null
        : device.Date("validUntil") is { } lastDay ? new(device.Text("serial"), lastDay, isMeter)
        : device.Lack<StandardValidity?>("validUntil", null);
}
