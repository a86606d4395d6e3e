using Calibration.Records.Grids;
using ClosedXML.Excel;

namespace Calibration.Records.Workbooks;

/// <summary>Has a sheet print on A4, at 9 pt or more.</summary>
internal static class PrintSetup
{
    // Text is 10 pt.
    private const int LeastPercent = 91;

    public static void Apply(IXLWorksheet sheet, Page page)
    {
        var setup = sheet.PageSetup;
        setup.SetPaperSize(XLPaperSize.A4Paper).SetCenterHorizontally(!page.IsList);
        setup.PageOrientation = page.IsLandscape ? XLPageOrientation.Landscape : XLPageOrientation.Portrait;
        setup.Margins.SetLeft(0.4).SetRight(0.4).SetTop(0.45).SetBottom(0.6).SetFooter(0.3);
        setup.Footer.Center.AddText("&P / &N", XLHFOccurrence.AllPages);
        if (Math.Floor(page.Widths.Sum()) <= Page.WidthOfA4(page.IsLandscape))
        {
            setup.FitToPages(1, 0);
        }
        else
        {
            // Rather than shrink, a wide list goes on to further pages, each with the first column.
            setup.AdjustTo(LeastPercent);
            setup.SetColumnsToRepeatAtLeft(1, 1);
        }

        if (page.IsList)
        {
            setup.SetRowsToRepeatAtTop(1, 1);
            return;
        }

        BreakBeforeSections(sheet, page);
        for (var row = page.PrintedRows + 1; row <= page.Rows.Count; row++)
        {
            sheet.Row(row).Hide();
        }
    }

    private static void BreakBeforeSections(IXLWorksheet sheet, Page page)
    {
        // The points between the margins.
        var room = page.IsLandscape ? 515 : 760;
        var (used, start, startsAt) = (0.0, 0, 0.0);
        for (var row = 1; row <= page.PrintedRows; row++)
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
}
