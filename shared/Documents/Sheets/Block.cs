using Calibration.Documents.Pages;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Sheets;

/// <summary>A numbered part of a document. Both the PDF and the DCC are written from these, so the two cannot differ.</summary>
internal sealed record Section(string Id, Text Title, IReadOnlyList<Block> Blocks);

internal abstract record Block;

internal sealed record Paragraph(Text Text, bool Strong = false) : Block;

/// <summary>Labelled values. One whose value is null was not recorded, and is left out.</summary>
internal sealed record Facts(params IReadOnlyList<Fact> All) : Block
{
    public IEnumerable<Fact> Present => All.Where(fact => fact.Value is not null);
}

internal sealed record Fact(string Id, Text Label, Cell? Value);

/// <summary>A table. A column in which every cell is null is left out.</summary>
internal sealed record Table(string Id, IReadOnlyList<Column> Columns, IReadOnlyList<Row> Rows, Text? Caption = null)
    : Block
{
    public IEnumerable<int> Filled =>
        Enumerable.Range(0, Columns.Count).Where(column => Rows.Any(row => row.Cells[column] is not null));
}

/// <summary>A column. If it has a unit, the heading names it and the cells are bare numbers.</summary>
internal sealed record Column(string Id, Text Title, string Unit = "")
{
    /// <summary>The column whose title is the text <c>column.id</c>.</summary>
    public static Column Of(string id, string unit = "") => new(id, DocumentTexts.Get("column." + id), unit);
}

/// <param name="Cells">One for each column.</param>
/// <param name="Superseded">Why the row is struck through; empty if it stands.</param>
/// <param name="Marked">True if the row is beyond its limit.</param>
/// <param name="Id">What the row is of, for the DCC; empty for a point.</param>
internal sealed record Row(IReadOnlyList<Cell?> Cells, string Superseded = "", bool Marked = false, string Id = "")
{
    /// <summary>For history, which nobody can mend: a character that no font has is shown by its code, and does not bar the issue for good.</summary>
    public Row Escaped() =>
        this with
        {
            Cells =
            [
                .. Cells.Select(cell =>
                    cell is null
                        ? null
                        : cell with
                        {
                            Text = new(Typesetter.Escape(cell.Text.English), Typesetter.Escape(cell.Text.Chinese)),
                        }
                ),
            ],
            Superseded = Typesetter.Escape(Superseded),
        };
}

/// <summary>Words, or a figure with the words that print it.</summary>
internal sealed record Cell(Text Text, Figure? Figure = null, bool Struck = false)
{
    /// <summary>The upper end, if the figure is the lower end of a range.</summary>
    public Figure? Upper { get; init; }

    public static implicit operator Cell?(Text? text) => text is null ? null : new(text);

    public static implicit operator Cell?(string? text) =>
        string.IsNullOrWhiteSpace(text) ? null : new(DocumentTexts.Plain(text));

    public static implicit operator Cell?(Figure? figure) =>
        figure is null ? null : new(DocumentTexts.Plain(figure.ToString()), figure);
}
