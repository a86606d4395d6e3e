using Calibration.Contracts.Api;
using Calibration.Metrology;
using FluentValidation;

namespace Calibration.Registry.Entries;

/// <summary>How devices are told apart.</summary>
internal static class Devices
{
    /// <summary>The units of pressure, as a refusal lists them.</summary>
    public static string PressureUnits => string.Join(", ", PressureUnit.All);

    /// <summary>The serials are the same, and neither the makers nor the models are known to differ.</summary>
    public static bool MayBe(this Device one, Device other) =>
        Register.Key(one.Serial) == Register.Key(other.Serial)
        && Agree(one.Manufacturer, other.Manufacturer)
        && Agree(one.Model, other.Model);

    /// <summary>Empty for pressure, and otherwise the range's unit. A calibrator that reads mA too has an entry for each.</summary>
    public static string Quantity(this Device device) =>
        device.Range is { } range && PressureUnit.Find(range.Unit) is null ? range.Unit : "";

    public static bool IsMeter(this Device device) => device.Range?.Unit is "mA" or "V";

    /// <summary>True if a record only names the device.</summary>
    public static bool IsNamedOnly(this Device device) =>
        device is { Range: null, HasAccuracyClass: false, Mpe: null, Piston: null, ValidUntil: "" };

    /// <summary>The device without what belongs to a certificate.</summary>
    public static Device Nameplate(this Device device)
    {
        var nameplate = new Device(device)
        {
            Serial = device.Serial.Trim(),
            Certificate = "",
            ValidUntil = "",
            CertifiedBy = "",
            TracedTo = "",
        };
        nameplate.CertifiedPoints.Clear();
        nameplate.Piston?.ClearA0Cm2();
        nameplate.Piston?.ClearLambdaPerMpa();
        nameplate.Piston = nameplate.Piston?.CalculateSize() > 0 ? nameplate.Piston : null;
        return nameplate;
    }

    /// <summary>A new description, with the old one's names where it has none.</summary>
    public static Device Over(this Device device, Device? old) =>
        old is null
            ? device
            : new(device)
            {
                Serial = old.Serial,
                Name = device.Name.Or(old.Name),
                Manufacturer = device.Manufacturer.Or(old.Manufacturer),
                Model = device.Model.Or(old.Model),
            };

    /// <summary>The serial by which the register is to find the device in a record's field.</summary>
    public static string RequireSerial(this Device? device, string field)
    {
        if (string.IsNullOrWhiteSpace(device?.Serial))
        {
            throw Refuse.Invalid(field + ".serial", "serial_needed");
        }

        return device.Serial;
    }

    /// <summary>An old description, with each value that a new one gives. An MPE is replaced whole, since its parts add up.</summary>
    public static Device Into(this Device device, Device? old)
    {
        var merged = old?.Clone() ?? new();
        merged.MergeFrom(device);
        return new(merged) { Serial = (old ?? device).Serial, Mpe = device.Mpe ?? merged.Mpe };
    }

    /// <summary>A nameplate that a registrar enters.</summary>
    /// <param name="anyUnit">True where the device may measure anything, and not only pressure, mA or V.</param>
    /// <param name="needsSerial">False where something else, such as an asset number, may identify it.</param>
    public static IRuleBuilderOptions<T, Device> IsNameplate<T>(
        this IRuleBuilder<T, Device> rule,
        bool anyUnit = false,
        bool needsSerial = true
    ) =>
        rule.ChildRules(nameplate =>
            {
                nameplate.RuleFor(device => device.Name).Required();
                nameplate.RuleFor(device => device.Certificate).Empty().Because(Texts.Get("fault.of_certificate"));
                nameplate.RuleFor(device => device.ValidUntil).Empty().Because(Texts.Get("fault.of_certificate"));
                nameplate.RuleFor(device => device.CertifiedBy).Empty().Because(Texts.Get("fault.of_certificate"));
                nameplate.RuleFor(device => device.TracedTo).Empty().Because(Texts.Get("fault.of_certificate"));
                nameplate.RuleFor(device => device.CertifiedPoints).Empty().Because(Texts.Get("fault.of_certificate"));
                nameplate
                    .RuleFor(device => device.Piston)
                    .Must(piston => piston is null or { HasA0Cm2: false, HasLambdaPerMpa: false })
                    .Because(Texts.Get("fault.of_certificate"));
            })
            .SetValidator(new DeviceValidator(anyUnit, needsSerial));

    public static IRuleBuilderOptions<T, double> Positive<T>(this IRuleBuilder<T, double> rule) =>
        rule.InclusiveBetween(1e-12, 1e12).Because(Texts.Get("fault.positive"));

    public static IRuleBuilderOptions<T, int> Months<T>(this IRuleBuilder<T, int> rule) =>
        rule.InclusiveBetween(1, 120).Because(Texts.Get("fault.months"));

    /// <summary>A date to which an interval can be added, or empty.</summary>
    public static IRuleBuilderOptions<T, string> Day<T>(this IRuleBuilder<T, string> rule) =>
        rule.Date()
            .Must(text => CivilDates.Parse(text) is null or { Year: >= 1900 and < 3000 })
            .Because(Texts.Get("fault.year"));

    public static IRuleBuilderOptions<T, string> NotBefore<T>(
        this IRuleBuilder<T, string> rule,
        Func<T, string> first
    ) => rule.Day().Must((parent, last) => !(last.Day() < first(parent).Day())).Because(Texts.Get("fault.ends_first"));

    /// <summary>What a certificate says at its points. The indications must rise.</summary>
    public static void AreCertifiedPoints<T>(this IRuleBuilder<T, IEnumerable<CertifiedPoint>> rule) =>
        rule.Must(points => points.Zip(points.Skip(1)).All(pair => pair.First.Indication < pair.Second.Indication))
            .Because(Texts.Get("fault.points_rise"))
            .ForEach(point => point.SetValidator(new CertifiedPointValidator()));

    private static bool Agree(string one, string other) =>
        string.IsNullOrWhiteSpace(one) || string.IsNullOrWhiteSpace(other) || Register.Key(one) == Register.Key(other);
}

internal sealed class DeviceValidator : AbstractValidator<Device>
{
    public DeviceValidator()
        : this(anyUnit: false) { }

    internal DeviceValidator(bool anyUnit, bool needsSerial = true)
    {
        RuleFor(device => device.Serial).Required().When(_ => needsSerial);
        RuleFor(device => device.Serial).AtMost(100);
        RuleFor(device => device.Name).AtMost(200);
        RuleFor(device => device.Manufacturer).AtMost(200);
        RuleFor(device => device.Model).AtMost(200);
        RuleFor(device => device.Certificate).AtMost(100);
        RuleFor(device => device.ValidUntil).Day();
        RuleFor(device => device.AccuracyClass).Positive().When(device => device.HasAccuracyClass);
        RuleFor(device => device.Range)
            .Must(range => range is null || (range is { HasLower: true, HasUpper: true } && range.Lower < range.Upper))
            .Because(Texts.Get("fault.range"));
        RuleFor(device => device.Range.Unit)
            .Must((device, unit) => device.IsMeter() || PressureUnit.Find(unit) is not null)
            .Because(Texts.Get("fault.range_unit", Devices.PressureUnits))
            .When(device => device.Range is not null && !anyUnit);
        RuleFor(device => device.Range.Unit).Required().AtMost(20).When(device => device.Range is not null && anyUnit);
        RuleFor(device => device.CertifiedBy).AtMost(200);
        RuleFor(device => device.TracedTo).AtMost(200);
        RuleFor(device => device.CertifiedPoints).AreCertifiedPoints();
        RuleFor(device => device.Mpe).SetValidator(new MpeValidator());
        RuleFor(device => device.Piston).SetValidator(new PistonValidator());
    }
}

internal sealed class MpeValidator : AbstractValidator<Mpe>
{
    public MpeValidator()
    {
        RuleFor(mpe => mpe.PercentOfReading).Positive().When(mpe => mpe.PercentOfReading != 0);
        RuleFor(mpe => mpe.PercentOfSpan).Positive().When(mpe => mpe.PercentOfSpan != 0);
        RuleFor(mpe => mpe.Absolute).Positive().When(mpe => mpe.Absolute != 0);
    }
}

internal sealed class PistonValidator : AbstractValidator<PistonConstants>
{
    public PistonValidator()
    {
        RuleFor(piston => piston.A0Cm2).Positive().When(piston => piston.HasA0Cm2);
        RuleFor(piston => piston.AreaMpePercent).Positive().When(piston => piston.HasAreaMpePercent);
        RuleFor(piston => piston.LambdaPerMpa).InclusiveBetween(-1e-3, 1e-3).Because(Texts.Get("fault.coefficient"));
        RuleFor(piston => piston.ExpansionPerC).InclusiveBetween(-1e-3, 1e-3).Because(Texts.Get("fault.coefficient"));
    }
}

internal sealed class CertifiedPointValidator : AbstractValidator<CertifiedPoint>
{
    public CertifiedPointValidator()
    {
        RuleFor(point => point.Indication)
            .Must((point, value) => point.HasIndication && Math.Abs(value) <= 1e12)
            .Because(Texts.Get("fault.check_number"));
        RuleFor(point => point.Correction)
            .Must((point, value) => point.HasCorrection && Math.Abs(value) <= 1e12)
            .Because(Texts.Get("fault.check_number"));
        RuleFor(point => point.ExpandedUncertainty).Positive();
        RuleFor(point => point.CoverageFactor).InclusiveBetween(1, 15).Because(Texts.Get("fault.coverage_factor"));
    }
}
