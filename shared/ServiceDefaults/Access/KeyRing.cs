using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Calibration.ServiceDefaults.Access;

/// <summary>
/// The secrets that all services share: a folder of numbered files of random bytes, made on first start. The newest signs and
/// encrypts; every one verifies and decrypts, so a key is rotated by adding one. No key is used itself, only keys derived from it.
/// </summary>
public sealed class KeyRing(string folder)
{
    private const int NonceBytes = 12;
    private const int TagBytes = 16;
    private const int HeaderBytes = sizeof(int) + NonceBytes + TagBytes;
    private const long RereadMilliseconds = 5000;

    private volatile Snapshot? snapshot;

    /// <summary>The number of the newest key.</summary>
    public int Newest => Keys().Keys.Max();

    /// <summary>The numbers of all keys, oldest first.</summary>
    public IReadOnlyList<int> Numbers => [.. Keys().Keys.Order()];

    /// <summary>
    /// What the first administrator must know. Only someone who can read the keys, or the console of the first start,
    /// does.
    /// </summary>
    public string SetupCode => Convert.ToHexStringLower(Derive(Numbers[0], "setup")!, 0, 12);

    /// <summary>Adds a key, and gives its number. Running services take it up within five seconds.</summary>
    public int Rotate()
    {
        var number = Keys(reread: true).Keys.Max() + 1;
        Create(number);
        Keys(reread: true);
        return number;
    }

    /// <summary>32 bytes for one purpose, or null if there is no such key.</summary>
    public byte[]? Derive(int number, string purpose) =>
        (Keys().GetValueOrDefault(number) ?? Keys(reread: true).GetValueOrDefault(number)) is { } key
            ? HKDF.Expand(HashAlgorithmName.SHA256, key, 32, Encoding.UTF8.GetBytes(purpose))
            : null;

    /// <summary>Encrypts a secret for the database, with AES-GCM.</summary>
    public byte[] Protect(ReadOnlySpan<byte> secret, string purpose)
    {
        var number = Newest;
        var output = new byte[HeaderBytes + secret.Length];
        BinaryPrimitives.WriteInt32BigEndian(output, number);
        var nonce = output.AsSpan(sizeof(int), NonceBytes);
        RandomNumberGenerator.Fill(nonce);
        using var aes = new AesGcm(Derive(number, purpose)!, TagBytes);
        aes.Encrypt(nonce, secret, output.AsSpan(HeaderBytes), output.AsSpan(sizeof(int) + NonceBytes, TagBytes));
        return output;
    }

    /// <exception cref="CryptographicException">The key is not in the folder, or the bytes were changed.</exception>
    public byte[] Unprotect(ReadOnlySpan<byte> input, string purpose)
    {
        var number = BinaryPrimitives.ReadInt32BigEndian(input);
        if (Derive(number, purpose) is not { } key)
        {
            throw new CryptographicException($"Key {number} is not in {folder}.");
        }

        using var aes = new AesGcm(key, TagBytes);
        var secret = new byte[input.Length - HeaderBytes];
        aes.Decrypt(
            input.Slice(sizeof(int), NonceBytes),
            input[HeaderBytes..],
            input.Slice(sizeof(int) + NonceBytes, TagBytes),
            secret
        );
        return secret;
    }

    private Dictionary<int, byte[]> Keys(bool reread = false)
    {
        if (!reread && snapshot is { } known && Environment.TickCount64 - known.ReadAt < RereadMilliseconds)
        {
            return known.Keys;
        }

        if (!Directory.Exists(folder) || Directory.GetFiles(folder, "*.key").Length == 0)
        {
            Create(1);
        }

        var keys = new Dictionary<int, byte[]>();
        foreach (var path in Directory.GetFiles(folder, "*.key"))
        {
            if (int.TryParse(Path.GetFileNameWithoutExtension(path), CultureInfo.InvariantCulture, out var number))
            {
                keys[number] = Convert.FromBase64String(File.ReadAllText(path));
                if (keys[number].Length < 32)
                {
                    throw new InvalidDataException($"{path} must hold at least 32 random bytes, in Base64.");
                }
            }
        }

        snapshot = new(keys, Environment.TickCount64);
        return keys;
    }

    // Services that start together all try this. The file appears whole, and the first one stands.
    private void Create(int number)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        Directory.CreateDirectory(folder);
        var path = Path.Combine(folder, $"{number}.key");
        var draft = Path.Combine(folder, Path.GetRandomFileName() + ".new");
        using var turn = TakeTurn();
        if (File.Exists(path))
        {
            return;
        }

        using (var file = new FileStream(draft, options))
        {
            file.Write(Encoding.ASCII.GetBytes(Convert.ToBase64String(RandomNumberGenerator.GetBytes(32))));
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path);
    }

    private FileStream TakeTurn()
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return new(Path.Combine(folder, ".lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (attempt < 500)
            {
                Thread.Sleep(20);
            }
        }
    }

    private sealed record Snapshot(Dictionary<int, byte[]> Keys, long ReadAt);
}
