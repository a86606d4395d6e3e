using System.Globalization;
using System.Security.Cryptography;

namespace Calibration.Registry.Identity.Credentials;

/// <summary>PBKDF2 with HMAC-SHA-256 (RFC 8018), kept as <c>pbkdf2-sha256$iterations$salt$hash</c> in Base64.</summary>
internal sealed record PasswordHash(int Iterations, byte[] Salt, byte[] Hash)
{
    public const int StandardIterations = 600_000;

    private const string Scheme = "pbkdf2-sha256";
    private const int SaltBytes = 16;
    private const int HashBytes = 32;

    public static PasswordHash Of(string password, int iterations)
    {
        var salt = RandomNumberGenerator.GetBytes(SaltBytes);
        return new(iterations, salt, Derive(password, salt, iterations));
    }

    /// <summary>Matches nothing, and takes as long as any other to say so.</summary>
    public static PasswordHash Decoy(int iterations) => new(iterations, new byte[SaltBytes], new byte[HashBytes]);

    public static PasswordHash Parse(string stored)
    {
        if (stored.Split('$') is not [Scheme, var iterations, var salt, var hash])
        {
            throw new InvalidDataException("A stored password hash has a scheme that this version does not know.");
        }

        return new(
            int.Parse(iterations, CultureInfo.InvariantCulture),
            Convert.FromBase64String(salt),
            Convert.FromBase64String(hash)
        );
    }

    public bool Matches(string password) =>
        CryptographicOperations.FixedTimeEquals(Derive(password, Salt, Iterations), Hash);

    public string Format() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Scheme}${Iterations}${Convert.ToBase64String(Salt)}${Convert.ToBase64String(Hash)}"
        );

    private static byte[] Derive(string password, byte[] salt, int iterations) =>
        Rfc2898DeriveBytes.Pbkdf2(password, salt, iterations, HashAlgorithmName.SHA256, HashBytes);
}
