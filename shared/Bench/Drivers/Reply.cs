using System.Globalization;
using System.Text.RegularExpressions;

namespace Calibration.Bench.Drivers;

/// <summary>Reads the parts that the instruments' replies have in common.</summary>
internal static partial class Reply
{
    /// <summary>A number. Overload codes (9.9E37, 9.91E37, 200E33) are refused by their size.</summary>
    public static decimal Number(string text, string raw)
    {
        text = text.Trim(' ');
        if (!NumberShape().IsMatch(text))
        {
            throw Garbled(raw);
        }

        if (
            !(Math.Abs(double.Parse(text, CultureInfo.InvariantCulture)) < Numbers.Largest)
            || !decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        )
        {
            throw NotAReading(raw);
        }

        return number;
    }

    /// <summary>A binary float, as the decimal that it prints as.</summary>
    public static decimal Number(float value, string raw)
    {
        if (!float.IsFinite(value))
        {
            throw NotAReading(raw);
        }

        return Number(value.ToString("R", CultureInfo.InvariantCulture), raw);
    }

    public static bool Flag(string text, string raw) =>
        text.Trim(' ').ToUpperInvariant() switch
        {
            "1" or "YES" or "ON" => true,
            "0" or "NO" or "OFF" => false,
            _ => throw Garbled(raw),
        };

    /// <summary>An entry of a SCPI error queue; null for "no error". The number decides, since the text is not always quoted.</summary>
    public static string? Error(string entry) => Number(entry.Split(',')[0], entry) == 0 ? null : entry;

    /// <summary>The four fields of a reply to *IDN?.</summary>
    public static Identity Identity(string fields, string raw)
    {
        if (fields.Split(',', StringSplitOptions.TrimEntries) is not [var maker, var model, var serial, _, ..])
        {
            throw Garbled(raw);
        }

        return new(maker, model, serial == "0" ? "" : serial, raw);
    }

    public static bool Is(this string text, string word) =>
        text.Trim(' ').Equals(word, StringComparison.OrdinalIgnoreCase);

    public static bool Has(this string text, string word) => text.Contains(word, StringComparison.OrdinalIgnoreCase);

    public static BenchException Garbled(string raw) => new(Fault.Garbled, "reply.garbled", raw);

    public static BenchException NotAReading(string raw) => new(Fault.NotAReading, "reply.not_a_reading", raw);

    public static BenchException Refused(string raw) => new(Fault.Instrument, "reply.error", raw);

    [GeneratedRegex(@"^[+-]?([0-9]{1,40}(\.[0-9]{0,40})?|\.[0-9]{1,40})([eE][+-]?[0-9]{1,3})?\z")]
    private static partial Regex NumberShape();
}
