using Calibration.Contracts.Forms;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Forms;

/// <summary>Puts the values that were found on a sheet into a record, and notes the cell of each field. Use each instance once.</summary>
internal sealed class FormReader(Record record, RecordForm form, ScanLog log)
{
    private readonly List<(GridCell Cell, string Path, Text Cause)> refused = [];
    private readonly Dictionary<string, string> cells = [];
    private readonly Dictionary<(FieldPath, int), GridCell> given = [];
    private DecimalMarks marks;
    private bool headingsFollowRange;

    /// <summary>The cells, by the JSON paths of their fields.</summary>
    /// <exception cref="Contracts.Evaluating.RecordException">With all of the sheet's faults.</exception>
    public Dictionary<string, string> Read(List<SheetBlock> blocks)
    {
        FieldPath.Root.Then(form.Procedure.Body).Make(record);
        var placed = new ValuePlaces(record, log).Place(blocks);
        marks = DecimalMarks.Of(placed.Where(it => FieldValues.ShowsMarks(it.Path.Field)).Select(it => it.Value.Cell));

        // Units first, since numbers are converted to them.
        var byGivesUnit = placed.ToLookup(it => it.Path.Field.Name == "unit" || WholeBoxes.IsRange(it.Value.Box));
        byGivesUnit[true].ToList().ForEach(Fill);
        placed.ForEach(TakeUnitOfHeading);
        headingsFollowRange = placed.Exists(it =>
            FieldUnits.SourceOf(it.Path.Field) == UnitSource.InstrumentRange
            && HeadingUnit(it)?.Symbol == record.Instrument?.Range?.Unit
        );
        byGivesUnit[false].ToList().ForEach(Fill);

        foreach (
            var (cell, path, cause) in refused.DistinctBy(it => it.Cell).OrderBy(it => (it.Cell.Row, it.Cell.Column))
        )
        {
            log.Faults.Add(path, cell.Blame(cause));
        }

        log.Faults.ThrowIfAny();
        StandIn(blocks);
        foreach (var (value, path) in placed)
        {
            ByIndex(path).LeafPaths().ToList().ForEach(leaf => cells.TryAdd(leaf.ToString(), value.Cell.Address));
        }

        return cells;
    }

    private static CellUnit? HeadingUnit(PlacedValue placed) =>
        CellUnits.Find(placed.Value.Label.Unit, CellUnits.Pressure);

    /// <summary>A fault names an item of a list by its place, and not by its id.</summary>
    private FieldPath ByIndex(FieldPath path)
    {
        if (path.Parent.Steps is not [.., { Keys: not null }] || path.Parent.Get(record) is not { } item)
        {
            return path;
        }

        return path.Parent.At(path.Parent.Field.ListIn(path.Parent.Parent.Make(record)).IndexOf(item)).Then(path.Field);
    }

    /// <summary>A sheet that gives no range or output still has their unit over its readings.</summary>
    private void TakeUnitOfHeading(PlacedValue placed)
    {
        var source = FieldUnits.SourceOf(placed.Path.Field);
        if (source is not (UnitSource.InstrumentRange or UnitSource.Output) || Scalars.IsBlank(placed.Value.Cell))
        {
            return;
        }

        var owner =
            source == UnitSource.Output ? form.Procedure.Body : Record.Descriptor.Fields[Record.InstrumentFieldNumber];
        var unit = form.Boxes.FirstOrDefault(box => box.Field.Name == "unit" && box.Path.Steps[0].Field == owner)?.Path;
        if (unit is not null && unit.Get(record) is null && !given.ContainsKey((unit, 1)))
        {
            unit.Set(record, Ranges.ReadUnit(new(1, 1, placed.Value.Label.Unit)).Value);
        }
    }

    private void Fill(PlacedValue placed)
    {
        var (path, cell) = (placed.Path, placed.Value.Cell);
        if (Scalars.IsBlank(cell) || path.Field == Record.Descriptor.Fields[Record.ProcedureFieldNumber])
        {
            return;
        }

        if (FieldValues.IsUnmeasured(cell))
        {
            // Under any other word than our own mark for an empty message, it only says that the box is empty.
            if (Synonyms.Match("words.emptyPart", cell.Text))
            {
                path.Parent.Make(record);
            }

            return;
        }

        var (value, error) = Earlier(placed) is { } earlier
            ? new(null, Faults.Texts.Get("form.twice", earlier.Address))
            : Read(placed);
        if (error is not null)
        {
            refused.Add((cell, path.ToString(), error));
        }
        else if (value is BoundedValue bound)
        {
            Put(path.Parent.Then(bound.Field), bound.Number, cell);
        }
        else if (value is not null)
        {
            Put(path, value, cell);
        }
    }

    private void Put(FieldPath path, object value, GridCell cell)
    {
        var owner = path.Parent.Make(record);
        path.Field.PutIn(owner, value);
        if (path.Field.IsRepeated)
        {
            cells[path.At(path.Field.ListIn(owner).Count - 1).ToString()] = cell.Address;
        }
    }

    /// <summary>The cell that has given this value already, if one has.</summary>
    private GridCell? Earlier(PlacedValue placed)
    {
        foreach (var key in placed.Path.LeafPaths().Select(leaf => (leaf, placed.Value.Label.Number)))
        {
            if (!given.TryAdd(key, placed.Value.Cell))
            {
                return given[key];
            }
        }

        return null;
    }

    private CellValue Read(PlacedValue placed)
    {
        var ((label, cell), path) = placed;
        if (path.Field.FieldType == FieldType.Message)
        {
            var rangeUnit = (path.Parent.Get(record) as Device)?.Range?.Unit ?? "";
            return Scalars.Read(cell, filled =>
                WholeBoxes.IsRange(label.Box!)
                    ? Ranges.Read(filled, marks, label.Unit)
                    : PermissibleErrors.Read(filled, marks, rangeUnit)
            );
        }

        // A balance or a megohmmeter measures no pressure, so the range of an auxiliary may be in any unit.
        if (path.Field.Name == "unit" && path.Steps[0].Field.FieldNumber == Record.AuxiliariesFieldNumber)
        {
            return Scalars.Read(cell, Scalars.Text);
        }

        var symbol = label.Box!.UnitIn(record, path);
        var wanted = FieldValues.UnitOf(path.Field, symbol);
        var headed = FieldValues.ShowsMarks(path.Field) ? CellUnits.Find(label.Unit, wanted?.Quantity) : null;
        if (headed is not null && headed != wanted && HeadingFault(label, headed, wanted) is { } key)
        {
            var meant = key == "cell.milli" ? headed.Symbol : wanted?.Symbol;
            refused.Add((label.Cell, path.ToString(), CellValue.Refused(key, label.Cell, meant).Error!));
            headed = null;
        }

        return FieldValues.Read(cell, path.Field, symbol, marks, headed);
    }

    // When no heading has the range's unit, that was changed after the form was made, and either could be the one meant.
    private string? HeadingFault(SheetLabel label, CellUnit headed, CellUnit? wanted) =>
        wanted switch
        {
            null => "cell.unitUnknown",
            _ when CellUnits.MayBeMilli(label.Unit, headed) => "cell.milli",
            _ when headed.Quantity != wanted.Quantity => "cell.unit",
            _ when FieldUnits.SourceOf(label.Box!.Field) == UnitSource.InstrumentRange && !headingsFollowRange =>
                "form.stale",
            _ => null,
        };

    /// <summary>Readings that stand under no span are of the one that the form takes in its stead, and a notice says so.</summary>
    private void StandIn(List<SheetBlock> blocks)
    {
        foreach (
            var group in form
                .Sections.OfType<FormGroup>()
                .Where(it => !blocks.Exists(block => block.Section.Id == it.Id))
        )
        {
            if (group.Home.At(0).Get(record) is IMessage element)
            {
                group.Boxes.ToList().ForEach(box => box.Field.PutIn(element, box.StandIn?.Get(record)));
                log.Notices.Add(Faults.Texts.Get("form.standIn", group.Title));
            }
        }
    }
}
