using System.IO.Compression;
using System.IO.Hashing;
using System.Xml;
using Calibration.Records.Files;
using Calibration.Records.Grids;

namespace Calibration.Records.Workbooks;

/// <summary>A workbook's zip. Its size is checked before anything is unzipped, and no part yields more than it declares.</summary>
internal sealed class Package
{
    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);

    private Package(ZipArchive zip, int expandedBytes)
    {
        if (zip.Entries.Count > Limits.ZipEntries)
        {
            throw Faults.Refusal("", "file.entries", Limits.ZipEntries);
        }

        if (
            zip.Entries.Sum(entry => (double)Math.Max((ulong)entry.Length, (ulong)entry.CompressedLength))
            > expandedBytes
        )
        {
            throw Faults.Refusal("", "file.expanded", expandedBytes >> 20);
        }

        foreach (var entry in zip.Entries)
        {
            parts[entry.FullName.Replace('\\', '/').TrimStart('/')] = entry;
        }
    }

    /// <summary>The sheets of an .xlsx or .ods file.</summary>
    public static List<GridSheet> Read(byte[] bytes, SheetBuilder builder)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(bytes), ZipArchiveMode.Read);
            var package = new Package(zip, builder.GridLimits.ExpandedBytes);
            if (package.ForeignFormat() is { } format)
            {
                throw FileFormats.Refusal(format);
            }

            return package.Has("content.xml")
                ? new OdsReader(package, builder).ReadSheets()
                : new WorkbookReader(package, builder).ReadSheets();
        }
        catch (Exception error)
            when (error
                    is InvalidDataException
                        or IOException
                        or XmlException
                        or FormatException
                        or OverflowException
                        or NotSupportedException
                        or ArgumentException
            )
        {
            throw Faults.Refusal("", "file.workbook");
        }
    }

    public bool Has(string path) => parts.ContainsKey(path);

    /// <summary>The nodes of a part, as they stream past. A part is read once.</summary>
    public IEnumerable<XmlReader> Nodes(string? path)
    {
        if (path is null)
        {
            yield break;
        }

        if (!parts.Remove(path, out var entry))
        {
            throw new InvalidDataException();
        }

        using var stream = new MemoryStream(Unzip(entry));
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
            if (xml.Depth > Limits.Nesting)
            {
                throw Faults.Refusal("", "file.nesting", Limits.Nesting);
            }

            yield return xml;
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
        if (Crc32.HashToUInt32(content) != entry.Crc32)
        {
            throw new InvalidDataException();
        }

        return content;
    }

    private string? ForeignFormat()
    {
        (string Part, string Format)[] marks =
        [
            ("word/document.xml", "document"),
            ("ppt/presentation.xml", "slides"),
            ("xl/workbook.bin", "xlsb"),
            ("Index/Document.iwa", "numbers"),
            ("OFD.xml", "ofd"),
        ];
        var isOffice = Has("content.xml") || Has("_rels/.rels") || Has("[Content_Types].xml");
        return Array.Find(marks, mark => Has(mark.Part)).Format ?? (isOffice ? null : "archive");
    }
}
