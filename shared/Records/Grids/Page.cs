using Calibration.Records.Values;

namespace Calibration.Records.Grids;

internal enum Look
{
    Title,
    Note,
    Section,
    Label,

    /// <summary>A box for a number.</summary>
    Number,

    /// <summary>A box for a text, formatted so that 00123 keeps its zeros when it is typed.</summary>
    Text,
    Date,
}

/// <summary>A sheet to be written: a form, or a list whose first row is its headings.</summary>
internal sealed record Page(
    string Name,
    IReadOnlyList<double> Widths,
    IReadOnlyList<IReadOnlyList<Box>> Rows,
    bool IsList
)
{
    /// <summary>The length of the longest row. Columns past the last width have that width.</summary>
    public int Columns { get; } = Rows.Max(row => row.Sum(box => box.Span));

    /// <summary>The width of a text, in digits: a Chinese character takes two.</summary>
    public static int WidthOf(string text) => text.Sum(letter => letter > '\u2100' ? 2 : 1);
}

/// <summary>A cell to be written. Its value is null, a text, a number or a date.</summary>
internal sealed record Box(object? Value, Look Look, int Span = 1, string[]? Choices = null, bool Exact = false)
{
    /// <summary>Whether the text needs an apostrophe before it: a spreadsheet would take it for a formula, or we would tidy it on reading.</summary>
    public bool NeedsApostrophe =>
        Value is string { Length: > 0 } text
        && (
            Exact
            || text[0] is '=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠'
            || Cell.Typed(1, 1, text) is var read
                && (read.Kind != CellKind.Text || read.Text != text || Scalars.IsBlank(read))
        );
}
