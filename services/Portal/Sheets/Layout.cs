using Google.Protobuf.Reflection;

namespace Calibration.Portal.Sheets;

/// <summary>A place on the screen for one value.</summary>
/// <param name="Id">It stays the same while the page is open, so that the cell keeps the focus.</param>
/// <param name="Address">Where its value is kept; null for a row's key, which is in each of the row's entries.</param>
/// <param name="Text">The value that is saved.</param>
internal sealed record Cell(string Id, FieldDescriptor Field, Address? Address, string Label, string Text)
{
    /// <summary>The plan's value, while there is no other.</summary>
    public object? Suggested { get; init; }

    public (Table Table, Row Row, int Column)? Seat { get; init; }

    /// <summary>Which way Enter moves: a down stroke is read from the top pressure back.</summary>
    public string? Onward { get; init; }
}

/// <summary>A label with its cell, or the cells of a list.</summary>
internal sealed record Box(string Label, string Unit, IReadOnlyList<Cell> Cells, bool IsLong);

public abstract record Section(string Id, string Title);

/// <summary>When a form that is being filled in folds a section's boxes away.</summary>
internal enum Folding
{
    Never,

    /// <summary>All of them, unless one is filled or asked for.</summary>
    UnlessFilled,

    /// <summary>Each that is neither filled nor asked for.</summary>
    ByBox,
}

internal sealed record BoxSection(string Id, string Title, IReadOnlyList<Box> Boxes, Folding Folding)
    : Section(Id, Title);

/// <summary>A column's heading. Neighbours with the same group share a heading above their own.</summary>
internal sealed record Heading(string Group, string Name, string Unit);

/// <param name="Results">What the evaluation says of the row.</param>
/// <param name="Entries">What striking out the row strikes out.</param>
internal sealed record Line(
    int Id,
    string Name,
    IReadOnlyList<Cell> Cells,
    IReadOnlyList<string> Results,
    bool BeyondLimit,
    IReadOnlyList<Address> Entries
);

internal sealed record TableSection(
    string Title,
    Table Table,
    IReadOnlyList<Heading> Headings,
    IReadOnlyList<Line> Lines
) : Section(Table.List.Id, Title)
{
    /// <summary>The span that the table is of, if that is recorded and has no readings.</summary>
    public Address? EmptyHolder { get; init; }
}
