using System.Globalization;
using System.Text.RegularExpressions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Forms;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Forms;

/// <summary>
/// A reading beyond its meter's scale, such as <c>&gt;500</c>. It is typed among the plain ones, and kept in a list of
/// its own.
/// </summary>
/// <param name="Field">That list.</param>
/// <param name="Number">What the reading is known to exceed.</param>
public sealed partial record BoundedValue(FieldDescriptor Field, double Number)
{
    private static readonly Lazy<ILookup<FieldDescriptor, LowerBound?>> Bounds = new(() =>
        Procedures.All.SelectMany(it => FormLabels.Of(it).Form.Boxes).ToLookup(box => box.Field, box => box.Bound)
    );

    /// <summary>As it is typed.</summary>
    public override string ToString() => ">" + Number.ToString(CultureInfo.InvariantCulture);

    /// <summary>Reads a bound; null if the cell has none, or its field takes none.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="field">The list of the plain readings.</param>
    /// <param name="readNumber">Reads the number after the sign.</param>
    internal static CellValue? Read(GridCell cell, FieldDescriptor field, Func<GridCell, CellValue> readNumber)
    {
        var match = Shape().Match(field.IsRepeated && cell.Text.Length <= Typing.Longest ? Typing.Fold(cell.Text) : "");
        if (!match.Success || Bounds.Value[field].FirstOrDefault() is not { } bound)
        {
            return null;
        }

        var number = match.Groups["number"].Success
            ? readNumber(cell with { Text = match.Groups["number"].Value })
            : new(bound.OfInfinity, null);
        return number.Value is double value ? new(new BoundedValue(bound.Path.Field, value), null) : number;
    }

    [GeneratedRegex(
        @"^(?:\+?(?:∞|inf(?:inity)?|无穷大?)(?: ?[MG]Ω)?|(?:>=?|[≥≧⩾]|大于(?:等于)?|不小于) ?(?<number>.+))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Shape();
}
