using System.Globalization;

namespace Calibration.Registry.Standards;

/// <summary>The fields of a record that hold standards.</summary>
internal static class StandardUses
{
    public const string Standard = "standard";
    public const string Meter = "meter";

    public static string Auxiliary(int index) => string.Create(CultureInfo.InvariantCulture, $"auxiliaries[{index}]");

    public static bool IsAuxiliary(this StandardUse use) => use.Field is not (Standard or Meter);

    /// <summary>The standard as a record describes it; empty if the record lacks it.</summary>
    public static Device DeviceIn(this StandardUse use, Record record) =>
        use.Field switch
        {
            Standard => record.Standard,
            Meter => record.Meter,
            _ => record.Auxiliaries.Where((_, index) => Auxiliary(index) == use.Field).FirstOrDefault(),
        } ?? new();
}
