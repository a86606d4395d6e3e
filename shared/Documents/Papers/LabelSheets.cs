using Calibration.Contracts.V1;
using Calibration.Documents.Pages;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Calibration.Documents.Papers;

/// <summary>Places labels on a roll or on A4 sheets. What is printed on a label has the same size on both.</summary>
/// <param name="Stock">What they are printed on.</param>
/// <param name="Skip">How many labels of the first A4 sheet have been used already.</param>
public sealed record LabelSheets(LabelStock Stock, int Skip = 0)
{
    /// <summary>The labels on an A4 sheet.</summary>
    public const int PerSheet = 21;

    /// <summary>In points.</summary>
    internal const double Millimetre = 72 / 25.4;

    private const int Across = 3;

    private static readonly XSize Roll = new(60 * Millimetre, 40 * Millimetre);
    private static readonly XSize A4 = new(PageFlow.PageWidth, PageFlow.PageHeight);
    private static readonly XSize Printed = new(55 * Millimetre, 34 * Millimetre);

    /// <summary>From the middle of one label on a sheet to that of the next. The labels are centred on the sheet.</summary>
    private static readonly XSize Pitch = new(66.04 * Millimetre, 38.1 * Millimetre);

    internal byte[] Print<T>(string title, Issuer issuer, IEnumerable<T> labels, Action<XGraphics, XRect, T> draw) =>
        PdfFile.Compose(title, issuer.InstituteName, document =>
        {
            // A reader that fits the page to the paper would move the labels off their places.
            document.Internals.Catalog.Elements["/ViewerPreferences"] = new PdfDictionary(document)
            {
                Elements = { ["/PrintScaling"] = new PdfName("/None") },
            };
            var (size, perPage, first) = Stock == LabelStock.A4 ? (A4, PerSheet, Skip) : (Roll, 1, 0);
            foreach (var onPage in labels.Index().GroupBy(label => (first + label.Index) / perPage))
            {
                var sheet = document.AddPage();
                (sheet.Width, sheet.Height) = (XUnit.FromPoint(size.Width), XUnit.FromPoint(size.Height));
                using var page = XGraphics.FromPdfPage(sheet);
                foreach (var (index, label) in onPage)
                {
                    var box = new XRect(
                        new((size.Width - Printed.Width) / 2, (size.Height - Printed.Height) / 2),
                        Printed
                    );
                    box.Offset(Stock == LabelStock.A4 ? FromMiddle((first + index) % PerSheet) : default);
                    draw(page, box, label);
                }
            }
        });

    private static XVector FromMiddle(int place)
    {
        var (row, column) = Math.DivRem(place, Across);
        return new((column - (Across / 2)) * Pitch.Width, (row - (PerSheet / Across / 2)) * Pitch.Height);
    }
}
