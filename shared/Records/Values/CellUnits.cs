using Calibration.Metrology;

namespace Calibration.Records.Values;

/// <summary>A unit, and how many of its quantity's base unit it is.</summary>
internal sealed record CellUnit(string Quantity, string Symbol, decimal Factor, params string[] Spellings);

/// <summary>The units that people type after a number or in a heading.</summary>
internal static class CellUnits
{
    public const string Pressure = "pressure";

    private static readonly CellUnit[] Known =
    [
        new("mass", "kg", 1, "千克", "公斤"),
        .. PressureUnit.All.Select(unit => new CellUnit(
            Pressure,
            unit.Symbol,
            unit.Pascals,
            [.. Synonyms.All("unit." + unit.Symbol)]
        )),
        new("mass", "g", 0.001m, "克"),
        new("mass", "mg", 0.000001m, "毫克"),
        new("length", "m", 1, "米"),
        new("length", "cm", 0.01m, "厘米"),
        new("length", "mm", 0.001m, "毫米"),
        new("area", "cm²", 1, "平方厘米"),
        new("area", "mm²", 0.01m, "平方毫米"),
        new("area", "m²", 10_000),
        new("temperature", "℃", 1, "C", "摄氏度", "度", "degC", "°"),
        new("angle", "°", 3600, "deg", "度"),
        new("angle", "′", 60, "arcmin", "分", "角分"),
        new("angle", "″", 1, "''", "arcsec", "秒", "角秒"),
        new("time", "s", 1, "sec", "second", "seconds", "秒", "″", "''"),
        new("time", "min", 60, "mins", "minute", "minutes", "分", "分钟", "′"),
        new("time", "h", 3600, "hr", "hour", "hours", "小时", "时"),
        new("period", "month", 1, "months", "月", "个月"),
        new("period", "year", 12, "years", "年"),
        new("ratio", "%", 0.01m, "%RH", "RH%"),
        new("ratio", "ppm", 0.000001m),
        new("current", "mA", 1, "毫安"),
        new("current", "A", 1000),
        new("voltage", "V", 1, "伏"),
        new("voltage", "mV", 0.001m, "毫伏"),
        new("resistance", "Ω", 1, "ohm", "欧"),
        new("resistance", "kΩ", 1000),
        new("resistance", "MΩ", 1_000_000, "Mohm", "兆欧"),
        new("resistance", "GΩ", 1_000_000_000, "Gohm"),
        new("density", "kg/m³", 1, "kg·m⁻³"),
        new("density", "g/cm³", 1000),
        new("speed", "mm/min", 1),
        new("speed", "mm/s", 60),
        new("acceleration", "m/s²", 1, "m·s⁻²"),
        new("viscosity", "mm²/s", 1, "cSt"),
        new("tension", "N/m", 1),
        new("tension", "mN/m", 0.001m),
        new("distortion", "MPa⁻¹", 1, "/MPa", "1/MPa"),
        new("distortion", "Pa⁻¹", 1_000_000, "/Pa", "1/Pa"),
        new("expansion", "℃⁻¹", 1, "/℃", "1/℃", "K⁻¹", "/K", "1/K"),
        new("drift", "℃/10min", 1),
        new("force", "N", 1),
    ];

    private static readonly ILookup<string, CellUnit> BySpelling = Known
        .SelectMany(unit =>
            unit.Spellings.Concat(InGbk(unit.Symbol))
                .Append(unit.Symbol)
                .Select(spelling => (Spelling: Compact(spelling), Unit: unit))
        )
        .ToLookup(entry => entry.Spelling, entry => entry.Unit, StringComparer.OrdinalIgnoreCase);

    /// <summary>A number without a unit, which may be typed as a percentage or in ppm.</summary>
    public static CellUnit One { get; } = new("ratio", "1", 1);

    /// <summary>The unit with a symbol of our own. A pressure's may be printed, as mmH₂O is.</summary>
    public static CellUnit? Of(string symbol) =>
        Array.Find(Known, unit => unit.Symbol == symbol)
        ?? Array.Find(Known, unit => unit.Quantity == Pressure && unit.Symbol == Compact(symbol));

    /// <summary>The unit that a text names, in any letter case. 分, 度 and 公斤 each name two, so the quantity that is expected comes first.</summary>
    public static CellUnit? Find(string text, string? quantity = null)
    {
        var found = BySpelling[Compact(text)];
        return found.FirstOrDefault(unit => unit.Quantity == quantity) ?? found.FirstOrDefault();
    }

    /// <summary>The unit that is all that a cell has, with or without brackets; null if it has anything else.</summary>
    public static string? InBrackets(string text)
    {
        var bare = text.Trim('(', ')', '（', '）');
        return text.Length < 20 && Find(bare) is not null ? bare : null;
    }

    /// <summary>Whether a small m stands where M is meant, or may be: milli and mega are nine powers of ten apart.</summary>
    public static bool MayBeMilli(string text, CellUnit unit) =>
        unit.Symbol[0] == 'M' && Compact(text).TrimStart('1', '/').StartsWith('m');

    // GBK has no superscripts, so Excel saves cm² as cm? and MPa⁻¹ as MPa?? or MPa?1.
    private static string[] InGbk(string symbol) =>
        [symbol.Replace('²', '?').Replace('³', '?').Replace('⁻', '?').Replace('¹', '?'), symbol.Replace('⁻', '?')];

    private static string Compact(string text) =>
        string.Concat(Typing.Fold(text).Where(letter => letter is not (' ' or '^')));
}
