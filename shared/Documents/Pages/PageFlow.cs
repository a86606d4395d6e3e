using Calibration.Contracts.Reporting;
using Calibration.Documents.Contents;
using Calibration.Metrology.Texts;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Calibration.Documents.Pages;

/// <summary>Runs sections down A4 pages. Lengths are in points.</summary>
internal sealed class PageFlow(PdfDocument document, bool bilingual) : IDisposable
{
    public const double PageWidth = 595.28;
    public const double PageHeight = 841.89;
    public const double Left = 56;
    public const double Width = PageWidth - (2 * Left);
    public const double Top = 84;
    public const double Bottom = 778;

    private const double Gap = 6;
    private const double ClosingRoom = 20;
    private const double TitleRoom = 24;

    // A table or a row up to this height moves to the next page whole; a taller one is cut.
    private const double KeptWhole = 190;

    private readonly List<XGraphics> pages = [];

    // Headings wait here until the first lines of what they head are known to fit on the same page.
    private readonly List<TextLine> headings = [];
    private Text subject = ReportTexts.Plain("");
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

    /// <summary>Adds a title and numbered sections, on a new page unless they are to follow what is there.</summary>
    public void Part(Text title, IReadOnlyList<ReportSection> sections, bool followOn = false)
    {
        y += 2 * Gap;
        if (!followOn || y + (2 * KeptWhole) > Bottom)
        {
            NewPage();
        }

        y =
            TextLine.Draw(
                Page,
                Typesetter.Wrap(title, bilingual, new(17, Ink.Navy, Bold: true), Width),
                Left,
                y,
                Width,
                TextLine.Centre
            ) + Gap;
        foreach (var (index, section) in sections.Index())
        {
            y += bilingual ? 3 : 6;
            headings.AddRange(
                Typesetter.Wrap($"{index + 1}. {Inline(section.Title)}", new(11, Ink.Navy, Bold: true), Width)
            );
            foreach (var (place, block) in section.Blocks.Index())
            {
                subject = block is ReportTable { Caption: { } caption }
                    ? ReportTexts.Join(": ", "：", [section.Title, caption])
                    : section.Title;
                Add(
                    block,
                    Ending(
                        [
                            .. section.Blocks.Skip(place + 1),
                            .. sections.Skip(index + 1).SelectMany(later => later.Blocks),
                        ],
                        sections.Count - index - 1
                    )
                );
            }
        }
    }

    /// <summary>Ends a part, so that nothing can be added. The part has left room for it, so it never stands alone.</summary>
    public void Close(Text closing)
    {
        var line = Typesetter.Wrap(Inline(closing), new(10, Ink.Black), Width)[0];
        var (pen, middle, reach) = (new XPen(Ink.Rule, 0.5), y + 11, (Width - line.Width - 24) / 2);
        TextLine.Draw(Page, [line], Left, y + 4, Width, TextLine.Centre);
        Page.DrawLine(pen, Left, middle, Left + reach, middle);
        Page.DrawLine(pen, Left + Width - reach, middle, Left + Width, middle);
    }

    /// <summary>Both languages on one line.</summary>
    public string Inline(Text text) =>
        bilingual && text.English != text.Chinese ? $"{text.Chinese}  {text.English}" : text.Chinese;

    public void Dispose() => pages.ForEach(page => page.Dispose());

    /// <summary>
    /// The height of what is left of a part if that is a few lines, which should not get a page to themselves;
    /// otherwise zero.
    /// </summary>
    private double Ending(ReportBlock[] rest, int titles)
    {
        var height = rest.All(block => block is ReportParagraph)
            ? ClosingRoom
                + (titles * TitleRoom)
                + rest.Cast<ReportParagraph>().Sum(paragraph => Set(paragraph).Sum(line => line.Height) + 3)
            : double.MaxValue;
        return height <= KeptWhole - 50 ? height : 0;
    }

    private List<TextLine> Set(ReportParagraph paragraph) =>
        Typesetter.Wrap(
            paragraph.Text,
            bilingual,
            new(9.5, paragraph.Strong ? Ink.Red : Ink.Black, paragraph.Strong),
            Width
        );

    private void Add(ReportBlock block, double roomAfter)
    {
        switch (block)
        {
            case ReportParagraph paragraph:
                var lines = Set(paragraph);
                foreach (var (index, line) in lines.Index())
                {
                    Reserve(
                        index >= lines.Count - 3 ? lines.Skip(index).Sum(rest => rest.Height) + roomAfter : line.Height
                    );
                    y = TextLine.Draw(Page, [line], Left, y, Width, TextLine.Left);
                }

                y += 3;
                break;
            case FactList facts:
                Add(GridFitter.Of(facts, bilingual), roomAfter);
                break;
            case ReportTable table when !table.IsEmpty:
                if (table.Caption is not null)
                {
                    headings.AddRange(Typesetter.Wrap(Inline(table.Caption), new(9.5, Ink.Navy), Width));
                }

                Add(GridFitter.Of(table, bilingual), roomAfter);
                break;
        }
    }

    private void Add(RuledGrid grid, double roomAfter)
    {
        for (var index = 0; index < grid.Rows.Count; index++)
        {
            var (row, needed) = (grid.Rows[index], Together(grid.Rows, index, roomAfter));
            if (index == 0)
            {
                Reserve(needed + (grid.Head?.Height ?? 0));
                y = grid.Head?.Draw(Page, y) ?? y;
            }
            else if (y + needed > Bottom)
            {
                Continue(grid);
            }

            while (y + row.Height > Bottom + 0.01)
            {
                (var part, row) = row.Cut(Bottom - y);
                part.Draw(Page, y);
                Continue(grid);
            }

            y = row.Draw(Page, y);
        }

        y += grid.Rows.Count > 0 ? Gap : 0;
    }

    /// <summary>
    /// The height that must stay on one page from a row on: all of a short table, and the first or last two rows of a
    /// long one.
    /// </summary>
    private static double Together(IReadOnlyList<RuledRow> rows, int index, double roomAfter)
    {
        var staysWithNext = index == 0 || index == rows.Count - 2 || rows[index].KeepWithNext;
        var count = staysWithNext ? 2 : 1;
        if (index == 0 && rows.Sum(row => row.Height) <= KeptWhole)
        {
            count = rows.Count;
        }

        return Math.Min(rows.Skip(index).Take(count).Sum(row => row.Height), KeptWhole)
            + (index + count >= rows.Count ? roomAfter + Gap : 0);
    }

    private void Continue(RuledGrid grid)
    {
        NewPage();
        y =
            TextLine.Draw(
                Page,
                Typesetter.Wrap(Inline(ReportTexts.Get("continued", subject)), new(9.5, Ink.Navy), Width),
                Left,
                y,
                Width,
                TextLine.Left
            ) + 3;
        y = grid.Head?.Draw(Page, y) ?? y;
    }

    /// <summary>Makes room, and draws any waiting headings.</summary>
    private void Reserve(double height)
    {
        if (y + height + headings.Sum(line => line.Height + 3) > Bottom)
        {
            NewPage();
        }

        headings.ForEach(line => y = TextLine.Draw(Page, [line], Left, y, Width, TextLine.Left) + 3);
        headings.Clear();
    }
}
