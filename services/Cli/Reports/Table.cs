using System.Text;

namespace Calibration.Cli.Reports;

/// <summary>Rows in aligned columns, on a terminal that gives a Chinese character two cells.</summary>
/// <param name="alignment">A letter for each column: l for left, r for right.</param>
internal sealed class Table(string alignment)
{
    private readonly List<string[]> rows = [];

    /// <summary>A user's text cannot move the cursor or add a line.</summary>
    public static string OnOneLine(string text) =>
        string.Concat(text.Select(character => char.IsControl(character) ? ' ' : character));

    public Table Row(params string[] cells)
    {
        rows.Add([.. cells.Select(OnOneLine)]);
        return this;
    }

    public void WriteTo(StringBuilder text)
    {
        var widths = alignment
            .Select((_, column) => rows.Max(row => WidthOf(row.ElementAtOrDefault(column) ?? "")))
            .ToArray();
        foreach (var row in rows)
        {
            text.Append(string.Join("  ", row.Select(Padded)).TrimEnd()).Append('\n');
        }

        string Padded(string cell, int column) =>
            cell.Insert(alignment[column] == 'r' ? 0 : cell.Length, new(' ', widths[column] - WidthOf(cell)));
    }

    private static int WidthOf(string cell) =>
        cell.Length
        + cell.Count(character =>
            character is (>= '\u2E80' and <= '\uD7A3') or (>= '\uF900' and <= '\uFAFF') or (>= '\uFF01' and <= '\uFF60')
        );
}
