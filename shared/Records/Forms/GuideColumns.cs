using System.Globalization;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;

namespace Calibration.Records.Forms;

/// <summary>The columns that a workbook works out to the right of a table's own.</summary>
internal sealed class GuideColumns(FormCells cells, FormGuide? guide, bool isPaired, List<TableColumn> columns)
{
    public int Count => Headings().Count();

    private Stroke[] Strokes => isPaired ? [Stroke.Up, Stroke.Down] : [Stroke.Unspecified];

    public IEnumerable<PageCell> Headings()
    {
        if (guide is null)
        {
            return [];
        }

        Text?[] names =
        [
            guide.Ideal is null ? null : Faults.Texts.Get("form.ideal"),
            .. Strokes.Select(stroke => TableLines.OfStroke(stroke, guide.Label)),
            isPaired ? Faults.Texts.Get("form.hysteresis") : null,
            guide.Limit is null ? null : Faults.Texts.Get("form.limit"),
        ];
        var unit = guide.UnitOf is null ? "" : new FormBox(guide.UnitOf, default).UnitIn(cells.Record);
        return names.OfType<Text>().Select(name => new PageCell(cells.WithUnit(cells.Say(name), unit), Look.Label));
    }

    /// <summary>The formulas of the row with this number. Each shows nothing until all that it needs is typed.</summary>
    public IEnumerable<PageCell> Cells(int row, IReadOnlyDictionary<FieldPath, string> boxes)
    {
        if (guide is null)
        {
            return [];
        }

        var first = columns.Count + (guide.Ideal is null ? 1 : 2);
        var limit = guide.Limit is null ? null : Address(columns.Count + Count);
        string?[] formulas =
        [
            guide.Ideal is null ? null : Formula(guide.Ideal, Stroke.Up),
            .. Strokes.Select(stroke => Formula(guide.Value, stroke)),
            isPaired ? $"ABS({Number(Address(first))}-{Number(Address(first + 1))})" : null,
            guide.Limit is null ? null : Formula(guide.Limit, Stroke.Up),
        ];
        return formulas
            .OfType<string>()
            .Select(
                (formula, index) =>
                    new PageCell(null, Look.Guide)
                    {
                        Formula = $"IFERROR(ROUND({formula},6),\"\")",
                        RedAbove = columns.Count + 1 + index >= first && index < Count - 1 ? limit : null,
                    }
            );

        string Address(int column) => new GridCell(row, column, "").Address;

        string Formula(FormattableString formula, Stroke stroke) =>
            string.Format(
                CultureInfo.InvariantCulture,
                formula.Format,
                [.. formula.GetArguments().Select(hole => Fill(hole, stroke))]
            );

        object? Fill(object? hole, Stroke stroke) =>
            hole switch
            {
                FormattableString inner => Formula(inner, stroke),
                FieldPath path => (CellOf(path, stroke) ?? boxes.GetValueOrDefault(path)) is { } address
                    ? Number(address)
                    : "NA()",
                _ => hole,
            };

        string? CellOf(FieldPath path, Stroke stroke)
        {
            var at = columns.FindIndex(it => it.Box.Path.Equals(path) && (it.Stroke == stroke || it.Stroke == default));
            return at < 0 ? null : Address(at + 1);
        }
    }

    // A reading is typed as text, to keep its zeros. An empty cell must be an error, and not 0.
    private static string Number(string address) => $"VALUE({address}&\"\")";
}
