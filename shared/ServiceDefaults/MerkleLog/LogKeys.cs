using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using Calibration.Contracts.V1;
using Calibration.Ledger;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.Api;

namespace Calibration.ServiceDefaults.MerkleLog;

/// <summary>
/// The keys of the logs. They are derived from the key ring and stored nowhere, so all services have the same one, the database
/// has none, and each key that is added to the ring is a new one, for which the one before it vouches.
/// </summary>
public sealed class LogKeys(KeyRing ring)
{
    private const string SealPurpose = "log rows";
    private const int SealLength = sizeof(int) + HMACSHA256.HashSizeInBytes;

    private readonly ConcurrentDictionary<int, Signer> signers = new();
    private readonly ConcurrentDictionary<int, byte[]?> sealing = new();

    /// <summary>The newest key.</summary>
    public Signer Present => signers.GetOrAdd(ring.Newest, Make);

    /// <summary>A code for a row, which nobody with the database alone can make.</summary>
    internal byte[] Seal(ReadOnlySpan<byte> row) => Seal(ring.Newest, row)!;

    /// <exception cref="Api.RefusalException">UNAVAILABLE, if the seal is by a key that has yet to reach this replica.</exception>
    internal bool IsSealed(ReadOnlySpan<byte> row, ReadOnlySpan<byte> seal)
    {
        if (seal.Length != SealLength)
        {
            return false;
        }

        var number = BinaryPrimitives.ReadInt32BigEndian(seal);
        var expected = Seal(number, row).OrRefuse(() => Refuse.Unavailable("log_key_missing", number));
        return CryptographicOperations.FixedTimeEquals(expected, seal);
    }

    private byte[]? Seal(int number, ReadOnlySpan<byte> row)
    {
        // A key that is not in the folder yet may be there next time.
        if ((sealing.GetValueOrDefault(number) ?? (sealing[number] = ring.Derive(number, SealPurpose))) is not { } key)
        {
            return null;
        }

        var seal = new byte[SealLength];
        BinaryPrimitives.WriteInt32BigEndian(seal, number);
        HMACSHA256.HashData(key, row, seal.AsSpan(sizeof(int)));
        return seal;
    }

    private Signer Make(int number)
    {
        var earlier = ring.Numbers.Where(other => other < number).Select(other => (int?)other).LastOrDefault();
        return new(ring.Derive(number, "log signing")!, earlier is { } last ? signers.GetOrAdd(last, Make) : null);
    }
}

/// <summary>One signing key.</summary>
public sealed class Signer
{
    private readonly ECParameters secret;

    internal Signer(byte[] seed, Signer? before)
    {
        // Without its top bit, any number is below the order of the curve.
        seed[0] &= 0x7F;
        using var key = ECDsa.Create(new ECParameters { Curve = ECCurve.NamedCurves.nistP256, D = seed });
        secret = key.ExportParameters(includePrivateParameters: true);
        Key = new() { PublicKey = Convert.ToHexStringLower(key.ExportSubjectPublicKeyInfo()) };
        if (before is not null)
        {
            Key.Earlier.Add(before.Key.Earlier);
            Key.Earlier.Add(
                new SigningKey.Types.Endorsement
                {
                    PublicKey = before.Key.PublicKey,
                    Signature = Convert.ToHexStringLower(before.Sign(Statements.Succession(Key.PublicKey))),
                }
            );
        }
    }

    public SigningKey Key { get; }

    public byte[] Sign(ReadOnlySpan<byte> statement)
    {
        using var key = ECDsa.Create(secret);
        return key.SignData(statement, HashAlgorithmName.SHA256, DSASignatureFormat.Rfc3279DerSequence);
    }
}
