using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Documents.Pages;
using PdfSharp.Drawing;

namespace Calibration.Documents.Papers;

/// <summary>A certificate that earns a sticker.</summary>
/// <param name="Certificate">The certificate.</param>
/// <param name="SlipNumber">That of its item; empty if it is printed apart from an order.</param>
public sealed record Sticker(Document Certificate, string SlipNumber)
{
    /// <summary>Only the valid certificate of a passed verification does.</summary>
    public static bool IsEarnedBy(Document document) =>
        document
            is { Kind: Document.Types.Kind.Certificate, Verdict: Verdict.Pass, Status: Document.Types.Status.Valid };
}

/// <summary>What is printed on item labels and stickers: in pure black, since a label printer has no grey.</summary>
public static class LabelFaces
{
    private const double LineHeight = 11;

    /// <summary>The labels that go on an order's instruments while the lab has them.</summary>
    public static byte[] ItemLabels(Stationery lab, LabelSheets sheets, Order order, IEnumerable<OrderItem> items) =>
        sheets.Print(Say("label.title", order.Number), lab.Issuer, items, (page, box, item) =>
        {
            var (device, details) = (item.Device, item.Details);
            var flags = Spaced(
                details.Urgent ? Say("paper.urgent") : "",
                details.Mandatory ? Say("paper.mandatory") : "",
                lab.Specimen ? ReportTexts.Get("mark.specimen").Chinese : ""
            );
            var flagsWidth = flags.Length * 9;
            Write(page, order.Details.Client.Name, new(box.X, box.Y, box.Width - flagsWidth, 13), 9, bold: true);
            Write(page, flags, new(box.Right - flagsWidth, box.Y, flagsWidth, 13), 8, TextLine.Right, bold: true);
            page.DrawLine(new XPen(XColors.Black, 0.6), box.X, box.Y + 14, box.Right, box.Y + 14);
            WriteLines(
                page,
                new(box.X, box.Y + 16, box.Width, LineHeight),
                Spaced(device.Name, device.Model),
                Spaced(Labelled("label.serial", device.Serial), Labelled("label.asset", item.AssetNumber)),
                Spaced(RecordedValues.Range(device.Range)?.Chinese, Labelled("label.shelf", details.Shelf)),
                Spaced(
                    Labelled("label.received", order.Details.ReceivedOn),
                    Labelled("label.promised", order.Details.PromisedOn)
                )
            );
            BarCodes.Draw(page, item.SlipNumber, new(box.X, box.Y + 63, box.Width, box.Height - 63));
        });

    /// <summary>合格证. Its QR code leads to the certificate's present status, and its bar code to the order's item.</summary>
    public static byte[] Stickers(Stationery lab, LabelSheets sheets, IEnumerable<Sticker> stickers) =>
        sheets.Print(Say("sticker.title"), lab.Issuer, stickers, (page, box, sticker) =>
        {
            const double Code = 18 * LabelSheets.Millimetre;
            var certificate = sticker.Certificate;
            var title = Say(certificate.Specimen ? "sticker.specimen" : "sticker.title");
            var titleWidth = title.Length * 13;
            Write(page, title, new(box.X, box.Y, titleWidth, 16), 12, bold: true);
            var institute = new XRect(box.X + titleWidth, box.Y, box.Width - titleWidth, 16);
            Write(page, lab.Issuer.InstituteName, institute, 8, TextLine.Right);
            page.DrawLine(new XPen(XColors.Black, 0.6), box.X, box.Y + 17, box.Right, box.Y + 17);
            WriteLines(
                page,
                new(box.X, box.Y + 18.5, box.Width - Code, LineHeight - 0.5),
                Labelled("label.serial", certificate.Serial),
                Labelled("sticker.number", certificate.Number),
                Labelled("sticker.date", certificate.Date),
                Labelled("sticker.valid", certificate.ValidUntil),
                Labelled("sticker.verifier", certificate.Verifier?.Signer?.Name)
            );
            Pictures.DrawCode(page, certificate.StatusUrl, new(box.Right - Code + 2, box.Y + 19, Code, Code));
            var foot = new XRect(box.X, box.Y + 72, box.Width, box.Height - 72);
            if (sticker.SlipNumber.Length > 0)
            {
                BarCodes.Draw(page, sticker.SlipNumber, foot);
            }
            else
            {
                Write(page, certificate.InstrumentName, foot, 8);
            }
        });

    private static string Say(string key, params object?[] arguments) => DocumentTexts.Get(key, arguments).Chinese;

    private static string Labelled(string key, string? value) => string.IsNullOrEmpty(value) ? "" : Say(key, value);

    private static string Spaced(params string?[] parts) =>
        string.Join("  ", parts.Where(part => !string.IsNullOrEmpty(part)));

    private static void WriteLines(XGraphics page, XRect first, params string[] lines)
    {
        foreach (var line in lines.Where(line => line.Length > 0))
        {
            Write(page, line, first, 7.5);
            first.Offset(0, first.Height);
        }
    }

    /// <summary>One line, made smaller to fit. What is still too long ends in an ellipsis.</summary>
    private static void Write(
        XGraphics page,
        string text,
        XRect box,
        double size,
        double align = TextLine.Left,
        bool bold = false
    )
    {
        const double SmallestSize = 5;
        var style = new TextStyle(size, XColors.Black, bold);
        var line = Whole(text.ReplaceLineEndings(" "), style);
        if (line.Width > box.Width)
        {
            style = style with { Size = Math.Max(SmallestSize, Math.Floor(2 * size * box.Width / line.Width) / 2) };
            line = Whole(text.ReplaceLineEndings(" "), style);
        }

        if (line.Width > box.Width)
        {
            var ellipsis = Whole("…", style);
            var used = ellipsis.Width;
            line = new(
                [.. line.Letters.TakeWhile(letter => (used += letter.Width) <= box.Width), .. ellipsis.Letters],
                style
            );
        }

        TextLine.Draw(page, [line], box.X, box.Center.Y - (line.Height / 2), box.Width, align);
    }

    private static TextLine Whole(string text, TextStyle style) => Typesetter.Wrap(text, style, double.MaxValue)[0];
}
