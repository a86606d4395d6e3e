using System.Text;

namespace Calibration.Bench.Links;

/// <summary>What lies at the front of the bytes received.</summary>
/// <param name="Length">How many bytes are used up; 0 if more must come first.</param>
/// <param name="Frame">The frame that they hold, if any.</param>
/// <param name="Damaged">True if they were noise, or a frame with a wrong checksum.</param>
public readonly record struct Cut(int Length, byte[]? Frame = null, bool Damaged = false);

/// <summary>Finds the first frame in the bytes received.</summary>
public delegate Cut Framing(ReadOnlySpan<byte> received);

/// <summary>Frames that are lines of text.</summary>
public static class Lines
{
    /// <summary>The longest line that any of the instruments could mean.</summary>
    public const int Longest = 1024;

    /// <summary>
    /// A line ends at CR, LF or NUL, and empty ones are skipped. Spaces are kept: Mensor and Sartorius put meaning in
    /// them.
    /// </summary>
    public static Cut Next(ReadOnlySpan<byte> received) =>
        received.IndexOfAny("\r\n\0"u8) switch
        {
            < 0 => received.Length > Longest ? new(received.Length, Damaged: true) : default,
            0 => new(1),
            > Longest and var end => new(end + 1, Damaged: true),
            var end => new(end + 1, received[..end].ToArray()),
        };

    /// <summary>
    /// A line as text. A byte that is not printable ASCII, or is a backslash, is written \xNN, so none is lost or acts
    /// on a terminal.
    /// </summary>
    public static string Text(byte[] line) =>
        string.Concat(
            line.Select(value => value is >= 0x20 and < 0x7F and not 0x5C ? ((char)value).ToString() : $"\\x{value:X2}")
        );

    /// <summary>The bytes of a text.</summary>
    public static byte[] Bytes(string text) => Encoding.Latin1.GetBytes(text);

    /// <summary>A binary frame as pairs of hexadecimal digits.</summary>
    public static string Hex(byte[] frame) => BitConverter.ToString(frame).Replace('-', ' ');
}
