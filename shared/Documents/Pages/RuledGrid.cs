using PdfSharp.Drawing;

namespace Calibration.Documents.Pages;

/// <summary>A ruled table whose text is already broken into lines. Its head is repeated on each page.</summary>
internal sealed record RuledGrid(RuledRow? Head, IReadOnlyList<RuledRow> Rows);

internal sealed record RuledCell(List<TextLine> Lines, double Width, double Align, bool Shaded = false)
{
    public const double Padding = 4;

    public double Height => Lines.Sum(line => line.Height);
}

internal sealed record RuledRow(IReadOnlyList<RuledCell> Cells, bool KeepWithNext = false)
{
    private const double Padding = 2.2;
    private const double LeastHeight = 19.5;

    public double Height { get; } = Math.Max(LeastHeight, Cells.Max(cell => cell.Height) + (2 * Padding));

    /// <summary>Draws the row, and returns where it ends.</summary>
    public double Draw(XGraphics page, double top)
    {
        var (x, height) = (PageFlow.Left, Height);
        foreach (var cell in Cells)
        {
            page.DrawRectangle(
                new XPen(Ink.Rule, 0.5),
                cell.Shaded ? new XSolidBrush(Ink.Shade) : null,
                x,
                top,
                cell.Width,
                height
            );
            TextLine.Draw(
                page,
                cell.Lines,
                x + RuledCell.Padding,
                top + ((height - cell.Height) / 2),
                cell.Width - (2 * RuledCell.Padding),
                cell.Align
            );
            x += cell.Width;
        }

        return top + height;
    }

    /// <summary>The lines that fit in a height, and the rest.</summary>
    public (RuledRow Part, RuledRow Remainder) Cut(double height)
    {
        var counts = Cells
            .Select(cell =>
            {
                var used = 2 * Padding;
                return cell.Lines.TakeWhile(line => (used += line.Height) <= height).Count();
            })
            .ToList();
        return (
            new([.. Cells.Zip(counts, (cell, count) => cell with { Lines = cell.Lines[..count] })]),
            new([.. Cells.Zip(counts, (cell, count) => cell with { Lines = cell.Lines[count..] })])
        );
    }
}
