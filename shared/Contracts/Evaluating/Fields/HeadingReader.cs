using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Evaluating.Fields;

/// <summary>Reads what every record has: its date, its devices and its room.</summary>
internal static class HeadingReader
{
    public static WorkHeading Read(RecordPart<Record> record, bool needsRoom = true)
    {
        var environment = record.Part(r => r.Environment);
        var room = new RoomConditions(
            Temperatures(environment, needsRoom),
            environment.Numbers(e => e.OtherTemperaturesC),
            environment.Complete(() => environment.NeedIf(needsRoom, e => e.HumidityPercent)),
            environment.Complete(() => environment.NeedIf(needsRoom, e => e.SoakHours)),
            environment.Number(e => e.ChangeCPer10Min)
        );
        var standards = Validities(record).OfType<StandardValidity>().ToList();
        var rule = record.Message.DecisionRule;
        return new(record.NeedDate(r => r.Date), (int?)record.Number(r => r.IntervalMonths), room, standards)
        {
            Rule = rule == Record.Types.DecisionRule.Unspecified ? null : (ConformityRule)rule,
        };
    }

    public static VerificationKind? Kind(RecordPart<Record> record) =>
        record.Complete(() => (VerificationKind?)record.NeedChoice(r => r.Kind));

    public static PressureRange Range(RecordPart<Device> device)
    {
        var (lower, upper) = Ends(device.Part(d => d.Range));
        return new(lower, upper, Unit(device));
    }

    /// <summary>The two ends of a range that rises.</summary>
    public static (decimal Lower, decimal Upper) Ends(RecordPart<MeasuringRange> range) =>
        Ends(range.Number(r => r.Lower), range.Number(r => r.Upper), range.At(r => r.Lower), range.At(r => r.Upper));

    /// <inheritdoc cref="Ends(RecordPart{MeasuringRange})"/>
    public static (decimal Lower, decimal Upper) Ends(
        decimal? lower,
        decimal? upper,
        FaultSite atLower,
        FaultSite atUpper
    )
    {
        atLower.LackIf(lower is null);
        atUpper.LackIf(upper is null);
        atUpper.RefuseIf(upper <= lower, "above", "lower");
        return upper > lower ? (lower.Value, upper.Value) : (0, 1);
    }

    /// <summary>The unit of a device's range.</summary>
    public static PressureUnit Unit(RecordPart<Device> device)
    {
        var range = device.Part(d => d.Range);
        return PressureUnit.Find(range.Message.Unit) ?? range.At(r => r.Unit).Lack(PressureUnit.MPa);
    }

    /// <summary>A standard or a meter, in its own unit.</summary>
    /// <param name="device">The device.</param>
    /// <param name="byCertificate">True in a calibration, where the points of its certificate take the place of its MPE.</param>
    public static ReferenceStandard Reference(RecordPart<Device> device, bool byCertificate = false)
    {
        var mpe = device.Part(d => d.Mpe);
        var (lower, upper) = Ends(device.Part(d => d.Range));
        if (byCertificate && CertificateReader.Read(device) is { } certificate)
        {
            return new(lower, upper, 0, 0, 0) { Certificate = certificate };
        }

        decimal?[] parts =
        [
            mpe.Number(m => m.PercentOfReading),
            mpe.Number(m => m.PercentOfSpan),
            mpe.Number(m => m.Absolute),
        ];
        device.At(d => d.Mpe).LackIf(parts.All(part => part is null), "missing.mpe");
        device.At(d => d.Mpe).RefuseIf(parts.Sum() == 0, "mpe_zero");
        return new(lower, upper, parts[0] ?? 0, parts[1] ?? 0, parts[2] ?? 0);
    }

    /// <summary>The pressure standard, in the unit of the instrument's range.</summary>
    public static ReferenceStandard? PressureStandard(
        RecordPart<Record> record,
        PressureRange? instrument,
        bool byCertificate = false
    )
    {
        var standard = record.Part(r => r.Standard);
        return record.Complete(() =>
            Reference(standard, byCertificate).Scaled(Unit(standard).Pascals / (instrument?.Unit.Pascals ?? 1))
        );
    }

    /// <summary>Measured, else from the table of cities, else by latitude and altitude.</summary>
    /// <param name="gravity">The gravity of the lab, or of the place of use.</param>
    /// <param name="site">That field.</param>
    public static decimal Gravity(RecordPart<Gravity> gravity, FaultSite site)
    {
        const decimal standIn = 9.8m;
        Screening.Gravity(gravity);
        if ((gravity.Number(g => g.MeasuredMS2) ?? LocalGravity.OfCity(gravity.Message.City)) is { } known)
        {
            return known;
        }

        return gravity.Message switch
        {
            { HasLatitudeDeg: true } => LocalGravity.At(
                gravity.Need(g => g.LatitudeDeg),
                gravity.Need(g => g.AltitudeM)
            ),
            { HasMeasuredMS2: true } => gravity.At(g => g.MeasuredMS2).Lack(standIn),
            { City.Length: > 0 } => gravity.At(g => g.City).Lack(standIn),
            _ => site.Lack(standIn, "missing.gravity"),
        };
    }

    /// <summary>The lab's gravity.</summary>
    public static decimal LabGravity(RecordPart<Record> record)
    {
        var environment = record.Part(r => r.Environment);
        return Gravity(environment.Part(e => e.Gravity), environment.At(e => e.Gravity));
    }

    /// <summary>The lab's gravity; null if it is neither needed nor given.</summary>
    public static decimal? LabGravity(RecordPart<Record> record, bool needed)
    {
        var quiet = record.Quietly();
        return needed ? LabGravity(record) : quiet.Complete<decimal?>(() => LabGravity(quiet));
    }

    /// <summary>
    /// As recorded, else by CIPM-2007 from the barometer, else conventional. Null while the barometer lacks its
    /// temperature or humidity.
    /// </summary>
    public static decimal? AirDensityKgM3(RecordPart<Record> record)
    {
        var environment = record.Part(r => r.Environment);
        return environment.Number(e => e.AirDensityKgM3)
            ?? (environment.Message.HasBarometerHpa ? AirByBarometer(environment) : AirDensity.Conventional);
    }

    /// <summary>By CIPM-2007; null without the barometer, the temperature and the humidity.</summary>
    public static decimal? AirByBarometer(RecordPart<Conditions> environment) =>
        environment.Number(e => e.BarometerHpa) is { } barometer
            ? environment.Complete<decimal?>(() =>
                AirDensity.Cipm2007(
                    barometer,
                    Temperatures(environment, needed: true).DefaultIfEmpty().Average(),
                    environment.Need(e => e.HumidityPercent)
                )
            )
            : null;

    public static LevelDifference? Head(RecordPart<FluidHead> head) =>
        head.IsPresent
            ? new(
                head.Need(h => h.HeightM),
                head.Need(h => h.DensityKgM3),
                head.Number(h => h.HeightHalfWidthM),
                head.Number(h => h.DensityHalfWidthKgM3)
            )
            : null;

    private static IReadOnlyList<decimal> Temperatures(RecordPart<Conditions> environment, bool needed)
    {
        var temperatures = environment.Numbers(e => e.TemperaturesC);
        environment.At(e => e.TemperaturesC).LackIf(needed && temperatures.Count == 0);
        return temperatures;
    }

    /// <summary>An auxiliary standard may have no date of its own. That is a warning.</summary>
    private static IEnumerable<StandardValidity?> Validities(RecordPart<Record> record)
    {
        var setUp = record.Part(r => r.MeasurementStandard);
        return
        [
            OfDevice("standard", record.Part(r => r.Standard)),
            OfDevice("meter", record.Part(r => r.Meter)),
            setUp.IsPresent ? Of("measurementStandard", setUp.Message.Name, setUp.NeedDate(m => m.ValidUntil)) : null,
            .. record
                .Each(r => r.Auxiliaries)
                .Select(device => Of("auxiliaries", device.Message.Serial, device.Date(d => d.ValidUntil))),
        ];

        static StandardValidity? OfDevice(string role, RecordPart<Device> device) =>
            device.IsPresent ? Of(role, device.Message.Serial, device.NeedDate(d => d.ValidUntil)) : null;

        static StandardValidity? Of(string role, string name, DateOnly? lastDay) =>
            lastDay is { } day ? new(role, name, day) : null;
    }
}
