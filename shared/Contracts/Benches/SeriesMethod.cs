using Calibration.Contracts.V1;

namespace Calibration.Contracts.Benches;

/// <summary>
/// A controller makes each pressure, up and down, and the instrument is read there. This says where that stands in a
/// record.
/// </summary>
internal abstract class SeriesMethod : BenchMethod
{
    /// <summary>The path of a field without which the instrument cannot be read; null if none is absent.</summary>
    public abstract string? LackingField(Record record);

    /// <summary>What the bench must know of the instrument.</summary>
    public abstract SeriesInstrument Describe(Record record);

    /// <summary>Each span of a record with its standing rows, read or blank.</summary>
    public abstract IEnumerable<SeriesSpan> SpansOf(Record record, bool asFound);

    /// <summary>The part of a record that holds only these spans and their rows. Null if the body has no place for such rows.</summary>
    public abstract Record? Holding(Record record, IEnumerable<SeriesSpan> spans, bool asFound);

    /// <summary>Removes the rows, so that the planner fills in its own.</summary>
    public abstract void ClearRows(Record record);

    /// <summary>The one span of an instrument that cannot be set to another.</summary>
    protected static SeriesSpan WholeRange(Record record, IEnumerable<SeriesRow> rows) =>
        new(record.Instrument.Range.Lower, record.Instrument.Range.Upper, [.. rows]);
}

/// <summary>One setting of an instrument's span, in the unit of its range.</summary>
internal sealed record SeriesSpan(double Lower, double Upper, IReadOnlyList<SeriesRow> Rows);

/// <summary>One point of a series.</summary>
/// <param name="Cycle">The cycle, from 1.</param>
/// <param name="Stroke">The direction of approach.</param>
/// <param name="Pressure">The nominal pressure.</param>
/// <param name="IsRead">False for a row that is only planned.</param>
internal sealed record SeriesRow(int Cycle, Stroke Stroke, double Pressure, bool IsRead)
{
    /// <summary>In a new reading, what the standard showed.</summary>
    public double ActualPressure { get; init; }

    /// <summary>In a new reading, the signal or the indication.</summary>
    public double Value { get; init; }

    /// <summary>In a new reading of a dial, the indication before it was tapped.</summary>
    public double? Untapped { get; init; }
}
