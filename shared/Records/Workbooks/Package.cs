using System.IO.Compression;
using System.IO.Hashing;
using System.Xml;
using Calibration.Records.Files;

namespace Calibration.Records.Workbooks;

/// <summary>A workbook's zip. Its size is checked before anything is unzipped, and no part yields more than it declares.</summary>
internal sealed class Package
{
    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);

    public Package(ZipArchive zip)
    {
        if (zip.Entries.Count > Limits.ZipEntries)
        {
            throw Faults.Refusal("", "file.entries", Limits.ZipEntries);
        }

        if (
            zip.Entries.Sum(entry => (double)Math.Max((ulong)entry.Length, (ulong)entry.CompressedLength))
            > Limits.ExpandedBytes
        )
        {
            throw Faults.Refusal("", "file.expanded", Limits.ExpandedBytes >> 20);
        }

        foreach (var entry in zip.Entries)
        {
            parts[entry.FullName.Replace('\\', '/').TrimStart('/')] = entry;
        }
    }

    /// <summary>The nodes of a part, as they stream past. A part is read once.</summary>
    public IEnumerable<XmlReader> Nodes(string? path)
    {
        if (path is null)
        {
            yield break;
        }

        using var stream = new MemoryStream(
            Unzip(parts.Remove(path, out var entry) ? entry : throw new InvalidDataException())
        );
        using var xml = XmlReader.Create(
            stream,
            new()
            {
                DtdProcessing = DtdProcessing.Prohibit,
                IgnoreComments = true,
                CheckCharacters = false,
            }
        );
        while (xml.Read())
        {
            yield return xml.Depth <= Limits.Nesting ? xml : throw Faults.Refusal("", "file.nesting", Limits.Nesting);
        }
    }

    public IEnumerable<XmlReader> Elements(string? path) =>
        Nodes(path).Where(node => node.NodeType == XmlNodeType.Element);

    /// <summary>The parts that a part refers to, each with the last word of its type.</summary>
    public List<(string Id, string Type, string Path)> Relations(string path)
    {
        var folder = path[..(path.LastIndexOf('/') + 1)];
        return
        [
            .. Elements($"{folder}_rels/{path[folder.Length..]}.rels")
                .Where(element => element.LocalName == "Relationship")
                .Take(Limits.ZipEntries)
                .Select(element =>
                    (
                        element["Id"] ?? "",
                        (element["Type"] ?? "").Split('/')[^1],
                        element["Target"] is ['/', .. var rooted] ? rooted : folder + element["Target"]
                    )
                ),
        ];
    }

    // The framework does not check a part's CRC, and one damaged bit can turn a reading into another good number.
    private static byte[] Unzip(ZipArchiveEntry entry)
    {
        var content = new byte[entry.Length];
        using var stream = entry.Open();
        stream.ReadExactly(content);
        return Crc32.HashToUInt32(content) == entry.Crc32 ? content : throw new InvalidDataException();
    }
}
