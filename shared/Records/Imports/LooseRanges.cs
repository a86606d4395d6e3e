using System.Text.RegularExpressions;
using Calibration.Contracts.V1;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Imports;

/// <summary>A range from a ledger.</summary>
/// <param name="Assumed">Whether the cell left something to be assumed: a lower end of zero, or M for m.</param>
/// <param name="SaysMore">Whether it says more than a range holds, such as that the pressure is absolute.</param>
internal sealed record LedgerRange(MeasuringRange Range, bool Assumed, bool SaysMore);

/// <summary>Reads a range of any quantity as ledgers write it: 0~600kPa(a), 1.6MPa, 0~-0.1MPa, (0~150)mm.</summary>
internal static partial class LooseRanges
{
    private const double Atmosphere = 101_325;

    /// <param name="unit">That of bare numbers.</param>
    /// <param name="ofPressure">Whether the instrument measures pressure, so that kg means kgf/cm².</param>
    public static CellValue Read(GridCell cell, DecimalMarks marks, string unit, bool ofPressure)
    {
        var typed = cell.Text.Length > Typing.Longest || cell.Kind == CellKind.Date ? "" : Typing.Fold(cell.Text);
        var text = Noise().Replace(Reference().Replace(typed, ""), "").Trim();
        var match = Ends().Match(text.StartsWith('±') ? $"-{text[1..]}~{text[1..]}" : text);
        var (first, second) = (Numeral.Of(match.Groups["lower"].Value), Numeral.Of(match.Groups["upper"].Value));
        var written = new[] { second?.Unit, first?.Unit, Reference().Replace(Typing.Fold(unit), "") }.FirstOrDefault(
            name => name?.Length > 0
        );
        if (
            second is null
            || written is null
            || !UnitShape().IsMatch(written)
            || first is null && match.Groups["lower"].Success
        )
        {
            return CellValue.Refused("cell.range", cell);
        }

        var known = UnitOf(written, ofPressure);
        var (lower, upper) = (first is null ? 0 : End(first), End(second));
        if (lower is null || upper is null || lower == upper)
        {
            return CellValue.Refused("cell.range", cell);
        }

        // In 0--1.6MPa the dash is doubled, since no vacuum is so deep. In 0--0.1MPa it may be either.
        var isDoubled = match.Groups["dash"].Length > 1 && lower >= 0;
        if (isDoubled && known?.Quantity == CellUnits.Pressure && upper * (double)known.Factor <= Atmosphere)
        {
            return CellValue.Refused("cell.range", cell);
        }

        var range = new MeasuringRange
        {
            Lower = Math.Min(lower.Value, upper.Value),
            Upper = Math.Max(lower.Value, upper.Value),
            Unit = known?.Symbol
                ?? written.Replace("^2", "²", StringComparison.Ordinal).Replace("^3", "³", StringComparison.Ordinal),
        };
        var assumed = first is null || known is not null && CellUnits.MayBeMilli(written, known);
        return new(new LedgerRange(range, assumed, Absolute().IsMatch(typed + unit)), null);

        double? End(Numeral end)
        {
            var own = end.Unit.Length == 0 || end.Unit == written ? known : UnitOf(end.Unit, ofPressure);
            var plain = Thousands().IsMatch(end.Digits)
                ? end.Digits.Replace(",", "", StringComparison.Ordinal)
                : end.Digits;
            var digits = cell with { Text = end.Sign + plain + (end.Exponent.Length > 0 ? "e" + end.Exponent : "") };
            var converts = end.Unit.Length == 0 || end.Unit == written || own is not null;
            return converts ? Quantities.Read(digits, known, marks, own).Value as double? : null;
        }
    }

    /// <summary>Whether a cell has two ends and a unit of pressure, temperature or length, so that it can be nothing but a range.</summary>
    public static bool IsPlainly(GridCell cell) =>
        Read(cell, default, "", false).Value is LedgerRange range
        && Ends().Match(Noise().Replace(Typing.Fold(cell.Text), "")).Groups["lower"].Success
        && CellUnits.Of(range.Range.Unit)?.Quantity is CellUnits.Pressure or "temperature" or "length";

    /// <summary>A transmitter's output within a text, such as 4~20mA in "4-20mA+HART", and the rest of the text.</summary>
    public static (MeasuringRange? Output, string Remainder) Output(string text)
    {
        var folded = text.Length > Typing.Longest ? "" : Noise().Replace(Typing.Fold(text), "");
        if (Synonyms.Match("import.words.digital", folded))
        {
            return (new() { Unit = "digital" }, "");
        }

        var signal = Signal().Match(folded);
        var (lower, upper) = (signal.Groups["lower"].Value, signal.Groups["upper"].Value);
        var unit = signal.Groups["unit"].Length == 1 ? "V" : "mA";
        if (
            !signal.Success
            || Quantities.Read(new(1, 1, lower), null, default).Value is not double from
            || Quantities.Read(new(1, 1, upper), null, default).Value is not double to
        )
        {
            return (null, text);
        }

        return (
            new()
            {
                Lower = from,
                Upper = to,
                Unit = unit,
            },
            folded.Remove(signal.Index, signal.Length).Trim(' ', '/', ',', ';', '+', '、')
        );
    }

    // Letter case is trusted where it tells two units apart, as in 0~10M. In 0~6" the sign is an inch.
    private static CellUnit? UnitOf(string text, bool ofPressure)
    {
        if (text.ToUpperInvariant() is "KG" or "公斤")
        {
            return CellUnits.Of(ofPressure ? "kgf/cm2" : "kg");
        }

        var unit = CellUnits.Find(text, CellUnits.Pressure);
        if (unit?.Quantity == "angle")
        {
            return null;
        }

        var isAnotherCase =
            unit is not null && text != unit.Symbol && text.Equals(unit.Symbol, StringComparison.OrdinalIgnoreCase);
        return isAnotherCase && unit is { Quantity: not CellUnits.Pressure, Symbol: not ("mA" or "V" or "mm") }
            ? null
            : unit;
    }

    [GeneratedRegex(
        @"^(?:(?<lower>[-+]?[0-9.,][^~]*?) ?(?:(?:~|至|到|to|\.{2,3}|…) ?(?:0 ?~ ?(?=[+0-9]))?"
            + @"|(?<![eE^])(?<dash>-+) ?(?:0 ?- ?)?))?(?<upper>[-+]?[0-9.].*)$"
    )]
    private static partial Regex Ends();

    [GeneratedRegex(
        @"(?<=pa|bar|psi|cm\^?2) ?[.(]?(abs|[gad]|表压|绝压|差压)\)?(?![a-z])|\((表压|绝压|差压)\)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Reference();

    [GeneratedRegex(@"(pa|bar|psi) ?[.(]?a|绝压", RegexOptions.IgnoreCase)]
    private static partial Regex Absolute();

    [GeneratedRegex(@"[()\[\]]")]
    private static partial Regex Noise();

    [GeneratedRegex(@"^[\p{L}%°""'‰](?:[\p{L}%°·.*/ ?]|(?<=[\p{L}^])[23](?![0-9])0?|\^){0,14}$|^mm?H20$")]
    private static partial Regex UnitShape();

    [GeneratedRegex(
        @"(?<![0-9.])(?<lower>[0-9]{1,2}([.][0-9]+)?) ?(mA|V)? ?(-+|~|至|to|\.{2,3}"
            + @"|…) ?(?<upper>[0-9]{1,2}([.][0-9]+)?) ?(?<unit>mA|V)( ?DC)?(?![a-z])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Signal();

    // No range is written with three decimals that end in a zero, so 3,000 psi is three thousand.
    [GeneratedRegex("^[1-9][0-9]{0,2},[0-9]{2}0$")]
    private static partial Regex Thousands();
}
