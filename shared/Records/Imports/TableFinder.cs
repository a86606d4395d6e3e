using System.Text.RegularExpressions;
using Calibration.Contracts.V1;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records.Imports;

/// <summary>Finds the tables of a sheet. Each row of headings begins one, and rows before the first make a table without headings.</summary>
internal sealed partial class TableFinder(LedgerKind kind)
{
    private const int MostHeadingRows = 3;

    private readonly Dictionary<string, ColumnHeading> known = [];

    /// <summary>The tables, and the rows above the first that belong to none.</summary>
    public (List<FoundTable> Tables, List<GridRow> Lead) Find(GridSheet sheet)
    {
        List<GridRow> rows = [.. sheet.Rows];
        var blocks = HeadingBlocks(rows);
        var before = rows[..(blocks.Count > 0 ? blocks[0].First : rows.Count)];
        var lead = before.TakeWhile(row => !IsListed(row)).ToList();
        var unheaded = before[lead.Count..];
        var tables = new List<FoundTable>();
        if (
            unheaded.Count(IsListed) > (blocks.Count > 0 ? 1 : 0)
            || unheaded is [{ Cells: [var number, _, _, ..] }, ..] && IsSmallNumber(number)
        )
        {
            var headings = unheaded[..(HasUnknownHeadings(unheaded) ? 1 : 0)];
            tables.Add(Table(sheet, headings, unheaded[headings.Count..], lead));
        }
        else
        {
            lead = before;
        }

        var parts = new List<(List<GridRow> Headings, List<GridRow> Body, List<GridRow> Titles)>();
        foreach (var (index, (first, end)) in blocks.Index())
        {
            var body = rows[end..(index + 1 < blocks.Count ? blocks[index + 1].First : rows.Count)];
            var titles = Enumerable.Reverse(before).TakeWhile(row => !IsListed(row)).Reverse().ToList();

            // Headings that come again on each page make one table, whose columns are judged by all their values.
            var repeats = parts.Count > 0 && TextOf(parts[^1].Headings) == TextOf(rows[first..end]);
            if (repeats && ColumnUnits.InTitles(titles) == ColumnUnits.InTitles(parts[^1].Titles))
            {
                parts[^1].Body.AddRange(body);
            }
            else
            {
                parts.Add((rows[first..end], body, parts.Count + tables.Count == 0 ? lead : titles));
            }

            before = body;
        }

        tables.AddRange(
            parts.SelectMany(part => SideBySide(Table(sheet, part.Headings, part.Body, part.Titles), part.Headings))
        );
        return (tables, lead);
    }

    private static string TextOf(List<GridRow> rows) =>
        string.Concat(rows.SelectMany(row => row.Cells).Select(cell => $"{cell.Column}\t{cell.Text}\n"));

    private static bool IsSmallNumber(GridCell cell) =>
        cell.Text.TrimEnd('月') is { Length: 1 or 2 or 3 } digits && digits.All(char.IsAsciiDigit);

    private static GridCell[] Own(GridRow row) =>
        Array.FindAll(row.Cells, cell => !cell.Repeated && !Scalars.IsBlank(cell));

    // A heading has few digits, but for a year.
    private static bool IsValue(GridCell cell) =>
        cell.Kind == CellKind.Date
        || !YearLabel().IsMatch(cell.Text) && (char.IsDigit(cell.Text[0]) || cell.Text.Count(char.IsDigit) > 2);

    private static bool HasUnknownHeadings(List<GridRow> rows) =>
        rows.Count > 1 && !Own(rows[0]).Any(IsValue) && Own(rows[1]).Any(cell => cell.Text.Any(char.IsDigit));

    private ColumnHeading HeadingOf(GridCell cell)
    {
        if (!known.TryGetValue(cell.Text, out var heading))
        {
            known[cell.Text] = heading = ColumnHeading.Of(cell.Text, kind);
        }

        return heading;
    }

    private bool IsHeading(GridCell cell) => !IsValue(cell) && HeadingOf(cell).Score > 0;

    private bool Identifies(ColumnHeading heading) =>
        kind == LedgerKind.Customers
            ? heading.MayBe(Meaning.Customer)
            : heading.MayBe(Meaning.Name) || heading.MayBe(Meaning.Serial) || heading.MayBe(Meaning.AssetNumber);

    // Not a title, and not labels with their values, such as 使用单位 | 甲厂 | 联系人 | ….
    private bool IsListed(GridRow row) =>
        Own(row) is [var first, _, ..]
        && !Asides.IsAside(row)
        && !first.Text.AsSpan().ContainsAny(':', '：')
        && !IsLabelled(row);

    private bool IsLabelled(GridRow row)
    {
        var own = Own(row);
        return own.Length % 2 == 0 && own.Index().All(cell => IsHeading(cell.Item) == (cell.Index % 2 == 0));
    }

    private bool IsHeadingRow(GridRow row, bool isOnlyColumn)
    {
        var own = Own(row);
        var values = Array.FindAll(own, IsValue);
        var headings = Array.ConvertAll(Array.FindAll(own, IsHeading), HeadingOf);

        // An entry may have words that are headings too, such as 变送器 and 强检. A plan has a column for each month.
        if (values.Length > 0)
        {
            var sure = headings.Count(heading => heading.Score >= 8 && !heading.MayBe(Meaning.Unused));
            return sure >= 3 && (sure > 2 * values.Length || values.Count(IsSmallNumber) >= 6);
        }

        if (headings.Any(Identifies))
        {
            var isSure = headings.Any(heading => Identifies(heading) && heading.Score >= 8);
            var groups = own.Count(cell => isSure && !IsHeading(cell) && GroupLabel().IsMatch(cell.Text));
            var read = groups + headings.Count(heading => !heading.MayBe(Meaning.Unused));
            return read >= 2 || headings.Length >= 2 && 2 * headings.Length > own.Length || isOnlyColumn;
        }

        var isNumbered = own.Length > 1 && HeadingOf(own[0]).MayBe(Meaning.RowNumber);
        return isNumbered || headings.Length >= 3 && !IsLabelled(row);
    }

    private List<(int First, int End)> HeadingBlocks(List<GridRow> rows)
    {
        var blocks = new List<(int First, int End)>();
        var isOnlyColumn = rows.TrueForAll(row => row.Cells.Length == 1);
        for (var i = 0; i < rows.Count; i++)
        {
            var isAboveHeadings = i + 1 < rows.Count && IsLabelled(rows[i]) && IsHeadingRow(rows[i + 1], isOnlyColumn);
            if (isAboveHeadings || !IsHeadingRow(rows[i], isOnlyColumn))
            {
                continue;
            }

            var isFree = i > (blocks.Count > 0 ? blocks[^1].End : 0);
            var (first, end) = (isFree && IsGroupRow(rows[i - 1], rows[i]) ? i - 1 : i, i + 1);
            while (end < rows.Count && end - first < MostHeadingRows && IsSubheadingRow(rows[end], rows[end - 1]))
            {
                end++;
            }

            blocks.Add((first, end));
            i = end - 1;
        }

        return blocks;
    }

    private bool IsGroupRow(GridRow row, GridRow below)
    {
        var own = Own(row);
        var isTitle = own is [var only] && only.Column == below.Cells[0].Column;
        return !isTitle
            && own.All(cell => GroupLabel().IsMatch(cell.Text) || YearLabel().IsMatch(cell.Text) || IsHeading(cell));
    }

    private bool IsSubheadingRow(GridRow row, GridRow above)
    {
        var own = Own(row);
        if (own.Length == 0 || own.Any(IsValue))
        {
            return false;
        }

        return 2 * own.Count(IsUnderstood) > own.Length;

        bool IsUnderstood(GridCell cell)
        {
            var upper = HeadingOf(Above(above, row, cell.Column));
            var isUnit = ColumnHeading.IsUnit(cell.Text) && !Identifies(upper);

            // 编号 above 出厂 says more than 编号 alone.
            var completes =
                cell.Text.Length <= 3 && HeadingOf(cell).Under(upper, kind).Score > Math.Max(8, upper.Score);
            return IsHeading(cell) || HeadingOf(cell).Round.Length > 0 || isUnit || completes;
        }
    }

    // A group's heading covers the columns to its right that have none. In CSV nothing else shows that it was merged.
    private static GridCell Above(GridRow upper, GridRow lower, int column)
    {
        var covering = upper.Covering(column);
        var left = Array.FindLastIndex(upper.Cells, cell => cell.Column < column);
        if (covering.Text.Length > 0 || left < 0 || upper.Cells[left].Span > 1)
        {
            return covering;
        }

        var group = upper.Cells[left];
        var isUnbroken = Enumerable
            .Range(group.Column, column - group.Column + 1)
            .All(covered => lower[covered] is { Text.Length: > 0, Repeated: false });
        return isUnbroken ? group : covering;
    }

    private ColumnHeading HeadingAt(List<GridRow> headings, int column)
    {
        var heading = ColumnHeading.None;
        foreach (var (index, row) in headings.Index())
        {
            var cell = index + 1 < headings.Count ? Above(row, headings[index + 1], column) : row[column];
            if (cell is { Text.Length: > 0, Repeated: false })
            {
                heading = heading.Text.Length == 0 ? HeadingOf(cell) : HeadingOf(cell).Under(heading, kind);
            }
        }

        return heading;
    }

    private FoundTable Table(GridSheet sheet, List<GridRow> headings, List<GridRow> body, List<GridRow> titles)
    {
        var values = body.Where(row => !Asides.IsAside(row) && (row.Cells.Length > 1 || kind == LedgerKind.Customers))
            .SelectMany(row => row.Cells)
            .Where(cell => !Scalars.IsBlank(cell) && !Asides.IsDitto(cell))
            .ToLookup(cell => cell.Column);
        var numbers = headings.Concat(body).SelectMany(row => row.Cells).Select(cell => cell.Column).Distinct().Order();
        return new(
            sheet,
            headings.Concat(body).First().Number,
            [.. numbers.Select(number => new FoundColumn(number, HeadingAt(headings, number), [.. values[number]]))],
            body,
            titles
        );
    }

    // To save paper, a narrow list is set twice across the page. Its first heading and its serial's then come again.
    private IEnumerable<FoundTable> SideBySide(FoundTable table, List<GridRow> headings)
    {
        var headed = table.Columns.FindAll(column => column.Heading.Text.Length > 0);
        var starts = headed
            .FindAll(column => column.Heading.Text == headed[0].Heading.Text)
            .ConvertAll(column => column.Number);
        var repeats = headed.Where(column => Identifies(column.Heading)).CountBy(column => column.Heading.Text);
        if (starts.Count < 2 || repeats.Any(repeat => repeat.Value < starts.Count))
        {
            return [table];
        }

        starts[0] = 1;
        return starts
            .Zip([.. starts.Skip(1), int.MaxValue])
            .Select(part => Table(table.Sheet, Cut(headings, part), Cut(table.Rows, part), table.Titles));

        static List<GridRow> Cut(List<GridRow> rows, (int First, int End) part) =>
            rows.ConvertAll(row =>
                    row with
                    {
                        Cells = Array.FindAll(row.Cells, cell => cell.Column >= part.First && cell.Column < part.End),
                    }
                )
                .FindAll(row => row.Cells.Length > 0);
    }

    [GeneratedRegex(@"^[^0-9]{0,20}(?<![A-Za-z]-?)20[0-9]{2}(?![-./])[^0-9]{0,20}$")]
    private static partial Regex YearLabel();

    [GeneratedRegex(
        @"^\w{0,6}(信息|情况|参数|数据|记录|指标|特性|次|半年|检定|校准|证书)$|(details|info|information|data|calibration|certificate)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex GroupLabel();
}
