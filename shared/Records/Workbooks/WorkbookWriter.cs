using System.Globalization;
using Calibration.Records.Grids;
using ClosedXML.Excel;

namespace Calibration.Records.Workbooks;

/// <summary>Writes a page as a workbook that prints on the width of A4. Only this class loads the spreadsheet library.</summary>
internal static class WorkbookWriter
{
    public static byte[] Write(Page page)
    {
        using var workbook = new XLWorkbook();
        workbook.Style.Font.SetFontName("宋体").Font.SetFontSize(10);
        var name = string.Concat(
                page.Name.Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-').Take(31)
            )
            .Trim();
        var sheet = name.Length == 0 ? workbook.AddWorksheet() : workbook.AddWorksheet(name);
        for (var column = 0; column < page.Columns; column++)
        {
            sheet.Column(column + 1).Width = page.Widths[Math.Min(column, page.Widths.Count - 1)];
            if (page.IsList && page.Rows.Count == 1)
            {
                // A blank list is there to be typed in, and 00123 must keep its zeros.
                sheet.Column(column + 1).Style.NumberFormat.Format = "@";
            }
        }

        var styles = Enum.GetValues<Look>().ToDictionary(look => look, look => Dress(XLWorkbook.DefaultStyle, look));
        for (var row = 0; row < page.Rows.Count; row++)
        {
            WriteRow(sheet, row + 1, page, styles);
        }

        sheet.PageSetup.SetPaperSize(XLPaperSize.A4Paper).SetCenterHorizontally().FitToPages(1, 0);
        sheet.PageSetup.Margins.SetLeft(0.5).SetRight(0.5).SetTop(0.5).SetBottom(0.6).SetFooter(0.3);
        sheet.PageSetup.Footer.Center.AddText("&P / &N", XLHFOccurrence.AllPages);
        sheet.ShowGridLines = page.IsList;
        if (page.IsList)
        {
            sheet.PageSetup.SetPageOrientation(XLPageOrientation.Landscape).SetRowsToRepeatAtTop(1, 1);
            sheet.SheetView.FreezeRows(1);
            sheet.Range(1, 1, page.Rows.Count, page.Columns).SetAutoFilter();
        }
        else
        {
            BreakBeforeSections(sheet, page);
        }

        using var file = new MemoryStream();
        workbook.SaveAs(file);
        return file.ToArray();
    }

    private static void WriteRow(IXLWorksheet sheet, int row, Page page, Dictionary<Look, IXLStyle> styles)
    {
        var (column, height) = (1, page.Rows[row - 1].Count == 0 ? 6.0 : 19);
        foreach (var box in page.Rows[row - 1])
        {
            var cell = sheet.Cell(row, column);
            for (var covered = 0; covered < box.Span; covered++)
            {
                sheet.Cell(row, column + covered).Style = styles[box.Look];
            }

            cell.Value = ValueOf(box);
            if (
                cell.Value.IsNumber
                && cell.Value.GetNumber().ToString(CultureInfo.InvariantCulture) is { Length: > 10 } digits
                && digits.Split('.', 'E') is [_, var decimals, .. var exponent]
            )
            {
                // The General format rounds what it shows, and a sheet is saved as CSV as it is shown.
                cell.Style.NumberFormat.Format =
                    $"0.{new string('0', decimals.Length)}{(exponent.Length > 0 ? "E+00" : "")}";
            }

            if (box.Span > 1)
            {
                sheet.Range(row, column, row, column + box.Span - 1).Merge(checkIntersect: false);
            }

            if (box.Choices is [_, ..])
            {
                // The list only offers: a synonym or the other language may be typed.
                var list = cell.CreateDataValidation();
                list.List($"\"{string.Join(',', box.Choices)}\"");
                list.ShowErrorMessage = false;
            }

            if (box.Value is string text)
            {
                var width = box.Span * page.Widths[Math.Min(column, page.Widths.Count) - 1] - 2;
                height = Math.Max(
                    height,
                    box.Look == Look.Title
                        ? 34
                        : 6 + 13 * text.Split('\n').Sum(line => Math.Ceiling(Page.WidthOf(line) / width))
                );
            }

            column += box.Span;
        }

        sheet.Row(row).Height = Math.Min(height, 400);
    }

    private static void BreakBeforeSections(IXLWorksheet sheet, Page page)
    {
        // A digit is about 5.6 points wide, and A4 within its margins is 1.45 times as tall as it is wide.
        var (room, used, start, startsAt) = (1.45 * 5.6 * page.Widths.Sum(), 0.0, 0, 0.0);
        for (var row = 1; row <= page.Rows.Count; row++)
        {
            (start, startsAt) = page.Rows[row - 1] is [{ Look: Look.Section }] ? (row, used) : (start, startsAt);
            used += sheet.Row(row).Height;
            if (used > room && startsAt > 0)
            {
                sheet.PageSetup.AddHorizontalPageBreak(start - 1);
                (used, startsAt) = (used - startsAt, 0);
            }
        }
    }

    private static XLCellValue ValueOf(Box box)
    {
        switch (box.Value)
        {
            case null:
                return Blank.Value;
            case DateOnly { Year: >= 1950 } date:
                return date.ToDateTime(default);
            case DateOnly date:
                return date.ToString("O", CultureInfo.InvariantCulture);
            case double or float or decimal or int or long or uint or ulong:
                // A number of more than a spreadsheet's 15 digits is kept as text, to lose none of them.
                var number = double.Parse(
                    Convert.ToString(box.Value, CultureInfo.InvariantCulture)!,
                    CultureInfo.InvariantCulture
                );
                return
                    (double.IsNormal(number) || number == 0 && double.IsPositive(number))
                    && double.Parse(number.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                        == number
                    ? number
                    : Convert.ToString(box.Value, CultureInfo.InvariantCulture);
            default:
                // The library turns the apostrophe into the cell's "quote prefix".
                var text = (box.NeedsApostrophe ? "'" : "") + Convert.ToString(box.Value, CultureInfo.InvariantCulture);
                return text[..Math.Min(text.Length, Limits.TextLength)];
        }
    }

    private static IXLStyle Dress(IXLStyle style, Look look)
    {
        style
            .Font.SetFontName("宋体")
            .Font.SetFontSize(
                look switch
                {
                    Look.Title => 16,
                    Look.Section => 11,
                    Look.Note => 9,
                    _ => 10,
                }
            );
        style.Font.Bold = look is Look.Title or Look.Section;
        style.Alignment.SetVertical(XLAlignmentVerticalValues.Center).Alignment.SetWrapText();
        style.Alignment.Horizontal = look is Look.Section or Look.Note
            ? XLAlignmentHorizontalValues.Left
            : XLAlignmentHorizontalValues.Center;
        if (look is Look.Text or Look.Date)
        {
            style.NumberFormat.Format = look == Look.Text ? "@" : "yyyy-mm-dd";
        }

        if (look == Look.Label)
        {
            style.Fill.BackgroundColor = XLColor.FromArgb(0xE8, 0xEE, 0xF4);
        }

        if (look is not (Look.Title or Look.Note or Look.Section))
        {
            var grey = XLColor.FromArgb(0x80, 0x88, 0x90);
            style
                .Border.SetLeftBorder(XLBorderStyleValues.Thin)
                .Border.SetRightBorder(XLBorderStyleValues.Thin)
                .Border.SetTopBorder(XLBorderStyleValues.Thin)
                .Border.SetBottomBorder(XLBorderStyleValues.Thin)
                .Border.SetLeftBorderColor(grey)
                .Border.SetRightBorderColor(grey)
                .Border.SetTopBorderColor(grey)
                .Border.SetBottomBorderColor(grey);
        }

        return style;
    }
}
