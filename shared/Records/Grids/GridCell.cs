using System.Globalization;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Values;

namespace Calibration.Records.Grids;

internal enum CellKind
{
    /// <summary>What someone typed, trimmed.</summary>
    Text,

    /// <summary>Text that was typed after an apostrophe. It is kept to the letter, and is never a heading.</summary>
    Exact,

    /// <summary>A workbook's number, written with a point, and with the zeros or the unit that its format shows.</summary>
    Number,

    /// <summary>A workbook's date, as ISO text.</summary>
    Date,

    /// <summary>#DIV/0! and its like.</summary>
    Error,

    /// <summary>A formula whose result the file does not hold.</summary>
    Formula,

    /// <summary>A picture, which WPS keeps in a cell as a formula.</summary>
    Picture,
}

/// <summary>A cell of a workbook or of CSV. Rows and columns count from 1. A merged cell is repeated in the rows below its first.</summary>
internal readonly record struct GridCell(
    int Row,
    int Column,
    string Text,
    CellKind Kind = CellKind.Text,
    bool Repeated = false
)
{
    private static readonly string[] Errors =
    [
        "#DIV/0!",
        "#N/A",
        "#NAME?",
        "#NULL!",
        "#NUM!",
        "#REF!",
        "#VALUE!",
        "#SPILL!",
        "#CALC!",
    ];

    /// <summary>The columns that it covers: more than one if it is merged with those to its right.</summary>
    public int Span { get; init; } = 1;

    /// <summary>Whether all its text is struck through. An .xls file does not tell.</summary>
    public bool Struck { get; init; }

    /// <summary>Whether its row or its column is hidden.</summary>
    public bool Hidden { get; init; }

    public bool IsTyped => Kind is CellKind.Text or CellKind.Exact;

    public string Address => Letters(Column) + Row.ToString(CultureInfo.InvariantCulture);

    /// <summary>A cell of CSV or of a page. As in Excel, '00123 and ="00123" are the text 00123.</summary>
    public static GridCell Typed(int row, int column, string text) =>
        text.TrimStart() switch
        {
            ['\'', .. var exact] => new(row, column, exact, CellKind.Exact),
            ['=', '"', .. var exact, '"'] when !exact.Contains('"', StringComparison.Ordinal) => new(
                row,
                column,
                exact,
                CellKind.Exact
            ),
            _ => Stored(row, column, text),
        };

    /// <summary>A text cell of a workbook.</summary>
    public static GridCell Stored(int row, int column, string text)
    {
        var trimmed = Typing.Trim(text);
        if (trimmed is ['=', ..] && trimmed.Contains("DISPIMG(", StringComparison.Ordinal))
        {
            return new(row, column, trimmed, CellKind.Picture);
        }

        var error =
            trimmed is ['#', ..]
            && (Errors.Contains(trimmed) || trimmed.Length > 3 && !trimmed.AsSpan().ContainsAnyExcept('#'));
        return new(row, column, trimmed, error ? CellKind.Error : CellKind.Text);
    }

    /// <summary>A cause, with this cell's address before it.</summary>
    public Text Blame(Text cause) => Faults.Texts.Get("cell.at", Address, cause);

    /// <summary>A column as a spreadsheet names it: A, B, … AA.</summary>
    public static string Letters(int column) =>
        column == 0 ? "" : Letters((column - 1) / 26) + (char)('A' + (column - 1) % 26);
}
