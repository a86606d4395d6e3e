using System.Security.Cryptography;

namespace Calibration.Ledger;

/// <summary>SHA-256 of short inputs. Setting OpenSSL up costs more than hashing an event, so each thread keeps its context.</summary>
public static class Sha256
{
    public const int Length = SHA256.HashSizeInBytes;

    [ThreadStatic]
    private static IncrementalHash? context;

    public static byte[] Of(ReadOnlySpan<byte> input)
    {
        var hash = context ??= IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(input);
        return hash.GetHashAndReset();
    }

    /// <summary>In lower-case hexadecimal.</summary>
    public static string Hex(ReadOnlySpan<byte> input) => Convert.ToHexStringLower(Of(input));
}
