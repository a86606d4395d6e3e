using Calibration.Documents;
using Calibration.ServiceDefaults.MerkleLog;

namespace Calibration.Acquisition.Audit.Replays;

/// <summary>A file that an event says was kept.</summary>
/// <param name="Place">That event, and the file's name in a bundle.</param>
/// <param name="Seal">For a PDF, the fingerprint of the certificate that sealed it.</param>
/// <param name="Attachment">The SHA-256 of the DCC that it carries.</param>
internal sealed record KeptFile(Place Place, string Sha256, string? Seal = null, string? Attachment = null)
{
    public string Name => Place.File;

    public static KeptFile Source(Place place, string name, string sha256) =>
        new(place with { File = $"sources/{place.Version}-{Safe(name)}" }, sha256);

    public static IEnumerable<KeptFile> Of(Document document, Place place)
    {
        var stem = "documents/" + Safe(document.Number);
        yield return new(
            place with
            {
                File = stem + ".pdf",
            },
            document.PdfSha256,
            document.SealSha256,
            document.DccSha256
        );
        yield return new(
            place with
            {
                File = stem + ".record.pdf",
            },
            document.OriginalRecordSha256,
            document.SealSha256
        );
        yield return new(place with { File = stem + ".dcc.xml" }, document.DccSha256);
    }

    /// <summary>A user's text as a file's name, which no system takes for a path.</summary>
    public static string Safe(string text) =>
        string.Concat(
                text.TakeLast(70).Select(letter => char.IsLetterOrDigit(letter) || letter is '.' or '_' ? letter : '-')
            )
            .TrimStart('.');

    public void Check(byte[]? content, AuditFindings findings)
    {
        findings.Report.FileCount++;
        if (content is null)
        {
            findings.Add("file_missing", Place);
        }
        else if (Ledger.Sha256.Hex(content) != Sha256)
        {
            findings.Add("file_changed", Place, Sha256);
        }
        else if (Seal is not null && PdfSeal.Verify(content) != (true, Seal))
        {
            findings.Add("seal_broken", Place, Seal);
        }
        else if (Attachment is not null && Ledger.Sha256.Hex(PdfSeal.Attachment(content)) != Attachment)
        {
            findings.Add("attachment_differs", Place);
        }
    }
}
