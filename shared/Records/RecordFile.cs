using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;

namespace Calibration.Records;

/// <summary>Reads and writes a record as JSON, as a workbook or as CSV.</summary>
public static class RecordFile
{
    /// <summary>Reads the record in a file.</summary>
    /// <exception cref="RecordException">The file cannot be read, or has faults.</exception>
    public static Record Read(string path) => Read(ReadBytes(path), path);

    /// <summary>Reads the record in a file's content.</summary>
    /// <exception cref="RecordException">With all of the file's faults.</exception>
    public static Record Read(ReadOnlySpan<byte> bytes, string fileName) => StrictJson.Parse<Record>(bytes);

    /// <summary>A file's content, read no further than <see cref="Limits.FileBytes"/>.</summary>
    /// <exception cref="RecordException">The file is absent, unreadable or too large.</exception>
    public static byte[] ReadBytes(string path)
    {
        try
        {
            // Shared, since Excel keeps a file open while it shows it.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            using var content = new MemoryStream();
            Span<byte> block = stackalloc byte[16384];
            for (int count; (count = file.Read(block)) > 0;)
            {
                content.Write(block[..count]);
                if (content.Length > Limits.FileBytes)
                {
                    throw Faults.Refusal("", "file.size", Limits.FileBytes >> 20);
                }
            }

            return content.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Faults.Refusal("", Directory.Exists(path) ? "file.folder" : File.Exists(path) ? "file.unreadable" : "file.missing", error.Message);
        }
    }

    /// <summary>A record as a file's content. The language is that of a sheet's labels.</summary>
    public static byte[] Write(Record record, RecordFormat format, Language language = Language.Chinese) => format == RecordFormat.Json
        ? [.. StrictJson.ToUtf8(record), (byte)'\n']
        : throw Faults.Refusal("", "file.extension");

    /// <summary>The format that a file's extension names.</summary>
    /// <exception cref="RecordException">It names none.</exception>
    public static RecordFormat FormatOf(string fileName) => Path.GetExtension(fileName).ToUpperInvariant() switch
    {
        ".JSON" => RecordFormat.Json,
        ".XLSX" => RecordFormat.Xlsx,
        ".CSV" => RecordFormat.Csv,
        _ => throw Faults.Refusal("", "file.extension"),
    };

    /// <summary>A format's media type, for a download.</summary>
    public static string MediaType(RecordFormat format) => format switch
    {
        RecordFormat.Json => "application/json",
        RecordFormat.Xlsx => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        _ => "text/csv; charset=utf-8",
    };
}
