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

    /// <summary>A box that is struck out with a stroke, to say that it is empty.</summary>
    Blank,

    /// <summary>A cell that the spreadsheet works out.</summary>
    Guide,
}

/// <summary>A sheet to be written: a form, or a list whose first row is its headings.</summary>
internal sealed record Page(string Name, IReadOnlyList<double> Widths, IReadOnlyList<IReadOnlyList<PageCell>> Rows)
{
    public bool IsList { get; init; }

    public bool IsLandscape { get; init; }

    /// <summary>How many rows are for people. Those below them are hidden.</summary>
    public int PrintedRows { get; init; } = Rows.Count;

    /// <summary>The length of the longest row. Columns past the last width have that width.</summary>
    public int Columns { get; } = Rows.Max(row => row.Sum(cell => cell.Span));

    /// <summary>The width of a text, in digits: a Chinese character takes two.</summary>
    public static int WidthOf(string text) => text.Sum(letter => letter > '\u2100' ? 2 : 1);

    /// <summary>The digits that A4 takes between its margins at 9 pt, even in a wide font that stands in for ours.</summary>
    public static double WidthOfA4(bool isLandscape) => isLandscape ? 134 : 92;
}

/// <summary>A cell to be written. Its value is null, a text, a number or a date.</summary>
internal sealed record PageCell(object? Value, Look Look, int Span = 1, string[]? Choices = null, bool Exact = false)
{
    /// <summary>The fewest decimals with which a workbook shows its number.</summary>
    public int Decimals { get; init; }

    /// <summary>The digits that it needs room for while it is empty.</summary>
    public int Room { get; init; }

    /// <summary>Our own formula. No text of a user is ever one.</summary>
    public string? Formula { get; init; }

    /// <summary>The address of the cell whose value its magnitude must not pass; past it, it turns red.</summary>
    public string? RedAbove { get; init; }

    /// <summary>Whether the text needs an apostrophe before it: a spreadsheet would take it for a formula, or we would tidy it on reading.</summary>
    public bool NeedsApostrophe
    {
        get
        {
            if (Value is not string { Length: > 0 } text || Look == Look.Blank)
            {
                return false;
            }

            var read = GridCell.Typed(1, 1, text);
            var isFormula = text[0] is '=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠';
            return Exact || isFormula || read.Kind != CellKind.Text || read.Text != text || Scalars.IsBlank(read);
        }
    }
}
