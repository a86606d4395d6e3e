using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.RecordSheets;

/// <summary>A place on the screen for one value.</summary>
/// <param name="Id">It stays the same while the page is open, so that the cell keeps the focus.</param>
/// <param name="Box">Its box or column of the form.</param>
/// <param name="Path">Where its value is kept; null for a row's key, which is in each of the row's entries.</param>
/// <param name="Label">What a screen reader calls it.</param>
/// <param name="Text">The value that is saved.</param>
internal sealed record SheetCell(string Id, FormBox Box, FieldPath? Path, string Label, string Text)
{
    public FieldDescriptor Field => Box.Field;

    /// <summary>The plan's value, while there is no other.</summary>
    public object? Suggested { get; init; }

    /// <summary>Where it is in a table.</summary>
    public (SheetTable Table, SheetRow Row, int Column)? InTable { get; init; }

    /// <summary>Where it is among the cells of a list of numbers.</summary>
    public (ListSeats Seats, int Index)? InList { get; init; }

    /// <summary>Which way Enter moves: a down stroke is read from the top pressure back.</summary>
    public string? Onward { get; init; }

    /// <summary>Whether it is a mass that can be given by ticking weights.</summary>
    public bool IsLoad => Field == PistonLoad.Descriptor.Fields[PistonLoad.MassKgFieldNumber];

    /// <summary>Whether it is one of these places. A list as a whole is in its first cell.</summary>
    public bool IsAmong(HashSet<FieldPath> places) =>
        InList is (_, 0) ? places.Contains(Box.Path) : Path is not null && places.Contains(Path);
}

/// <summary>A label with its cell, or the cells of a list.</summary>
internal sealed record SheetBox(string Label, string Unit, IReadOnlyList<SheetCell> Cells, bool IsLong);

/// <summary>When a form that is being filled in folds a section away.</summary>
public enum SheetFolding
{
    Never,

    /// <summary>All of it, unless something in it is filled or asked for.</summary>
    UnlessFilled,

    /// <summary>Each box that is neither filled nor asked for.</summary>
    ByBox,
}

/// <summary>A titled part of the sheet.</summary>
public abstract record SheetSection(string Id, string Title, SheetFolding Folding)
{
    internal abstract IEnumerable<SheetCell> Cells { get; }
}

internal sealed record SheetBoxSection(string Id, string Title, SheetFolding Folding, IReadOnlyList<SheetBox> Boxes)
    : SheetSection(Id, Title, Folding)
{
    internal override IEnumerable<SheetCell> Cells => Boxes.SelectMany(box => box.Cells);
}

internal sealed record SheetTableSection(
    string Title,
    SheetFolding Folding,
    SheetTable Table,
    IReadOnlyList<SheetHeading> Headings,
    IReadOnlyList<SheetLine> Lines
) : SheetSection(Table.List.ToString(), Title, Folding)
{
    /// <summary>The span that the table is of, if that is recorded and has no readings.</summary>
    public FieldPath? EmptyHolder { get; init; }

    internal override IEnumerable<SheetCell> Cells => Lines.SelectMany(line => line.Cells);
}

/// <summary>A column's heading. Neighbours with the same group share a heading above their own.</summary>
internal sealed record SheetHeading(string Group, string Name, string Unit);

/// <summary>A row as it is shown.</summary>
/// <param name="Id">Its row's.</param>
/// <param name="Name">Its keys, in words.</param>
/// <param name="Cells">Its cells.</param>
/// <param name="Entries">What striking it out strikes out.</param>
internal sealed record SheetLine(int Id, string Name, IReadOnlyList<SheetCell> Cells, IReadOnlyList<FieldPath> Entries)
{
    /// <summary>What the evaluation says of it.</summary>
    public required IReadOnlyList<string> Results { get; init; }

    public bool IsBeyondLimit { get; init; }

    public bool IsOutlier { get; init; }
}
