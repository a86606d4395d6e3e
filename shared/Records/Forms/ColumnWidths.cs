using System.Globalization;
using Calibration.Records.Grids;

namespace Calibration.Records.Forms;

/// <summary>Shares a page's width among a form's columns. A spreadsheet shows ### for a number that its column cannot hold.</summary>
internal static class ColumnWidths
{
    // In digits.
    private const double Narrowest = 7;

    /// <summary>The widths, and whether the page must lie on its side to hold them.</summary>
    public static (double[] Widths, bool IsLandscape) Of(IEnumerable<IReadOnlyList<PageCell>> rows, int columns)
    {
        var widths = Enumerable.Repeat(Narrowest, columns).ToArray();
        foreach (var row in rows)
        {
            var column = 0;
            foreach (var cell in row.TakeWhile(_ => column < columns))
            {
                widths[column] = Math.Max(widths[column], cell.Span == 1 ? DigitsOf(cell) + 0.5 : 0);
                column += cell.Span;
            }
        }

        var isLandscape = widths.Sum() > Page.WidthOfA4(isLandscape: false);
        var share = Math.Max(0, Page.WidthOfA4(isLandscape) - widths.Sum()) / columns;
        return (Array.ConvertAll(widths, width => width + share), isLandscape);
    }

    private static int DigitsOf(PageCell cell)
    {
        if (cell.Value is not double number)
        {
            return cell.Room;
        }

        var padded = number.ToString($"F{cell.Decimals}", CultureInfo.InvariantCulture);
        var exact = number.ToString(CultureInfo.InvariantCulture);
        return Math.Max(exact.Length, exact.Contains('E', StringComparison.Ordinal) ? 0 : padded.Length);
    }
}
