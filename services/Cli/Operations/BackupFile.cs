using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Calibration.Cli.Launcher;

namespace Calibration.Cli.Operations;

/// <summary>A backup: a zip of a database dump, the keys, and a manifest with the SHA-256 of each.</summary>
internal static class BackupFile
{
    public const string Dump = "database.dump";
    public const string Keys = "keys";

    private const int Format = 1;
    private const string ManifestName = "manifest.json";

    /// <summary>Writes the file, wholly or not at all, readable by its owner alone.</summary>
    public static BackupManifest Write(string path, string dump, string keysFolder, DateTimeOffset now)
    {
        var sources = Directory.GetFiles(keysFolder, "*.key").ToDictionary(key => $"{Keys}/{Path.GetFileName(key)}");
        sources[Dump] = dump;
        var manifest = new BackupManifest(
            Format,
            now,
            sources.ToDictionary(source => source.Key, source => HashOf(source.Value))
        );

        var draft = Path.Combine(Path.GetDirectoryName(dump)!, "backup.zip");
        using (var file = DataFolder.CreatePrivateFile(draft))
        {
            using (var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true))
            {
                foreach (var (name, source) in sources)
                {
                    // pg_dump has compressed already.
                    zip.CreateEntryFromFile(source, name, CompressionLevel.NoCompression);
                }

                using var entry = zip.CreateEntry(ManifestName).Open();
                JsonSerializer.Serialize(entry, manifest, JsonSerializerOptions.Web);
            }

            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path);
        return manifest;
    }

    /// <summary>Unpacks the file into a folder, and checks every part of it.</summary>
    /// <exception cref="LaunchException">It is no backup, or it is damaged.</exception>
    public static BackupManifest Unpack(string path, string folder)
    {
        try
        {
            ZipFile.ExtractToDirectory(path, folder);
            var manifest = JsonSerializer.Deserialize<BackupManifest>(
                File.ReadAllBytes(Path.Combine(folder, ManifestName)),
                JsonSerializerOptions.Web
            );
            if (manifest?.Format > Format)
            {
                throw new LaunchException("backup-newer", path);
            }

            var found = Directory
                .GetFiles(folder, "*", SearchOption.AllDirectories)
                .Select(file =>
                    KeyValuePair.Create(Path.GetRelativePath(folder, file).Replace('\\', '/'), HashOf(file))
                )
                .Where(file => file.Key != ManifestName);
            if (
                manifest is not { Sha256: { } listed }
                || !listed.ContainsKey(Dump)
                || !listed.ToHashSet().SetEquals(found)
            )
            {
                throw new LaunchException("backup-damaged", path);
            }

            return manifest;
        }
        catch (Exception error) when (error is InvalidDataException or JsonException or FileNotFoundException)
        {
            throw new LaunchException("backup-damaged", path);
        }
    }

    private static string HashOf(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }
}

internal sealed record BackupManifest(int Format, DateTimeOffset Taken, Dictionary<string, string> Sha256);
