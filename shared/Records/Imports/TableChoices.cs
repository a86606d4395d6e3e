using Calibration.Contracts.V1;
using Calibration.Records.Files;
using Calibration.Records.Values;
using Basis = Calibration.Contracts.V1.ImportColumn.Types.Basis;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records.Imports;

/// <summary>Applies to a file's tables what a person has decided, now or at an earlier import.</summary>
internal sealed class TableChoices(ImportMapping? chosen, IEnumerable<TableMapping> remembered, LedgerKind kind)
{
    private readonly List<(TableMapping Mapping, Basis Basis)> all =
    [
        .. remembered.Select(mapping => (mapping, Basis.Remembered)),
        .. (chosen?.Tables ?? []).Select(mapping => (mapping, Basis.Chosen)),
    ];

    /// <summary>True to leave a table out, false to read it, and null if nobody has said.</summary>
    public bool? Skips(FoundTable table) => For(table).LastOrDefault(choice => choice.Mapping.HasSkip).Mapping?.Skip;

    public string? NameFor(FoundTable table) =>
        For(table).LastOrDefault(choice => choice.Mapping.Name.Length > 0).Mapping?.Name;

    public void MapColumns(FoundTable table)
    {
        foreach (var (mapping, basis) in For(table))
        {
            foreach (var choice in mapping.Columns)
            {
                if (Find(table, choice.Column) is not { } column)
                {
                    continue;
                }

                // Today's choice of a serial's column frees the one that was chosen before.
                foreach (
                    var earlier in table.Columns.Where(other =>
                        other.Meaning == choice.Meaning && other.Basis != basis && IsSingle(other.Meaning)
                    )
                )
                {
                    (earlier.Meaning, earlier.Unit, earlier.Basis) = (Meaning.Unspecified, "", Basis.Unspecified);
                }

                (column.Meaning, column.Unit, column.Basis) = (choice.Meaning, choice.Unit, basis);
            }
        }
    }

    /// <summary>Refuses a mapping that names what the file lacks. One for another shape is no fault: it may serve several files.</summary>
    public void Check(List<FoundTable> tables)
    {
        var faults = new Faults();
        foreach (var mapping in chosen?.Tables ?? [])
        {
            var fitting = tables.FindAll(table => Fits(mapping, table));
            if (fitting.Count == 0 && mapping.Shape.Length == 0)
            {
                faults.Add("mapping", "import.noSuchTable", Faults.Quote($"{mapping.Sheet} {mapping.Cell}".Trim()));
            }

            foreach (var choice in mapping.Columns.Where(_ => fitting.Count > 0))
            {
                if (fitting.TrueForAll(table => Find(table, choice.Column) is null))
                {
                    faults.Add("mapping", "import.noSuchColumn", Faults.Quote(choice.Column));
                }
                else if (!ImportMeanings.Of(kind).Contains(choice.Meaning))
                {
                    faults.Add("mapping", "import.noSuchMeaning", Faults.Quote(choice.Column));
                }
                else if (
                    choice.Meaning is Meaning.Date or Meaning.ValidUntil or Meaning.Interval
                    && !ImportMeanings.Units(choice.Meaning).Append("").Contains(choice.Unit)
                )
                {
                    faults.Add(
                        "mapping",
                        "cell.choice",
                        Faults.Quote(choice.Unit),
                        string.Join(", ", ImportMeanings.Units(choice.Meaning))
                    );
                }
            }
        }

        faults.ThrowIfAny();
    }

    /// <summary>What is worth remembering for later files of each table's shape: its columns, and that its sheet is left out.</summary>
    public IEnumerable<TableMapping> ToRemember(FoundTable table)
    {
        var today = For(table).Where(choice => choice.Basis == Basis.Chosen).Select(choice => choice.Mapping).ToList();
        if (table.Shape.Length > 0 && table.Columns.Exists(column => column.Basis == Basis.Chosen))
        {
            var columns = table.Columns.Where(column => column.Basis is Basis.Chosen or Basis.Remembered);
            yield return new()
            {
                Shape = table.Shape,
                Columns =
                {
                    columns.Select(column => new ColumnMapping
                    {
                        Column = column.Letter,
                        Meaning = column.Meaning,
                        Unit = UnitChosen(table, column),
                    }),
                },
            };
        }

        if (
            table is { Shape.Length: > 0, Sheet.Name.Length: > 0 }
            && today.FindLast(mapping => mapping.HasSkip) is { } skipped
        )
        {
            yield return new()
            {
                Shape = table.Shape,
                Sheet = table.Sheet.Name,
                Cell = table.Corner.Address,
                Skip = skipped.Skip,
            };
        }
    }

    private static bool IsSingle(Meaning meaning) =>
        meaning is not (Meaning.Unused or Meaning.Remarks or Meaning.Date or Meaning.ValidUntil);

    private static bool Fits(TableMapping mapping, FoundTable table) =>
        (mapping.Sheet.Length == 0 || mapping.Sheet == table.Sheet.Name)
        && (mapping.Cell.Length == 0 || mapping.Cell == table.Corner.Address)
        && (mapping.Shape.Length == 0 || mapping.Shape == table.Shape);

    private static FoundColumn? Find(FoundTable table, string name) =>
        table.Columns.Find(column =>
            column.Title.Length > 0
            && Typing.Fold(column.Heading.Text).Equals(Typing.Fold(name), StringComparison.OrdinalIgnoreCase)
        ) ?? table.Columns.Find(column => column.Letter == name);

    // A unit that this file's values settled is not remembered: the next file's may settle another.
    private string UnitChosen(FoundTable table, FoundColumn column) =>
        For(table)
            .SelectMany(choice => choice.Mapping.Columns)
            .Last(choice => Find(table, choice.Column) == column)
            .Unit;

    private IEnumerable<(TableMapping Mapping, Basis Basis)> For(FoundTable table) =>
        all.Where(choice => Fits(choice.Mapping, table));
}
