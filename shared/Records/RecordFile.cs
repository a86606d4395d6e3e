using System.Collections.ObjectModel;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Forms;
using Calibration.Records.Grids;

namespace Calibration.Records;

/// <summary>Reads and writes a record as JSON, as a workbook or as CSV.</summary>
public static class RecordFile
{
    /// <summary>Reads the record in a file.</summary>
    /// <exception cref="RecordException">The file cannot be read, or has faults.</exception>
    public static Record Read(string path) => Open(path).Record;

    /// <summary>Reads the record in a file's content.</summary>
    /// <exception cref="RecordException">With all of the file's faults.</exception>
    public static Record Read(ReadOnlySpan<byte> bytes, string fileName) => Open(bytes, fileName).Record;

    /// <summary>Reads the record in a file, and keeps the cell of each field.</summary>
    /// <exception cref="RecordException">The file cannot be read, or has faults.</exception>
    public static OpenedRecord Open(string path, PinnedDefinition? definition = null) =>
        Open(ReadBytes(path), path, definition);

    /// <summary>
    /// Reads the record in a file's content, and keeps the cell of each field. Without a known extension, the content
    /// tells the format. A definition takes the place of any that the file carries.
    /// </summary>
    /// <exception cref="RecordException">With all of the file's faults.</exception>
    public static OpenedRecord Open(ReadOnlySpan<byte> bytes, string fileName, PinnedDefinition? definition = null)
    {
        var isJson =
            !SheetFile.IsWorkbook(bytes)
            && Path.GetExtension(fileName).ToUpperInvariant() switch
            {
                ".JSON" => true,
                ".XLSX" or ".CSV" => false,
                _ => bytes.Length <= Limits.FileBytes
                    && TextEncoding.ToUtf8(bytes).TrimStart(" \t\r\n"u8) is [(byte)'{', ..],
            };
        if (!isJson)
        {
            return FormFile.Read(bytes, fileName, definition);
        }

        var record = StrictJson.Parse<Record>(bytes);
        record.Definition = definition ?? record.Definition;
        return new(record, ReadOnlyDictionary<string, string>.Empty);
    }

    /// <summary>A text file's content, in any of the encodings that CSV may have.</summary>
    /// <exception cref="RecordException">The file is absent, unreadable, too large or no text.</exception>
    public static string ReadText(string path) => ReadText(ReadBytes(path));

    /// <summary>The same from a file's content.</summary>
    /// <exception cref="RecordException">It is no text.</exception>
    public static string ReadText(ReadOnlySpan<byte> bytes) => TextEncoding.Decode(bytes);

    /// <summary>A file's content, read no further than so many bytes.</summary>
    /// <exception cref="RecordException">The file is absent, unreadable or too large.</exception>
    public static byte[] ReadBytes(string path, int largest = Limits.FileBytes)
    {
        try
        {
            // Shared, since Excel keeps a file open while it shows it.
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0
            );
            using var content = new MemoryStream();
            Span<byte> block = stackalloc byte[16384];
            for (int count; (count = file.Read(block)) > 0; )
            {
                content.Write(block[..count]);
                if (content.Length > largest)
                {
                    throw Faults.Refusal("", "file.size", largest >> 20);
                }
            }

            return content.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var absence = Directory.Exists(path) ? "file.folder" : "file.missing";
            throw Faults.Refusal("", File.Exists(path) ? "file.unreadable" : absence, error.Message);
        }
    }

    /// <summary>A record as a file's content. The language is that of a sheet's labels.</summary>
    /// <exception cref="RecordException">A sheet cannot hold the record as it is: it names no procedure, say, or has a date that is none.</exception>
    public static byte[] Write(Record record, RecordFormat format, Language language = Language.Chinese) =>
        format == RecordFormat.Json
            ? [.. StrictJson.ToUtf8(record), (byte)'\n']
            : FormFile.Write(record, format, language);

    /// <summary>
    /// A form to fill in, with hints and spare rows. It is blank for a record that has only its procedure, and has the planned points for a
    /// <see cref="Plan.Skeleton"/>. A planned row that is left blank is not read as a reading.
    /// </summary>
    /// <exception cref="RecordException">The record names no procedure.</exception>
    public static byte[] Template(Record record, RecordFormat format, Language language = Language.Chinese) =>
        format == RecordFormat.Json ? Write(record, format) : FormFile.Template(record, format, language);

    /// <summary>
    /// Writes a file whole or not at all. One that is already there may hold readings, and is replaced only if that is
    /// asked for.
    /// </summary>
    /// <exception cref="RecordException">The file exists, or cannot be written.</exception>
    public static void Save(string path, byte[] content, bool replace)
    {
        var draft = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            File.WriteAllBytes(draft, content);
            File.Move(draft, path, replace);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            throw Faults.Refusal(
                "",
                !replace && File.Exists(path) ? "file.exists" : "file.unwritable",
                error.Message.Replace(Path.GetFileName(draft), Path.GetFileName(path), StringComparison.Ordinal)
            );
        }
    }

    /// <summary>The format that a file's extension names.</summary>
    /// <exception cref="RecordException">It names none.</exception>
    public static RecordFormat FormatOf(string fileName) =>
        Path.GetExtension(fileName).ToUpperInvariant() switch
        {
            ".JSON" => RecordFormat.Json,
            ".XLSX" => RecordFormat.Xlsx,
            ".CSV" => RecordFormat.Csv,
            _ => throw Faults.Refusal("", "file.extension"),
        };

    /// <summary>A format's media type, for a download.</summary>
    public static string MediaType(RecordFormat format) =>
        format switch
        {
            RecordFormat.Json => "application/json",
            RecordFormat.Xlsx => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            _ => "text/csv; charset=utf-8",
        };
}
