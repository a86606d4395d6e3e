using Calibration.Contracts.Evaluating;

namespace Calibration.Records.Files;

/// <summary>Tells a file's format by its first bytes, so that one which is not read is refused under its right name.</summary>
internal static class FileFormats
{
    public static bool IsZip(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>The container of .xls, .et and .doc files, and of any workbook with a password.</summary>
    public static bool IsCompound(ReadOnlySpan<byte> bytes) => bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The key of a format that holds no sheets that we read; null for any other.</summary>
    public static string? Foreign(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            _ when bytes.StartsWith("%PDF-"u8) => "pdf",
            _ when bytes.StartsWith(@"{\rtf"u8) => "document",
            _ when bytes.StartsWith("MIME-Version:"u8) => "webArchive",
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] or [0xFF, 0xD8, 0xFF, ..] => "picture",
            _ when bytes.StartsWith("GIF8"u8) || bytes.StartsWith("II*\0"u8) || bytes.StartsWith("MM\0*"u8) =>
                "picture",
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] or [0x1F, 0x8B, ..] => "archive",
            _ when bytes.StartsWith("Rar!\u001A"u8) => "archive",
            _ when bytes.StartsWith("SQLite format"u8) || bytes.StartsWith("\0\u0001\0\0Standard "u8) => "database",
            _ => null,
        };

    public static RecordException Refusal(string format) =>
        Faults.Refusal("", "file.format", Faults.Texts.Get("format." + format));
}
