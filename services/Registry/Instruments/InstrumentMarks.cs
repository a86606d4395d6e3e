using Calibration.Metrology;
using Calibration.Registry.Entries;

namespace Calibration.Registry.Instruments;

/// <summary>What tells apart two instruments that have one serial. Each is a key, and empty where it is not known.</summary>
internal sealed record InstrumentMarks(
    string Owner,
    string Maker,
    string Model,
    string Name,
    string Range,
    string AssetNumber
)
{
    private static readonly string[] Kinds =
    [
        "表",
        "计",
        "器",
        "阀",
        "尺",
        "秤",
        "gauge",
        "transmitter",
        "switch",
        "thermometer",
        "valve",
    ];

    /// <param name="owner">Its name or id: the same for all that are compared.</param>
    public static InstrumentMarks Of(InstrumentDetails details, string owner) =>
        Of(details.Device, details.AssetNumber, owner);

    public static InstrumentMarks Of(Device device, string assetNumber, string owner) =>
        new(
            Register.Key(owner),
            Register.Key(device.Manufacturer),
            Register.Key(device.Model),
            Register.Key(device.Name),
            KeyOf(device.Range),
            Register.Key(assetNumber)
        );

    public bool HasOtherOwner(InstrumentMarks other) => Differ(Owner, other.Owner);

    /// <summary>Whether both have a maker and a model, and the same.</summary>
    public bool HasSameMake(InstrumentMarks other) =>
        Maker.Length > 0 && Model.Length > 0 && (Maker, Model) == (other.Maker, other.Model);

    public bool HasOtherMake(InstrumentMarks other) => Differ(Maker, other.Maker) || Differ(Model, other.Model);

    public bool HasSameAssetNumber(InstrumentMarks other) => AssetNumber.Length > 0 && AssetNumber == other.AssetNumber;

    /// <summary>In how many of name, range and asset number they are known to differ. One may be a correction, but not of its kind.</summary>
    public int Differences(InstrumentMarks other) =>
        NameDifferences(other.Name)
        + (Differ(Range, other.Range) ? 1 : 0)
        + (Differ(AssetNumber, other.AssetNumber) ? 1 : 0);

    /// <summary>Whether the register may hold both.</summary>
    public bool IsAnother(InstrumentMarks other) =>
        !HasSameMake(other)
        && (
            Owner != other.Owner
            || HasOtherMake(other)
            || Differ(AssetNumber, other.AssetNumber)
            || Differences(other) > 1
        );

    // The kind is the last word or character: 耐震压力表 is a 压力表, and a 压力变送器 is not.
    private int NameDifferences(string other)
    {
        if (!Differ(Name, other))
        {
            return 0;
        }

        return Differ(KindOf(Name), KindOf(other)) ? 2 : 1;

        static string KindOf(string name) =>
            Array.Find(Kinds, kind => name.EndsWith(kind, StringComparison.Ordinal)) ?? "";
    }

    private static bool Differ(string one, string other) => one.Length > 0 && other.Length > 0 && one != other;

    // 0~100 kPa and 0~0.1 MPa are one range.
    private static string KeyOf(MeasuringRange? range)
    {
        if (range is null)
        {
            return "";
        }

        var unit = PressureUnit.Find(range.Unit);
        var factor = (double)(unit?.Pascals ?? 1);
        return FormattableString.Invariant(
            $"{range.Lower * factor:G6}~{range.Upper * factor:G6} {(unit is null ? range.Unit : "Pa")}"
        );
    }
}
