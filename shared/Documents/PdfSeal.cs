using System.Formats.Asn1;
using System.Globalization;
using System.Security.Cryptography;
using System.Security.Cryptography.Pkcs;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.RegularExpressions;
using PdfSharp.Drawing;
using PdfSharp.Pdf;
using PdfSharp.Pdf.Annotations;
using PdfSharp.Pdf.IO;
using PdfSharp.Pdf.Signatures;

namespace Calibration.Documents;

/// <summary>The electronic seal of a PDF: a detached PKCS#7 signature, with SHA-256, over the whole file.</summary>
public static partial class PdfSeal
{
    /// <summary>
    /// Checks a seal, offline. Intact means that the signature is right and covers every byte of the file but itself, so nothing was
    /// changed or appended. It does not say whose the key is: compare the certificate's SHA-256 (lower-case hexadecimal, empty
    /// unless intact) with the lab's. Bytes that are not a sealed PDF are not intact.
    /// </summary>
    public static (bool Intact, string CertificateSha256) Verify(byte[] pdf)
    {
        // A document's title may itself read like a byte range, so each candidate is tried.
        foreach (Match range in ByteRange().Matches(Encoding.Latin1.GetString(pdf)))
        {
            var (gapStart, gapEnd, rest) = (Number(range, 1), Number(range, 2), Number(range, 3));
            if (gapStart + 2 < gapEnd && gapEnd + rest == pdf.Length && pdf[gapStart] == '<' && pdf[gapEnd - 1] == '>')
            {
                return Signer(pdf, gapStart, gapEnd) is { } fingerprint ? (true, fingerprint) : (false, "");
            }
        }

        return (false, "");

        static int Number(Match match, int group) =>
            int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
    }

    /// <summary>The Digital Calibration Certificate that a PDF carries, or null if it has none or cannot be read.</summary>
    public static byte[]? Attachment(byte[] pdf)
    {
        try
        {
            using var document = PdfReader.Open(new MemoryStream(pdf), PdfDocumentOpenMode.Import);
            var files = document
                .Internals.Catalog.Elements.GetDictionary("/Names")
                ?.Elements.GetDictionary("/EmbeddedFiles")
                ?.Elements.GetArray("/Names");
            return files
                ?.Elements.GetDictionary(1)
                ?.Elements.GetDictionary("/EF")
                ?.Elements.GetDictionary("/F")
                ?.Stream?.UnfilteredValue;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The reader has no exception type of its own for a damaged file.
            return null;
        }
    }

    /// <summary>Has the document signed when it is saved. A click in the box, on the first page, shows the signature.</summary>
    internal static void Apply(PdfDocument document, SealKey key, string reason, XRect box) =>
        DigitalSignatureHandler.ForDocument(
            document,
            new CmsSigning(key.Certificate),
            new DigitalSignatureOptions
            {
                AppName = "Calibration",
                Reason = reason,
                Rectangle = box,
                AppearanceHandler = new NoAppearance(),
            }
        );

    private static string? Signer(byte[] pdf, int gapStart, int gapEnd)
    {
        try
        {
            var gap = Convert.FromHexString(Encoding.Latin1.GetString(pdf, gapStart + 1, gapEnd - gapStart - 2));
            AsnDecoder.ReadEncodedValue(gap, AsnEncodingRules.BER, out _, out _, out var length);
            var signed = new SignedCms(
                new ContentInfo([.. pdf.AsSpan(0, gapStart), .. pdf.AsSpan(gapEnd)]),
                detached: true
            );
            signed.Decode(gap.AsSpan(0, length));
            signed.CheckSignature(verifySignatureOnly: true);
            return
                !gap.AsSpan(length).ContainsAnyExcept((byte)0)
                && signed.SignerInfos is [{ Certificate: { } certificate }]
                ? SealKey.Fingerprint(certificate)
                : null;
        }
        catch (Exception error) when (error is CryptographicException or FormatException or AsnContentException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"/ByteRange\s*\[\s*0\s+([0-9]{1,9})\s+([0-9]{1,9})\s+([0-9]{1,9})\s*\]")]
    private static partial Regex ByteRange();

    private sealed class CmsSigning(X509Certificate2 key) : IDigitalSigner
    {
        public string CertificateName => key.GetNameInfo(X509NameType.SimpleName, forIssuer: false);

        // The certificate, its issuer's name once more, a signature of up to 8192 bits and the attributes.
        public Task<int> GetSignatureSizeAsync() =>
            Task.FromResult(key.RawDataMemory.Length + key.IssuerName.RawData.Length + 1536);

        public Task<byte[]> GetSignatureAsync(Stream stream)
        {
            var bytes = new byte[stream.Length];
            stream.Position = 0;
            stream.ReadExactly(bytes);
            var signed = new SignedCms(new ContentInfo(bytes), detached: true);
            var signer = new CmsSigner(key)
            {
                DigestAlgorithm = new Oid("2.16.840.1.101.3.4.2.1"),
                IncludeOption = X509IncludeOption.EndCertOnly,
            };
            signer.SignedAttributes.Add(new Pkcs9SigningTime());
            signed.ComputeSignature(signer);
            return Task.FromResult(signed.Encode());
        }
    }

    // The seal's picture is part of the page, so that it prints from any reader.
    private sealed class NoAppearance : IAnnotationAppearanceHandler
    {
        public void DrawAppearance(XGraphics gfx, XRect rect) => gfx.DrawRectangle(XBrushes.Transparent, 0, 0, 0, 0);
    }
}
