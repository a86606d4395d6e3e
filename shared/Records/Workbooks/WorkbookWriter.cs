using System.Globalization;
using Calibration.Records.Grids;
using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;

namespace Calibration.Records.Workbooks;

/// <summary>Writes a page as a workbook. Only this class and <see cref="PrintSetup"/> load the spreadsheet library.</summary>
internal static class WorkbookWriter
{
    private const string Font = "宋体";
    private const string AsText = "@";

    // In points. A row has room for handwriting.
    private const double GapHeight = 4;
    private const double RowHeight = 19.5;
    private const double LineHeight = 13;

    public static byte[] Write(Page page)
    {
        using var workbook = new XLWorkbook();
        workbook.Style.Font.SetFontName(Font).Font.SetFontSize(10);
        var name = string.Concat(
                page.Name.Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-').Take(31)
            )
            .Trim();
        var sheet = name.Length == 0 ? workbook.AddWorksheet() : workbook.AddWorksheet(name);
        for (var column = 0; column < page.Columns; column++)
        {
            // The library adds a margin to the width that it is given.
            sheet.Column(column + 1).Width = page.Widths[Math.Min(column, page.Widths.Count - 1)] - 0.71;
            if (page.IsList && page.Rows.Count == 1)
            {
                // A blank list is there to be typed in, and 00123 must keep its zeros.
                sheet.Column(column + 1).Style.NumberFormat.Format = AsText;
            }
        }

        var styles = Enum.GetValues<Look>().ToDictionary(look => look, look => Dress(XLWorkbook.DefaultStyle, look));
        for (var row = 1; row <= page.Rows.Count; row++)
        {
            WriteRow(sheet, row, page, styles);
        }

        sheet.ShowGridLines = page.IsList;
        if (page.IsList)
        {
            sheet.SheetView.FreezeRows(1);
            sheet.Range(1, 1, page.Rows.Count, page.Columns).SetAutoFilter();
        }

        PrintSetup.Apply(sheet, page);
        using var file = new MemoryStream();
        workbook.SaveAs(file);
        SetDefaultFont(file);
        return file.ToArray();
    }

    // Columns are measured in digits of the file's first font, which the library always makes Calibri 11.
    private static void SetDefaultFont(MemoryStream file)
    {
        using var document = SpreadsheetDocument.Open(file, isEditable: true);
        var font =
            document.WorkbookPart!.WorkbookStylesPart!.Stylesheet!.Fonts!.GetFirstChild<DocumentFormat.OpenXml.Spreadsheet.Font>()!;
        (font.FontName!.Val, font.FontSize!.Val) = (Font, 10);
    }

    private static void WriteRow(IXLWorksheet sheet, int row, Page page, Dictionary<Look, IXLStyle> styles)
    {
        var column = 1;
        var height = page.Rows[row - 1].Count == 0 ? GapHeight : 0;
        foreach (var box in page.Rows[row - 1])
        {
            for (var covered = 0; covered < box.Span; covered++)
            {
                sheet.Cell(row, column + covered).Style = styles[box.Look];
            }

            if (box.Span > 1)
            {
                sheet.Range(row, column, row, column + box.Span - 1).Merge(checkIntersect: false);
            }

            var cell = sheet.Cell(row, column);
            Fill(cell, box, page.IsList);
            height = Math.Max(
                height,
                HeightOf(cell, box, box.Span * page.Widths[Math.Min(column, page.Widths.Count) - 1])
            );
            column += box.Span;
        }

        sheet.Row(row).Height = Math.Min(height, 400);
    }

    private static void Fill(IXLCell cell, PageCell box, bool isInList)
    {
        cell.Value = ValueOf(box);
        if (box.Formula is not null)
        {
            cell.FormulaA1 = box.Formula;
        }
        else if (cell.Value.IsNumber && NumberFormat(cell.Value.GetNumber(), box.Decimals) is { } format)
        {
            cell.Style.NumberFormat.Format = format;
        }
        else if (box is { Look: Look.Number, Value: null } && !isInList)
        {
            // As text, 8.010 keeps its zero, and 6:12 does not turn into a time of day.
            cell.Style.NumberFormat.Format = AsText;
        }

        if (box.RedAbove is not null)
        {
            var red = cell.AddConditionalFormat().WhenIsTrue($"ABS({cell.Address})>{box.RedAbove}+0");
            red.Font.SetBold()
                .Font.SetFontColor(XLColor.White)
                .Fill.SetBackgroundColor(XLColor.FromArgb(0xC0, 0x20, 0x20));
        }

        if (box.Choices is [_, ..])
        {
            // The list only offers: a synonym or the other language may be typed.
            var list = cell.CreateDataValidation();
            list.List($"\"{string.Join(',', box.Choices)}\"");
            list.ShowErrorMessage = false;
        }
    }

    // The General format rounds what it shows, and a sheet is saved as CSV as it is shown.
    private static string? NumberFormat(double number, int leastDecimals)
    {
        var digits = number.ToString(CultureInfo.InvariantCulture);
        var decimals =
            digits.Split('.', 'E') is [_, var fraction, ..] && digits.Contains('.', StringComparison.Ordinal)
                ? fraction.Length
                : 0;
        if (digits.Contains('E', StringComparison.Ordinal))
        {
            return $"0.{new string('0', Math.Max(1, decimals))}E+00";
        }

        // Spare places show the further digits of a number that is typed over it.
        decimals = Math.Max(decimals, leastDecimals);
        return decimals == 0 ? null : $"0.{new string('0', decimals)}######";
    }

    private static double HeightOf(IXLCell cell, PageCell box, double width)
    {
        if (box.Look == Look.Title)
        {
            return 32;
        }

        var text = box.Formula is null && cell.Value.IsText ? cell.Value.GetText() : "";
        var lines = text.Split('\n')
            .Sum(line => Math.Ceiling(Page.WidthOf(line) / Math.Max(2, 2 * Math.Floor(0.52 * width))));
        return Math.Max(box.Look is Look.Note ? 0 : RowHeight, 4 + LineHeight * lines);
    }

    private static XLCellValue ValueOf(PageCell box)
    {
        var text = Convert.ToString(box.Value, CultureInfo.InvariantCulture)!;
        switch (box.Value)
        {
            case null:
                return Blank.Value;
            case DateOnly { Year: >= 1950 } date:
                return date.ToDateTime(default);
            case DateOnly date:
                return date.ToString("O", CultureInfo.InvariantCulture);
            case double or float or decimal or int or long or uint or ulong:
                var number = double.Parse(text, CultureInfo.InvariantCulture);
                return FitsSpreadsheet(number) ? number : text;
            default:
                // The library turns the apostrophe into the cell's "quote prefix".
                text = (box.NeedsApostrophe ? "'" : "") + text;
                return text[..Math.Min(text.Length, Limits.TextLength)];
        }
    }

    // A number of more than a spreadsheet's 15 digits is kept as text, to lose none of them.
    private static bool FitsSpreadsheet(double number) =>
        (double.IsNormal(number) || number == 0 && double.IsPositive(number))
        && double.Parse(number.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) == number;

    private static IXLStyle Dress(IXLStyle style, Look look)
    {
        style.Font.SetFontName(Font).Font.SetBold(look is Look.Title or Look.Section);
        style.Font.FontSize = look == Look.Title ? 16 : 10;
        style.Alignment.SetVertical(XLAlignmentVerticalValues.Center).Alignment.SetWrapText();
        style.Alignment.Horizontal = look is Look.Section or Look.Note
            ? XLAlignmentHorizontalValues.Left
            : XLAlignmentHorizontalValues.Center;
        if (look is Look.Text or Look.Date)
        {
            style.NumberFormat.Format = look == Look.Text ? AsText : "yyyy-mm-dd";
        }

        if (look is Look.Label or Look.Guide)
        {
            style.Fill.BackgroundColor =
                look == Look.Label ? XLColor.FromArgb(0xE8, 0xEE, 0xF4) : XLColor.FromArgb(0xF2, 0xF2, 0xF2);
        }

        if (look is not (Look.Title or Look.Note or Look.Section))
        {
            var border = style.Border;
            border.LeftBorder = border.RightBorder = border.TopBorder = border.BottomBorder = XLBorderStyleValues.Thin;
        }

        return style;
    }
}
