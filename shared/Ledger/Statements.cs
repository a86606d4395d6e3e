using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Calibration.Ledger;

/// <summary>What a log's key signs, byte for byte, and the checking of its signatures: ECDSA P-256 with SHA-256, in DER.</summary>
public static class Statements
{
    private const string P256 = "1.2.840.10045.3.1.7";

    public static byte[] Checkpoint(string service, string lab, long size, string root, string time) =>
        Encoding.UTF8.GetBytes(
            string.Create(
                CultureInfo.InvariantCulture,
                $"calibration checkpoint 1\n{service}\n{lab}\n{size}\n{root}\n{time}\n"
            )
        );

    /// <summary>What a key signs of the one that follows it.</summary>
    public static byte[] Succession(string nextPublicKey) =>
        Encoding.UTF8.GetBytes($"calibration key 1\n{nextPublicKey}\n");

    public static string Fingerprint(string publicKey) => Sha256.Hex(FromHex(publicKey));

    /// <summary>No bytes, unless the text is lower-case hexadecimal.</summary>
    public static byte[] FromHex(string text) =>
        text.Length % 2 == 0 && text.All(char.IsAsciiHexDigitLower) ? Convert.FromHexString(text) : [];

    /// <param name="publicKey">A SubjectPublicKeyInfo, in hexadecimal.</param>
    public static bool IsSigned(ReadOnlySpan<byte> statement, string publicKey, ReadOnlySpan<byte> signature)
    {
        try
        {
            using var key = ECDsa.Create();
            var bytes = FromHex(publicKey);
            key.ImportSubjectPublicKeyInfo(bytes, out var read);
            return read == bytes.Length
                && key.ExportParameters(includePrivateParameters: false).Curve is { IsNamed: true, Oid.Value: P256 }
                && key.VerifyData(
                    statement,
                    signature,
                    HashAlgorithmName.SHA256,
                    DSASignatureFormat.Rfc3279DerSequence
                );
        }
        catch (Exception error) when (error is CryptographicException or PlatformNotSupportedException)
        {
            return false;
        }
    }
}
