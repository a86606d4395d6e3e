using Calibration.Contracts.V1;
using Calibration.Documents.Contents;
using Calibration.Documents.Dcc;
using Calibration.Documents.Pages;

namespace Calibration.Documents;

/// <summary>The files of one issue.</summary>
/// <param name="Pdf">The sealed certificate, notice or report, with the DCC attached.</param>
/// <param name="OriginalRecord">The sealed original record (原始记录).</param>
/// <param name="Dcc">The Digital Calibration Certificate.</param>
public sealed record IssuedFiles(byte[] Pdf, byte[] OriginalRecord, byte[] Dcc);

/// <summary>Writes documents. Every method may be called from any thread, and refuses with a <see cref="DocumentException"/>.</summary>
public static class DocumentWriter
{
    /// <summary>
    /// The document that the result earns, its original record and its DCC. Each call gives other bytes: keep what was
    /// issued.
    /// </summary>
    public static IssuedFiles Write(DocumentContent content, SealKey key)
    {
        Printability.RequireIssuable(content);
        var dossier = Open(content, draft: false);
        var (body, record) = (CertificateBody.Of(dossier), OriginalRecord.Of(dossier));
        var dcc = DccWriter.Write(dossier, body);
        return new(PdfFile.Certificate(dossier, body, key, dcc), PdfFile.Record(dossier, record, key), dcc);
    }

    /// <summary>The document as it would be issued, marked as a draft, and without number, seal, QR code and DCC.</summary>
    public static byte[] Draft(DocumentContent content)
    {
        var dossier = Open(content, draft: true);
        return PdfFile.Certificate(dossier, CertificateBody.Of(dossier), null, null);
    }

    /// <summary>Refuses a text with a character that no font has. The refusal names <paramref name="field"/>.</summary>
    public static void CheckText(string text, string field) => Typesetter.Check(text, field);

    /// <summary>
    /// An uploaded logo, seal, mark or handwriting in the one form that is stored and printed: an opaque PNG of under 1 MB.
    /// Refuses what is not a whole PNG or JPEG of up to 1 MB and 2000 pixels a side, and names <paramref name="field"/>.
    /// </summary>
    public static byte[] ConvertPicture(byte[] upload, string field) => PlainPicture.From(upload, field);

    /// <summary>Refuses a record that holds a character that no font has, so that it can be mended before anyone signs.</summary>
    public static void CheckRecord(Record record) => Printability.Check(record, "record");

    private static Dossier Open(DocumentContent content, bool draft)
    {
        var dossier = new Dossier(content, draft);
        Printability.Check(content);
        return dossier;
    }
}
