using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Workbooks;

/// <summary>What a cell's format adds to the meaning of its number: a date, a time, a percentage, a unit or leading zeros. Never its rounding.</summary>
internal sealed partial class CellFormat(string code, bool quoted, bool struck = false)
{
    private readonly string symbols = Literals().Replace(code, "").Split(';')[0].ToLowerInvariant();
    private readonly string unit = string.Concat(
        Suffix().Match(code.Split(';')[0]).Value.Where(letter => letter is not ('"' or '\\'))
    );

    public static CellFormat General { get; } = new("", false);

    /// <summary>Whether the cell was typed after an apostrophe.</summary>
    public bool Quoted => quoted;

    /// <summary>Whether its font is struck through.</summary>
    public bool Struck => struck;

    /// <summary>A format by its number, unless the workbook gives it a code of its own.</summary>
    public static CellFormat Of(int id, string? code) =>
        new(id < 164 && BuiltIn(id) != "" ? BuiltIn(id) : code ?? "", false);

    public static bool IsOn(XmlReader flag) => flag["val"] is null or "1" or "true";

    public static List<CellFormat> ReadAll(IEnumerable<XmlReader> styles)
    {
        var (codes, formats, list) = (new Dictionary<string, string>(), new List<CellFormat>(), "");
        var (fonts, struckFonts) = (0, new HashSet<string>());
        var made = new Dictionary<(string, bool, bool), CellFormat>();
        foreach (var element in styles)
        {
            list = element.Depth == 1 ? element.LocalName : list;
            switch (list, element.LocalName)
            {
                case ("numFmts", _)
                    when element["numFmtId"] is { } id
                        && element["formatCode"] is { Length: <= 255 } custom
                        && codes.Count < 2000:
                    codes[id] = custom;
                    break;
                case ("fonts", "font"):
                    fonts++;
                    break;
                case ("fonts", "strike") when IsOn(element) && fonts <= ushort.MaxValue:
                    struckFonts.Add((fonts - 1).ToString(CultureInfo.InvariantCulture));
                    break;
                case ("cellXfs", "xf") when formats.Count <= ushort.MaxValue:
                    var number = element["numFmtId"] ?? "0";
                    var key = (
                        Code: codes.GetValueOrDefault(number)
                            ?? BuiltIn(int.Parse(number, CultureInfo.InvariantCulture)),
                        Quoted: element["quotePrefix"] is "1" or "true",
                        Struck: struckFonts.Contains(element["fontId"] ?? "0")
                    );
                    made[key] = made.GetValueOrDefault(key) ?? new(key.Code, key.Quoted, key.Struck);
                    formats.Add(made[key]);
                    break;
            }
        }

        return formats;
    }

    public GridCell Show(int row, int column, double number, bool from1904)
    {
        var hours = symbols.Contains('h', StringComparison.Ordinal);
        var seconds = symbols.Contains('s', StringComparison.Ordinal);
        var months = !hours && !seconds && symbols.Contains('m', StringComparison.Ordinal);
        if (number is >= 0 and < 2_900_000 && (months || symbols.AsSpan().ContainsAny('y', 'd')))
        {
            var date = Dates.OfSerial(number + (from1904 ? 1462 : 0));
            return new(row, column, date.ToString("O", CultureInfo.InvariantCulture), CellKind.Date);
        }

        if (number is >= 0 and < 40 && (hours || seconds))
        {
            // Excel takes a typed 3:30 for hours and minutes. Unless the format shows both ends, it stays as doubtful as it was typed.
            var time = TimeSpan.FromMilliseconds(Math.Round(number * TimeSpan.MillisecondsPerDay));
            var clock = FormattableString.Invariant($"{(int)time.TotalHours}:{time:mm}");
            var showsBothEnds = seconds && (hours || time.TotalHours < 1);
            return new(row, column, showsBothEnds ? FormattableString.Invariant($"{clock}:{time:ss\\.fff}") : clock);
        }

        // A spreadsheet keeps 15 digits. Those beyond them are the binary noise of a formula.
        if (symbols.Contains('%', StringComparison.Ordinal))
        {
            return new(
                row,
                column,
                (100 * number).ToString("G15", CultureInfo.InvariantCulture) + "%",
                CellKind.Number
            );
        }

        var digits = number.ToString("G15", CultureInfo.InvariantCulture);
        if (!digits.AsSpan().ContainsAnyExceptInRange('0', '9') && !symbols.AsSpan().ContainsAnyExcept('0'))
        {
            digits = digits.PadLeft(symbols.Length, '0');
        }

        return new(
            row,
            column,
            unit.Length > 0 && CellUnits.Find(unit) is not null ? digits + unit : digits,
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
