using System.Security.Cryptography;
using System.Text;

namespace Calibration.Bench.Spooling;

/// <summary>
/// A file that only grows. Each line holds a checksum, a kind and a JSON text, and is on the disk when
/// <see cref="Append"/> returns.
/// </summary>
internal sealed class SpoolFile : IDisposable
{
    private readonly FileStream claim;
    private readonly FileStream file;
    private long length;

    /// <summary>Opens a journal for this process alone. The system lifts the claim if the process is killed.</summary>
    public SpoolFile(string path)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        claim = new(path + ".lock", FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        try
        {
            file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
            length = Array.LastIndexOf(Bytes(path), (byte)'\n') + 1;
        }
        catch
        {
            claim.Dispose();
            throw;
        }

        FlushFolder(folder.FullName);
        FlushFolder(folder.Parent?.FullName ?? folder.FullName);
    }

    /// <summary>
    /// The lines, with null for a damaged one. What follows the last line end is a write that never finished, and so
    /// was never acted on.
    /// </summary>
    public static IEnumerable<(string Kind, string Json)?> Read(string path) =>
        Encoding
            .UTF8.GetString(Bytes(path))
            .Split('\n')[..^1]
            .Select(line =>
                line.TrimEnd('\r').Split(' ', 3) is [var sum, var kind, var json] && sum == Checksum(kind, json)
                    ? (kind, json)
                    : ((string, string)?)null
            );

    public void Append(string kind, string json)
    {
        var line = Encoding.UTF8.GetBytes($"{Checksum(kind, json)} {kind} {json}\n");
        if (file.Length != length)
        {
            file.SetLength(length);
        }

        file.Position = length;
        file.Write(line);
        file.Flush(flushToDisk: true);
        length += line.Length;
    }

    public void Dispose()
    {
        file.Dispose();
        claim.Dispose();
    }

    private static byte[] Bytes(string path)
    {
        using var reading = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var content = new MemoryStream();
        reading.CopyTo(content);
        return content.ToArray();
    }

    private static string Checksum(string kind, string json) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{kind} {json}")), 0, 8);

    /// <summary>On Unix a new file's name is not durable until its folder is flushed.</summary>
    private static void FlushFolder(string folder)
    {
        if (
            !OperatingSystem.IsWindows()
            && Libc.Open(Encoding.UTF8.GetBytes(folder + '\0'), 0) is >= 0 and var descriptor
        )
        {
            _ = Libc.Flush(descriptor);
            _ = Libc.Close(descriptor);
        }
    }
}
