using System.Collections.Concurrent;
using Calibration.Contracts.V1;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Terms;

/// <summary>Where the unit of a field is written.</summary>
public enum UnitSource
{
    /// <summary>The field is not a number.</summary>
    None,

    /// <summary>In the field's name, unless the number has no unit.</summary>
    Name,

    /// <summary>In <c>instrument.range.unit</c>.</summary>
    InstrumentRange,

    /// <summary>In <c>transmitter.output.unit</c>.</summary>
    Output,

    /// <summary>In the range that the field is an end of, or in the range of the device whose error it limits.</summary>
    OwnRange,
}

/// <summary>The units that the names of fields and results carry.</summary>
public static class FieldUnits
{
    private static readonly ConcurrentDictionary<FieldDescriptor, UnitSource> Sources = new();

    // The first match wins, so a longer ending stands before any ending of its own.
    private static readonly (string Ending, string Unit)[] Endings =
    [
        ("CPer10Min", "℃/10min"),
        ("MmPerMin", "mm/min"),
        ("PerMpa", "MPa⁻¹"),
        ("PerC", "℃⁻¹"),
        ("NPerM", "N/m"),
        ("KgM3", "kg/m³"),
        ("Mm2S", "mm²/s"),
        ("MS2", "m/s²"),
        ("Cm2", "cm²"),
        ("Arcmin", "′"),
        ("Deg", "°"),
        ("Percent", "%"),
        ("percentOfReading", "%"),
        ("percentOfSpan", "%"),
        ("Months", "month"),
        ("Hours", "h"),
        ("Minutes", "min"),
        ("Seconds", "s"),
        ("Mohm", "MΩ"),
        ("ohms", "Ω"),
        ("Mpa", "MPa"),
        ("Hpa", "hPa"),
        ("Pa", "Pa"),
        ("Kg", "kg"),
        ("Mg", "mg"),
        ("C", "℃"),
        ("M", "m"),
        ("N", "N"),
        ("V", "V"),
    ];

    /// <summary>Where a field's unit is written.</summary>
    public static UnitSource SourceOf(FieldDescriptor field) =>
        field.FieldType is FieldType.Double or FieldType.Int32 ? Sources.GetOrAdd(field, Declared) : UnitSource.None;

    /// <summary>The unit at the end of a name such as <c>massKg</c>; empty if there is none.</summary>
    public static string InName(string name) =>
        Array.Find(Endings, entry => name.EndsWith(entry.Ending, StringComparison.Ordinal)).Unit ?? "";

    private static UnitSource Declared(FieldDescriptor field) =>
        field.GetOptions()?.GetExtension(EntryOptionsExtensions.UnitIn) switch
        {
            UnitPlace.InstrumentRange => UnitSource.InstrumentRange,
            UnitPlace.OutputRange => UnitSource.Output,
            UnitPlace.OwnRange => UnitSource.OwnRange,
            _ => UnitSource.Name,
        };
}
