using Calibration.Contracts.Reporting;
using Calibration.Documents.Contents;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Pages;

/// <summary>Fits facts and tables to the width of the page.</summary>
internal static class GridFitter
{
    private const double Size = 9.5;

    // Down to this size, smaller type reads better than cells that wrap.
    private const double WrappingSize = 8;
    private const double SmallestSize = 6.5;
    private const double Margins = 2 * RuledCell.Padding;
    private const double LabelWidth = 122;

    // A word wider than this, such as a very long serial number, is broken so that it does not squeeze the other columns.
    private const double WidestWord = 105;

    private static readonly Text Absent = ReportTexts.Plain("—");

    /// <summary>Two facts to a row where both values fit on a line, otherwise one.</summary>
    public static RuledGrid Of(FactList facts, bool bilingual)
    {
        const double Narrow = (PageFlow.Width / 2) - LabelWidth;
        var style = new TextStyle(Size, Ink.Black);
        var waiting = new Queue<ReportFact>(facts.Present);
        List<RuledRow> rows = [];
        while (waiting.TryDequeue(out var fact))
        {
            rows.Add(
                new(
                    IsShort(fact) && waiting.TryPeek(out var next) && IsShort(next)
                        ? [.. Pair(fact, Narrow), .. Pair(waiting.Dequeue(), Narrow)]
                        : Pair(fact, PageFlow.Width - LabelWidth)
                )
            );
        }

        return new(null, rows);

        bool IsShort(ReportFact fact) => Typesetter.Widths(fact.Value!.Text, bilingual, style).Most <= Narrow - Margins;

        RuledCell[] Pair(ReportFact fact, double width) =>
            [
                Set(fact.Label, bilingual, style, LabelWidth, TextLine.Left) with
                {
                    Shaded = true,
                },
                Set(fact.Value!.Text, bilingual, style, width, TextLine.Left),
            ];
    }

    public static RuledGrid Of(ReportTable table, bool bilingual)
    {
        int[] shown = [.. table.Filled.Where(column => !table.Columns[column].DccOnly)];
        var titles = shown.Select(column => Title(table.Columns[column], bilingual)).ToArray();
        var body = table
            .Rows.Select(row => shown.Select(column => Content(table.Columns[column], row.Cells[column])).ToArray())
            .ToArray();
        var (size, widths) = Fit([titles, .. body], bilingual);
        var style = new TextStyle(size, Ink.Black);
        List<RuledRow> rows = [];
        foreach (var (row, texts) in table.Rows.Zip(body))
        {
            var struck = row.Superseded.Length > 0;
            rows.Add(
                new(
                    [
                        .. texts.Select(
                            (text, column) =>
                                Set(
                                    text,
                                    bilingual,
                                    StyleOf(row, row.Cells[shown[column]]),
                                    widths[column],
                                    TextLine.Centre
                                )
                        ),
                    ],
                    struck
                )
            );
            if (struck)
            {
                var reason = ReportTexts.Plain(
                    ReportTexts.Get(bilingual ? "superseded.bilingual" : "superseded", row.Superseded).Chinese
                );
                rows.Add(new([Set(reason, false, new(size - 1, Ink.Red), PageFlow.Width, TextLine.Left)]));
            }
        }

        return new(
            new([
                .. titles.Select(
                    (title, column) =>
                        Set(title, bilingual, style, widths[column], TextLine.Centre) with
                        {
                            Shaded = true,
                        }
                ),
            ]),
            rows
        );

        TextStyle StyleOf(ReportRow row, ReportCell? cell)
        {
            if (cell is not null && (row.Superseded.Length > 0 || cell.Struck))
            {
                return style with { Struck = true, Colour = Ink.Grey };
            }

            return row.Marked ? style with { Colour = Ink.Red, Bold = true } : style;
        }
    }

    // The unit goes on a line of its own, once, under the last language.
    private static Text Title(ReportColumn column, bool bilingual)
    {
        if (column.Unit.Length == 0)
        {
            return column.Title;
        }

        var unit = $"\n({Figure.Symbol(column.Unit)})";
        return bilingual && column.Title.English != column.Title.Chinese
            ? column.Title with
            {
                English = column.Title.English + unit,
            }
            : ReportTexts.Plain(column.Title.Chinese + unit);
    }

    private static Text Content(ReportColumn column, ReportCell? cell) =>
        column.Unit.Length > 0 && cell?.Figure is { } figure ? ReportTexts.Plain(figure.Number) : cell?.Text ?? Absent;

    /// <summary>
    /// Gives each column its longest word, shares out what is left, and makes the type smaller only if that is too
    /// little.
    /// </summary>
    private static (double Size, double[] Widths) Fit(Text[][] rows, bool bilingual)
    {
        for (var size = Size; ; size -= 0.5)
        {
            var style = new TextStyle(size, Ink.Black, Bold: true);
            var measured = Enumerable
                .Range(0, rows[0].Length)
                .Select(column => rows.Select(row => Typesetter.Widths(row[column], bilingual, style)).ToArray())
                .ToArray();
            var most = measured
                .Select(cells => Math.Min(cells.Max(cell => cell.Most), PageFlow.Width / 2) + Margins)
                .ToArray();

            // Chinese may break anywhere, but a column narrower than five characters is hard to read.
            var least = measured
                .Select(cells =>
                    Math.Min(cells.Max(cell => Math.Max(cell.Least, Math.Min(cell.Most, size * 5.15))), WidestWord)
                    + Margins
                )
                .ToArray();
            if (most.Sum() <= PageFlow.Width)
            {
                return (size, [.. most.Select(width => width + ((PageFlow.Width - most.Sum()) / most.Length))]);
            }

            var body = measured
                .Select(
                    (cells, column) =>
                        Math.Clamp(cells.Skip(1).Max(cell => cell.Most) + Margins, least[column], most[column])
                )
                .ToArray();
            if (body.Sum() <= PageFlow.Width || (least.Sum() <= PageFlow.Width && size <= WrappingSize))
            {
                return (size, Share(least, body, most));
            }

            if (size <= SmallestSize)
            {
                return (size, [.. least.Select(width => width * PageFlow.Width / least.Sum())]);
            }
        }
    }

    // Headings wrap before the body does.
    private static double[] Share(double[] least, double[] body, double[] most)
    {
        var (from, to) = body.Sum() <= PageFlow.Width ? (body, most) : (least, body);
        var share = (PageFlow.Width - from.Sum()) / (to.Sum() - from.Sum());
        return [.. from.Zip(to, (narrow, wide) => narrow + ((wide - narrow) * share))];
    }

    private static RuledCell Set(Text text, bool bilingual, TextStyle style, double width, double align) =>
        new(Typesetter.Wrap(text, bilingual, style, width - Margins), width, align);
}
