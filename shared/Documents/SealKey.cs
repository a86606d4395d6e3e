using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Calibration.Documents;

/// <summary>The RSA key, with its certificate, with which a lab seals its documents. Any number of threads may share one.</summary>
public sealed class SealKey : IDisposable
{
    private SealKey(X509Certificate2 certificate) => (Certificate, Sha256) = (certificate, Fingerprint(certificate));

    /// <summary>The SHA-256 of the certificate in lower-case hexadecimal, as <see cref="PdfSeal.Verify"/> reports it.</summary>
    public string Sha256 { get; }

    internal X509Certificate2 Certificate { get; }

    /// <summary>
    /// A new self-signed RSA-3072 key in the lab's name, valid from the day before <paramref name="now"/> for thirty
    /// years.
    /// </summary>
    public static SealKey Create(string labName, DateTimeOffset now)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(labName);

        // RFC 5280 allows a common name 64 characters.
        var name = new X500DistinguishedNameBuilder();
        name.AddCommonName(string.Concat(labName.Trim().EnumerateRunes().Take(64)));

        using var key = RSA.Create(3072);
        var request = new CertificateRequest(name.Build(), key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(false, false, 0, critical: true));
        request.CertificateExtensions.Add(
            new X509KeyUsageExtension(
                X509KeyUsageFlags.DigitalSignature | X509KeyUsageFlags.NonRepudiation,
                critical: true
            )
        );
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return new(request.CreateSelfSigned(now.AddDays(-1), now.AddYears(30)));
    }

    /// <summary>Reads a certificate and its unencrypted RSA private key from PEM, such as <see cref="Export"/> gives.</summary>
    /// <exception cref="DocumentException">The bytes are not such a pair.</exception>
    public static SealKey Import(ReadOnlySpan<byte> pem)
    {
        var text = Encoding.ASCII.GetString(pem);
        try
        {
            using var key = RSA.Create();
            key.ImportFromPem(text);
            using var certificate = X509Certificate2.CreateFromPem(text);
            return new(certificate.CopyWithPrivateKey(key));
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new DocumentException("sealKey", DocumentTexts.Get("error.key"));
        }
    }

    /// <summary>The certificate and the private key as PEM. It is not encrypted: keep it as a secret.</summary>
    public byte[] Export()
    {
        using var key = Certificate.GetRSAPrivateKey()!;
        return Encoding.ASCII.GetBytes($"{Certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n");
    }

    /// <inheritdoc/>
    public void Dispose() => Certificate.Dispose();

    internal static string Fingerprint(X509Certificate2 certificate) =>
        Convert.ToHexStringLower(SHA256.HashData(certificate.RawDataMemory.Span));
}
