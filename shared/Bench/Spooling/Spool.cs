using System.Text.Json;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Google.Protobuf;

namespace Calibration.Bench.Spooling;

/// <summary>
/// The readings of one verification, on the bench's own disk. A reading gets its request id before it is written and is sent
/// only afterwards, so however often it is sent, the server stores it once. Nothing is ever taken out.
/// </summary>
public sealed class Spool : IDisposable
{
    private const string Extension = ".spool";
    private readonly Lock gate = new();
    private readonly SpoolFile journal;

    /// <summary>Opens or makes a spool.</summary>
    /// <exception cref="BenchException">Another process has it open, or it cannot be written.</exception>
    public Spool(string path)
    {
        Path = path;
        try
        {
            journal = new(path);
            Content = SpoolContent.Read(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BenchException(Fault.Setup, "spool.open", path, failure.Message);
        }
    }

    /// <summary>Its file.</summary>
    public string Path { get; }

    /// <summary>What it holds now.</summary>
    public SpoolContent Content { get; private set; }

    /// <summary>The file in a folder for a name, which may be any text.</summary>
    public static string PathOf(string folder, string name) =>
        System.IO.Path.Combine(folder, Uri.EscapeDataString(name) + Extension);

    /// <summary>The files of a folder's spools, other than empty ones.</summary>
    public static IEnumerable<string> In(string folder) =>
        Directory.Exists(folder)
            ? Directory
                .GetFiles(folder, "*" + Extension)
                .Where(path => new FileInfo(path).Length > 0)
                .Order(StringComparer.Ordinal)
            : [];

    /// <summary>Keeps the record as the server has it, so that a run can start without the server. No reading may be waiting.</summary>
    public void Know(Record record) => Write("record", record);

    /// <summary>Keeps the operator's choice of points.</summary>
    public void Choose(SeriesChoice choice) => Write("choice", JsonSerializer.Serialize(choice));

    /// <summary>Keeps a reading.</summary>
    public void Add(string verificationId, Record readings, IEnumerable<ReadingSource> sources, string reason = "") =>
        Write(
            "reading",
            new RecordReadingsRequest
            {
                RequestId = CalibrationClient.NewRequestId(),
                VerificationId = verificationId,
                Readings = readings,
                Reason = reason,
                Sources = { sources },
            }
        );

    /// <summary>Lets the refused readings wait again, with a reason if they are to replace what the server has.</summary>
    public void RetryRefused(string? reason)
    {
        foreach (var refused in Content.Refused)
        {
            Write("reading", new RecordReadingsRequest(refused.Request) { Reason = reason ?? refused.Request.Reason });
        }
    }

    /// <inheritdoc/>
    public void Dispose() => journal.Dispose();

    internal void Answer(StreamedReceipt answer) => Write("answer", answer);

    internal void Know(GaugeWithWeights standardWeights) => Write("weights", standardWeights);

    private void Write(string kind, IMessage message) => Write(kind, JsonFormatter.Default.Format(message));

    private void Write(string kind, string json)
    {
        lock (gate)
        {
            try
            {
                journal.Append(kind, json);
            }
            catch (IOException failure)
            {
                throw new BenchException(Fault.Disk, "spool.write", Path, failure.Message);
            }

            Content = Content.With(kind, json);
        }
    }
}
