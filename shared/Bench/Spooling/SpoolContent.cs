using System.Collections.Immutable;
using System.Text.Json;
using Calibration.Contracts.V1;

namespace Calibration.Bench.Spooling;

/// <summary>A reading, and the server's answer once there is one.</summary>
public sealed record SpooledReading(RecordReadingsRequest Request, StreamedReceipt? Answer = null)
{
    /// <summary>Why the server refused it, if it did.</summary>
    public StreamedRefusal? Refusal => Answer?.Refusal;
}

/// <summary>The points and cycles that the operator chose instead of the planned ones. They hold when the run is resumed.</summary>
public sealed record SeriesChoice(IReadOnlyList<decimal>? Points = null, int? Cycles = null);

/// <summary>What a spool's journal amounts to.</summary>
public sealed record SpoolContent
{
    /// <summary>Every reading, oldest first.</summary>
    public ImmutableList<SpooledReading> Readings { get; private init; } = [];

    /// <summary>The operator's choice of points.</summary>
    public SeriesChoice Choice { get; private init; } = new();

    /// <summary>The standard's weights, as the register last gave them.</summary>
    public GaugeWithWeights StandardWeights { get; private init; } = new();

    /// <summary>How many lines fail their checksum. They stay in the file.</summary>
    public int DamagedLines { get; private init; }

    /// <summary>The readings that the server has yet to answer. Those of a record file are for no server.</summary>
    public IEnumerable<SpooledReading> Waiting =>
        Readings.Where(reading => reading is { Answer: null, Request.VerificationId.Length: > 0 });

    /// <summary>The readings that the server refused.</summary>
    public IEnumerable<SpooledReading> Refused => Readings.Where(reading => reading.Refusal is not null);

    private Record? Known { get; init; }

    /// <summary>The requests that <see cref="Known"/> holds already.</summary>
    private ImmutableHashSet<string> Included { get; init; } = [];

    /// <summary>Reads a journal, even one that a run is writing.</summary>
    public static SpoolContent Read(string path) =>
        SpoolFile
            .Read(path)
            .Aggregate(new SpoolContent(), (content, line) =>
                line is var (kind, json)
                    ? content.With(kind, json)
                    : content with
                    {
                        DamagedLines = content.DamagedLines + 1,
                    }
            );

    /// <summary>The record as last known, with the readings since that were not refused; null if none is known.</summary>
    public Record? Record()
    {
        var record = Known?.Clone();
        foreach (
            var reading in Readings.Where(reading =>
                record is not null && reading.Refusal is null && !Included.Contains(reading.Request.RequestId)
            )
        )
        {
            RecordMerge.Add(record!, reading.Request.Readings, reading.Request.Reason);
        }

        return record;
    }

    internal SpoolContent With(string kind, string json)
    {
        switch (kind)
        {
            case "record":
                return this with
                {
                    Known = Contracts.V1.Record.Parser.ParseJson(json),
                    Included =
                    [
                        .. Readings
                            .Where(reading => reading.Answer?.Receipt is not null)
                            .Select(reading => reading.Request.RequestId),
                    ],
                };
            case "weights":
                return this with { StandardWeights = GaugeWithWeights.Parser.ParseJson(json) };
            case "choice":
                return this with { Choice = JsonSerializer.Deserialize<SeriesChoice>(json)! };
            case "reading":
                var request = RecordReadingsRequest.Parser.ParseJson(json);
                return this with
                {
                    Readings = IndexOf(request.RequestId) is >= 0 and var known
                        ? Readings.SetItem(known, new(request))
                        : Readings.Add(new(request)),
                };
            case "answer"
                when StreamedReceipt.Parser.ParseJson(json) is { } answer
                    && IndexOf(answer.RequestId) is >= 0 and var index:
                return this with { Readings = Readings.SetItem(index, Readings[index] with { Answer = answer }) };
            default:
                return this;
        }
    }

    private int IndexOf(string requestId) => Readings.FindLastIndex(reading => reading.Request.RequestId == requestId);
}
