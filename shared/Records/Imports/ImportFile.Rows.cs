using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records.Imports;

// Tells the entries under a table's headings from the rows that are none.
public sealed partial class ImportFile
{
    private void ReadRows(FoundTable table, KindTracker names)
    {
        var (chosenName, firstKind) = (choices.NameFor(table), names.Kind);
        var (name, above) = (table.Name, new GridRow(0, []));
        foreach (var row in table.Rows)
        {
            var own = table.Columns.FindAll(column =>
                row[column.Number] is { Repeated: false } cell && !Scalars.IsBlank(cell)
            );
            if (
                own.TrueForAll(column =>
                    column.Meaning == Meaning.RowNumber
                    && char.IsDigit(row[column.Number].Text[^1])
                    && row[column.Number].Text.Length < 7
                )
            )
            {
                continue;
            }

            if (Asides.IsAside(row) || IsCaption(table, row, own))
            {
                Report.Unused.Add(Note(table.Sheet.Name, row.Number, "import.aside", Quoted(row)));
                if (names.Sees(row))
                {
                    name = names.Kind == firstKind ? table.Name : names.Kind ?? chosenName ?? "";
                }

                continue;
            }

            above = WithDittos(table, row, above);
            if (row.Struck || table[Meaning.Serial] is { } serial && row[serial.Number].Struck)
            {
                Report.Unused.Add(Note(table.Sheet.Name, row.Number, "import.struckRow", Quoted(row)));
                continue;
            }

            var entry = new ImportRow(table, above);
            if (row.Hidden)
            {
                entry.Warn(Meaning.Unspecified, Faults.Texts.Get("import.hiddenRow"));
            }

            rows.Add((entry, name));
        }
    }

    private List<(ImportRow Row, DeviceRow Value)> ReadDevices()
    {
        var devices = new List<(ImportRow Row, DeviceRow Value)>(rows.Count);
        foreach (var (row, name) in rows)
        {
            var value = new DeviceRowReader(row, today).Read(name);
            if (
                value.Device.Name.Length == 0
                && devices is [.., var (above, its)]
                && above.Table == row.Table
                && above.Number == row.Number - 1
            )
            {
                value = value with { NameAbove = its.NameAbove + its.Device.Name };
            }

            devices.Add((row, value));
        }

        return devices;
    }

    // 二车间, or 二 | 差压变送器: one text, which is no serial, in a row that has no number of its own.
    private bool IsCaption(FoundTable table, GridRow row, List<FoundColumn> own)
    {
        var texts = own.FindAll(column =>
            column.Meaning != Meaning.RowNumber || row[column.Number].Text.Any(char.IsDigit)
        );
        if (texts is not [var only])
        {
            return texts.Count == 0
                || texts.TrueForAll(column => row[column.Number].Text.Contains('：', StringComparison.Ordinal));
        }

        if (OfCustomers)
        {
            return only.Meaning != Meaning.Customer && only == table.Columns[0];
        }

        var text = row[only.Number].Text;
        var mayBeNumber = text.All(char.IsAscii) && (only != table.Columns[0] || text.Any(char.IsDigit));
        return only.Meaning is not (Meaning.Serial or Meaning.AssetNumber) || !mayBeNumber;
    }

    // Two instruments never share a number by 同上.
    private static GridRow WithDittos(FoundTable table, GridRow row, GridRow above)
    {
        if (!Array.Exists(row.Cells, Asides.IsDitto))
        {
            return row;
        }

        return row with
        {
            Cells = Array.ConvertAll(row.Cells, cell =>
                Copies(cell) ? above[cell.Column] with { Row = row.Number } : cell
            ),
        };

        bool Copies(GridCell cell) =>
            Asides.IsDitto(cell)
            && above.Number > 0
            && cell.Column != table[Meaning.Serial]?.Number
            && cell.Column != table[Meaning.AssetNumber]?.Number;
    }
}
