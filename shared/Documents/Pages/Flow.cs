using Calibration.Documents.Sheets;
using Calibration.Metrology.Texts;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Calibration.Documents.Pages;

/// <summary>Runs sections down A4 pages. Lengths are in points.</summary>
internal sealed class Flow(PdfDocument document, bool bilingual) : IDisposable
{
    public const double PageWidth = 595.28;
    public const double PageHeight = 841.89;
    public const double Left = 56;
    public const double Width = PageWidth - (2 * Left);
    public const double Top = 84;
    public const double Bottom = 778;

    private const double Gap = 6;
    private const double ClosingRoom = 24;

    private readonly List<XGraphics> pages = [];

    // Headings wait here until the first lines of what they head are known to fit on the same page.
    private readonly List<Line> headings = [];
    private double y;

    public IReadOnlyList<XGraphics> Pages => pages;

    private XGraphics Page => pages[^1];

    public XGraphics NewPage()
    {
        var page = document.AddPage();
        (page.Width, page.Height) = (XUnit.FromPoint(PageWidth), XUnit.FromPoint(PageHeight));
        pages.Add(XGraphics.FromPdfPage(page));
        y = Top;
        return Page;
    }

    /// <summary>Starts a page with a title and numbered sections. A closing text ends them, and never stands alone on a page.</summary>
    public void Part(Text title, IReadOnlyList<Section> sections, Text? closing = null)
    {
        NewPage();
        y = Line.Draw(Page, Typesetter.Wrap(title, bilingual, new(17, Ink.Navy, Bold: true), Width), Left, y, Width, Line.Centre) + Gap;
        foreach (var (index, section) in sections.Index())
        {
            y += 3;
            headings.AddRange(Typesetter.Wrap($"{index + 1}. {Inline(section.Title)}", new(11, Ink.Navy, Bold: true), Width));
            foreach (var (place, block) in section.Blocks.Index())
            {
                Add(block, closing is not null && index == sections.Count - 1 && place == section.Blocks.Count - 1 ? ClosingRoom : 0);
            }
        }

        if (closing is not null)
        {
            var line = Typesetter.Wrap(Inline(closing), new(10, Ink.Black), Width)[0];
            var (pen, middle, reach) = (new XPen(Ink.Rule, 0.5), y + 9, (Width - line.Width - 24) / 2);
            Line.Draw(Page, [line], Left, y + 2, Width, Line.Centre);
            Page.DrawLine(pen, Left, middle, Left + reach, middle);
            Page.DrawLine(pen, Left + Width - reach, middle, Left + Width, middle);
        }
    }

    /// <summary>Both languages on one line.</summary>
    public string Inline(Text text) => bilingual && text.English != text.Chinese ? $"{text.Chinese}  {text.English}" : text.Chinese;

    public void Dispose() => pages.ForEach(page => page.Dispose());

    private void Add(Block block, double roomAfter)
    {
        switch (block)
        {
            case Paragraph paragraph:
                var lines = Typesetter.Wrap(paragraph.Text, bilingual, new(9.5, paragraph.Strong ? Ink.Red : Ink.Black, paragraph.Strong), Width);
                foreach (var (index, line) in lines.Index())
                {
                    Reserve(index >= lines.Count - 3 ? lines.Skip(index).Sum(rest => rest.Height) + roomAfter : line.Height);
                    y = Line.Draw(Page, [line], Left, y, Width, Line.Left);
                }

                y += 3;
                break;
            case Facts facts:
                Add(Grids.Of(facts, bilingual), roomAfter);
                break;
            case Table table when table.Rows.Count > 0:
                if (table.Caption is not null)
                {
                    headings.AddRange(Typesetter.Wrap(Inline(table.Caption), new(9.5, Ink.Navy), Width));
                }

                Add(Grids.Of(table, bilingual), roomAfter);
                break;
        }
    }

    private void Add(Grid grid, double roomAfter)
    {
        var headHeight = grid.Head?.Height ?? 0;
        for (var index = 0; index < grid.Rows.Count; index++)
        {
            var row = grid.Rows[index];
            var last = index + (row.KeepWithNext ? 1 : 0);
            var together = row.Height + (row.KeepWithNext ? grid.Rows[last].Height : 0) + (last == grid.Rows.Count - 1 ? roomAfter : 0);

            // A row of ordinary height moves to the next page whole; a very tall one is cut between its lines.
            if (Reserve(Math.Min(together, 160) + (index == 0 ? headHeight : 0)) || index == 0)
            {
                y = grid.Head?.Draw(Page, y) ?? y;
            }

            while (y + row.Height > Bottom + 0.01)
            {
                (var part, row) = row.Cut(Bottom - y);
                part.Draw(Page, y);
                NewPage();
                y = grid.Head?.Draw(Page, y) ?? y;
            }

            y = row.Draw(Page, y);
        }

        y += grid.Rows.Count > 0 ? Gap : 0;
    }

    /// <summary>Makes room, and draws any waiting headings. True if that took a new page.</summary>
    private bool Reserve(double height)
    {
        var turned = y + height + headings.Sum(line => line.Height + 3) > Bottom;
        if (turned)
        {
            NewPage();
        }

        headings.ForEach(line => y = Line.Draw(Page, [line], Left, y, Width, Line.Left) + 3);
        headings.Clear();
        return turned;
    }
}
