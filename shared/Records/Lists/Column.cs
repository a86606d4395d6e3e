using Calibration.Metrology.Texts;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Lists;

/// <summary>Reads a filled cell, given the file's decimal marks and the unit in its heading.</summary>
internal delegate CellValue CellReader(GridCell cell, DecimalMarks marks, string headingUnit);

/// <summary>A column that a ledger may have. Its headings are under <c>column.Id</c> in the texts, the most definite first.</summary>
internal sealed class Column(string id, CellReader read, string unit = "", bool required = false)
{
    private readonly List<string> keys = [.. Synonyms.All("column." + id).Select(Typing.Key)];

    public string Id => id;

    public CellReader Read => read;

    public bool Required => required;

    /// <summary>Whether the column holds measured numbers, which show the file's decimal mark.</summary>
    public bool ShowsMarks => unit.Length > 0;

    public Text Title =>
        Synonyms.First("column." + id) is var name && unit.Length == 0
            ? name
            : new($"{name.English} ({unit})", $"{name.Chinese} ({unit})");

    public static Column Text(string id, bool required = false) =>
        new(id, (cell, _, _) => Scalars.Text(cell), required: required);

    public static Column Of(string id, Func<GridCell, CellValue> read, bool required = false) =>
        new(id, (cell, _, _) => read(cell), required: required);

    public static Column Number(string id, string unit) =>
        new(
            id,
            (cell, marks, heading) =>
                Quantities.Read(
                    cell with
                    {
                        Text = cell.Text.TrimStart('±'),
                    },
                    CellUnits.Of(unit),
                    marks,
                    CellUnits.Find(heading)
                ),
            unit
        );

    /// <summary>How definitely a heading names this column, from 0; negative if it does not.</summary>
    public int Rank(string key) => keys.IndexOf(key);
}
