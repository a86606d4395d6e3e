using System.Buffers;
using System.Globalization;
using System.Text;
using Calibration.Records.Files;

namespace Calibration.Records.Grids;

/// <summary>Writes CSV as Excel opens it best: UTF-8 with a mark, commas, and rows of one length.</summary>
internal static class CsvWriter
{
    private static readonly SearchValues<char> Special = SearchValues.Create(",;\t\"\r\n");

    public static byte[] Write(Page page)
    {
        var text = new StringBuilder();
        foreach (var row in page.Rows)
        {
            var fields = row.SelectMany(box => Enumerable.Repeat("", box.Span - 1).Prepend(Field(box))).ToList();
            text.AppendJoin(',', fields)
                .Append(',', Math.Max(0, page.Columns - Math.Max(1, fields.Count)))
                .Append("\r\n");
        }

        return [.. TextEncoding.Utf8Mark, .. Encoding.UTF8.GetBytes(text.ToString())];
    }

    private static string Field(PageCell box)
    {
        var text = box.Value is DateOnly date
            ? date.ToString("O", CultureInfo.InvariantCulture)
            : (box.NeedsApostrophe ? "'" : "") + Convert.ToString(box.Value, CultureInfo.InvariantCulture);

        // A label's unit is written so that it survives being saved again as GBK.
        text =
            box.Look == Look.Label
                ? text.Replace('²', '2').Replace('³', '3').Replace("⁻¹", "-1", StringComparison.Ordinal)
                : text;
        return text.AsSpan().ContainsAny(Special)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
