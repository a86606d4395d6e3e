using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Workbooks;

/// <summary>What a cell's format adds to the meaning of its number: a date, a time, a percentage, a unit or leading zeros. Never its rounding.</summary>
internal sealed partial class CellFormat(string code, bool quoted)
{
    private readonly string symbols = Literals().Replace(code, "").Split(';')[0].ToLowerInvariant();
    private readonly string unit = string.Concat(
        Suffix().Match(code.Split(';')[0]).Value.Where(letter => letter is not ('"' or '\\'))
    );

    public static CellFormat General { get; } = new("", false);

    /// <summary>Whether the cell was typed after an apostrophe.</summary>
    public bool Quoted => quoted;

    public static List<CellFormat> ReadAll(IEnumerable<XmlReader> styles)
    {
        var (codes, formats, list) = (new Dictionary<string, string>(), new List<CellFormat>(), "");
        var made = new Dictionary<(string, bool), CellFormat>();
        foreach (var element in styles)
        {
            list = element.Depth == 1 ? element.LocalName : list;
            if (
                list == "numFmts"
                && element["numFmtId"] is { } id
                && element["formatCode"] is { Length: <= 255 } custom
                && codes.Count < 2000
            )
            {
                codes[id] = custom;
            }
            else if (list == "cellXfs" && element.LocalName == "xf" && formats.Count <= ushort.MaxValue)
            {
                var number = element["numFmtId"] ?? "0";
                var key = (
                    Code: codes.GetValueOrDefault(number) ?? BuiltIn(int.Parse(number, CultureInfo.InvariantCulture)),
                    Quoted: element["quotePrefix"] is "1" or "true"
                );
                formats.Add(made.TryGetValue(key, out var format) ? format : made[key] = new(key.Code, key.Quoted));
            }
        }

        return formats;
    }

    public Cell Show(int row, int column, double number, bool from1904)
    {
        var (hours, seconds) = (
            symbols.Contains('h', StringComparison.Ordinal),
            symbols.Contains('s', StringComparison.Ordinal)
        );
        if (
            number is >= 0 and < 2_900_000
            && (
                symbols.AsSpan().ContainsAny('y', 'd')
                || !hours && !seconds && symbols.Contains('m', StringComparison.Ordinal)
            )
        )
        {
            return new(
                row,
                column,
                Dates.OfSerial(number + (from1904 ? 1462 : 0)).ToString("O", CultureInfo.InvariantCulture),
                CellKind.Date
            );
        }

        if (number is >= 0 and < 40 && (hours || seconds))
        {
            // Excel takes a typed 3:30 for hours and minutes. Unless the format shows both ends, it stays as doubtful as it was typed.
            var time = TimeSpan.FromMilliseconds(Math.Round(number * TimeSpan.MillisecondsPerDay));
            var clock = FormattableString.Invariant($"{(int)time.TotalHours}:{time:mm}");
            return new(
                row,
                column,
                seconds && (hours || time.TotalHours < 1)
                    ? FormattableString.Invariant($"{clock}:{time:ss\\.fff}")
                    : clock
            );
        }

        // A spreadsheet keeps 15 digits. Those beyond them are the binary noise of a formula.
        var percent = symbols.Contains('%', StringComparison.Ordinal);
        var digits = (percent ? 100 * number : number).ToString("G15", CultureInfo.InvariantCulture);
        var padded =
            !digits.AsSpan().ContainsAnyExceptInRange('0', '9') && !symbols.AsSpan().ContainsAnyExcept('0')
                ? digits.PadLeft(symbols.Length, '0')
                : digits;
        return new(
            row,
            column,
            padded
                + (
                    percent ? "%"
                    : unit.Length > 0 && Units.Find(unit) is not null ? unit
                    : ""
                ),
            CellKind.Number
        );
    }

    // ECMA-376 part 1, 18.8.30, with the dates and times of its Chinese locales.
    private static string BuiltIn(int id) =>
        id switch
        {
            9 or 10 => "0%",
            (>= 14 and <= 17) or 22 or (>= 27 and <= 31) or 36 or (>= 50 and <= 54) or 57 or 58 => "yyyy-mm-dd",
            18 or 20 or 32 or 34 or 55 => "h:mm",
            19 or 21 or 33 or 35 or 46 or 56 => "h:mm:ss",
            45 or 47 => "mm:ss",
            _ => "",
        };

    [GeneratedRegex("""("[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General|G/通用格式)""", RegexOptions.IgnoreCase)]
    private static partial Regex Literals();

    [GeneratedRegex("""(?>"[^"]*"|\\.)+$""")]
    private static partial Regex Suffix();
}
