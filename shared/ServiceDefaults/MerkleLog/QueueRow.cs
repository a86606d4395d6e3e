using System.Globalization;
using System.Text;

namespace Calibration.ServiceDefaults.MerkleLog;

/// <summary>The events that one write added to one stream, on their way to the log.</summary>
/// <param name="Hashes">32 bytes for each.</param>
internal sealed record QueueRow(string Service, string Lab, string Stream, long FirstVersion, byte[] Hashes)
{
    /// <summary>What its seal covers. A row that the service did not write has none, and never reaches the log.</summary>
    public byte[] ToBytes() =>
        [
            .. Encoding.UTF8.GetBytes(
                string.Create(CultureInfo.InvariantCulture, $"queue\0{Service}\0{Lab}\0{Stream}\0{FirstVersion}\0")
            ),
            .. Hashes,
        ];
}
