using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Calibration.Portal.RecordSheets;
using Calibration.Portal.Verifications;

namespace Calibration.Portal.Batches;

/// <summary>One record's cell on a shared sheet, and where it stands there.</summary>
/// <param name="Line">The same for the cells of all records that are for the same thing.</param>
/// <param name="Order">Its line's place.</param>
internal sealed record BatchCell(
    BatchColumn Column,
    SheetCell Cell,
    SheetSection Section,
    string Line,
    string Name,
    (double, double, double, double) Order
)
{
    /// <summary>For a reading, the cell of the pressure at which it was really taken.</summary>
    public SheetCell? Actual { get; init; }

    /// <summary>The heading above its line; empty if it has none.</summary>
    public string Heading { get; init; } = "";

    public bool IsBeyondLimit { get; init; }

    public bool IsMissing => Cell.IsAmong(Column.Missing);
}

/// <summary>One record on a shared sheet: the cells of its own form, one below the other.</summary>
internal sealed class BatchColumn(LiveVerification work, Language language)
{
    private readonly SheetMemory memory = new() { AllColumns = true };
    private SheetEntries? laidOut;

    public LiveVerification Work => work;

    public string Serial => work.Sheet.Record.Instrument.Serial;

    public bool IsOpen => work.Verification.State == Verification.Types.State.Open;

    public SheetWords Words => new(work.Sheet.Record, work.Sheet.Form, language);

    public IReadOnlyList<SheetSection> Sections { get; private set; } = [];

    public IReadOnlyList<BatchCell> Cells { get; private set; } = [];

    public HashSet<FieldPath> Missing { get; private set; } = [];

    /// <summary>Lays the record out, unless it is the one that was laid out last.</summary>
    public void LayOut()
    {
        if (laidOut == work.Sheet)
        {
            return;
        }

        (laidOut, Sections, Missing) = (work.Sheet, work.LayOut(memory, language), work.Missing());
        Cells = [.. Sections.SelectMany(CellsOf)];
    }

    /// <summary>Changes the rows or cycles of a table, if this record has it.</summary>
    public void Rearrange(string sectionId, Action<SheetTable> change)
    {
        if (Sections.FirstOrDefault(section => section.Id == sectionId) is SheetTableSection section)
        {
            change(section.Table);
            laidOut = null;
        }
    }

    private static bool IsActual(SheetCell cell) => cell.Field.Name == "actual_pressure";

    // The register gives these, and they are too long for a column.
    private static bool IsOfCustomer(SheetCell cell) =>
        cell.Path!.Steps[0].Field.FieldNumber is Record.CustomerFieldNumber or Record.CustomerAddressFieldNumber;

    private IEnumerable<BatchCell> CellsOf(SheetSection section, int place) =>
        section switch
        {
            SheetBoxSection boxes => BoxCells(boxes, place),
            SheetTableSection { Table.Form.Series: { } series } table => table.Lines.SelectMany(line =>
                ReadingCells(table, series, line)
            ),
            _ => [],
        };

    private IEnumerable<BatchCell> BoxCells(SheetBoxSection section, int place) =>
        from box in section.Boxes.Index()
        from cell in box.Item.Cells.Index()
        where !IsOfCustomer(cell.Item)
        let own = Own(cell.Item, cell.Item.Id, "column")
        select new BatchCell(this, own, section, cell.Item.Id, cell.Item.Label, (0, place, box.Index, cell.Index))
        {
            Heading = section.Folding == SheetFolding.ByBox ? Words.Say("sheet.other") : section.Title,
        };

    // In the order of the work: each cycle up through the pressures, and down again.
    private IEnumerable<BatchCell> ReadingCells(SheetTableSection section, SeriesFields series, SheetLine line)
    {
        var (table, row, _) = line.Cells[0].InTable!.Value;
        if (series.Pressure.ValueIn(row.Keys) is not double pressure)
        {
            yield break;
        }

        var used = section.Cells.Where(cell => cell.Text.Length > 0).Select(cell => cell.Field).ToHashSet();
        var strokes = line
            .Cells.Where(cell => cell.Path is not null)
            .GroupBy(cell => table.Columns[cell.InTable!.Value.Column].Series!.Value);
        foreach (var cells in strokes)
        {
            var (cycle, stroke) = cells.Key;
            var way = Words.Value(stroke, series.Stroke);
            var point = $"{Words.Say("sheet.cycle", cycle)} {way} {line.Name}";
            var values = cells
                .Where(cell => !IsActual(cell) && (cell.Box.Need > FormNeed.Occasional || used.Contains(cell.Field)))
                .ToList();
            foreach (var (index, cell) in values.Index())
            {
                var name = values.Count > 1 ? $"{line.Name} {Words.Say(cell.Box.Label)}" : line.Name;
                var order = (cycle, (int)stroke, stroke == Stroke.Up ? pressure : -pressure, index);
                var own = Own(
                    cell with
                    {
                        Label = $"{point} {Words.Say(cell.Box.Label)}",
                    },
                    cell.Path!.ToString(),
                    "across"
                );
                yield return new(this, own, section, cell.Path.ToString(), name, order)
                {
                    Actual =
                        index == 0 && cells.FirstOrDefault(IsActual) is { } actual ? ActualCell(actual, point) : null,
                    Heading = $"{Words.Say("sheet.cycle", cycle)} {way}",
                    IsBeyondLimit = line.IsBeyondLimit,
                };
            }
        }
    }

    // Without the zeros that its column would add, so that equal pressures read alike in all records.
    private SheetCell ActualCell(SheetCell cell, string point)
    {
        var text = Words.Value(work.Sheet.ValueAt(cell.Path!), cell.Field);
        return Own(
            cell with
            {
                Label = $"{point} {Words.Say(cell.Box.Label)}",
                Text = text,
            },
            cell.Path!.ToString(),
            "across"
        );
    }

    private SheetCell Own(SheetCell cell, string line, string onward) =>
        cell with
        {
            Id = $"{work.Verification.Id}|{line}",
            Label = $"{Serial} {cell.Label}",
            Onward = onward,
        };
}
