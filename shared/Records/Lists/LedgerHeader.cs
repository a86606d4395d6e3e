using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Lists;

/// <summary>A column of a sheet, and the ledger's column that its heading names, if any.</summary>
internal sealed record HeadedColumn(GridCell Cell, Column? Column, string Unit, int Rank);

/// <summary>The headings of a ledger's sheet, and how many of its filled rows they and the title above them take.</summary>
internal sealed record LedgerHeader(List<HeadedColumn> Columns, int RowsTaken)
{
    private const int RowsSearched = 30;

    public int Known => Columns.Count(column => column.Column is not null);

    /// <summary>The row near the top that names the most columns, with any row of subheadings or units below it.</summary>
    public static LedgerHeader? Find(GridSheet sheet, IReadOnlyList<Column> columns)
    {
        var best = sheet
            .Rows.Take(RowsSearched)
            .Select((row, index) => new LedgerHeader([.. row.Cells.Select(cell => Match(cell, columns))], index + 1))
            .MaxBy(header => header.Known);
        return best is null || best.Known == 0
            ? null
            : best.WithRowBelow(sheet.Rows.ElementAtOrDefault(best.RowsTaken), columns).WithoutMisfits(sheet, columns);
    }

    private static HeadedColumn Match(GridCell cell, IReadOnlyList<Column> columns)
    {
        var text = cell.Text;

        // 是否强检(是/否) has a hint in its brackets, and 名称/Name or 名称⏎Name is in two languages. 上限(psi) has a unit that must not be dropped.
        var heading = Heading.Of(text);
        var first = text.Length > Typing.Longest ? "" : Typing.Key(text.Split('(', '（', '\n', '/')[0]);
        return Named(heading.Key, heading.Unit)
            ?? Named(Typing.Key(text), "")
            ?? (
                Named(first, heading.Unit)
                    is { Column: { ShowsMarks: false, Id: not ("lower" or "upper" or "absolute") } } plain
                    ? plain
                    : new(cell, null, "", 0)
            );

        HeadedColumn? Named(string key, string unit) =>
            columns.FirstOrDefault(column => column.Rank(key) >= 0) is { } found
                ? new(cell, found, unit, found.Rank(key))
                : null;
    }

    private LedgerHeader WithRowBelow(GridRow? below, IReadOnlyList<Column> columns)
    {
        var cells = below?.Cells.Where(cell => !cell.Repeated && !Scalars.IsBlank(cell)).ToList() ?? [];
        if (
            below is not null
            && cells.Count > 0
            && cells.TrueForAll(cell => CellUnits.InBrackets(cell.Text) is not null)
        )
        {
            return new(
                Columns.ConvertAll(column =>
                    column with
                    {
                        Unit = CellUnits.InBrackets(below[column.Cell.Column].Text) ?? column.Unit,
                    }
                ),
                RowsTaken + 1
            );
        }

        var subheadings = cells.ConvertAll(cell => Match(cell, columns));
        if (subheadings.Count(column => column.Column is not null) < Math.Max(2, (cells.Count + 1) / 2))
        {
            return this;
        }

        // 下限 and 上限 under 测量范围(MPa) take its unit.
        var inherited = subheadings.Select(column =>
            column.Unit.Length == 0 && column.Column?.Id is "lower" or "upper"
                ? column with
                {
                    Unit = Columns.FindLast(above => above.Cell.Column <= column.Cell.Column)?.Unit ?? "",
                }
                : column
        );
        return new(
            [
                .. Columns
                    .Where(above => !cells.Exists(cell => cell.Column == above.Cell.Column))
                    .Concat(inherited)
                    .OrderBy(column => column.Cell.Column),
            ],
            RowsTaken + 1
        );
    }

    // Beside 出厂编号, a plain 编号 is some other number, and a 单位 that holds no unit is a customer. Each takes its next meaning, if that is free.
    private LedgerHeader WithoutMisfits(GridSheet sheet, IReadOnlyList<Column> columns)
    {
        var settled = Columns.ToList();
        for (var i = 0; i < settled.Count; i++)
        {
            var (cell, column, _, rank) = settled[i];
            if (
                settled.Exists(other => other.Column == column && other.Rank < rank)
                || column?.Id == "unit"
                    && !sheet.Rows.Skip(RowsTaken).Any(row => CellUnits.InBrackets(row[cell.Column].Text) is not null)
            )
            {
                settled[i] = Match(cell, [.. columns.Where(free => !settled.Exists(other => other.Column == free))]);
            }
        }

        return this with
        {
            Columns = settled,
        };
    }
}
