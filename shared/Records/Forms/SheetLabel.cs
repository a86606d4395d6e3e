using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Records.Grids;

namespace Calibration.Records.Forms;

/// <summary>A cell of a sheet, taken as a label.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Known">False if it is no label of ours.</param>
/// <param name="Box">What it names; null if it is unknown, or what it heads is for people only.</param>
internal sealed record SheetLabel(GridCell Cell, bool Known = false, FormBox? Box = null)
{
    /// <summary>Which value of a list it is for, from 1.</summary>
    public int Number { get; init; } = 1;

    /// <summary>The unit as it is typed in the label; empty if it has none.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The stroke of its column, in a table that sets the two side by side.</summary>
    public Stroke Stroke { get; init; }

    /// <summary>The cycle of its column, in a table that sets them side by side.</summary>
    public int? Cycle { get; init; }

    /// <summary>It gives no more than a stroke, a cycle or a unit, for the heading above or below it.</summary>
    public bool IsQualifier { get; init; }
}

/// <summary>A cell, filled or not, and its label, which names a box.</summary>
internal sealed record SheetValue(SheetLabel Label, GridCell Cell)
{
    public FormBox Box => Label.Box!;
}

/// <summary>What a sheet has of one section: the values of each row of a table, or one row with all its boxes.</summary>
internal sealed record SheetBlock(FormSection Section)
{
    public List<List<SheetValue>> Rows { get; } =
        Section is FormTable
            ? []
            :
            [
                [],
            ];
}
