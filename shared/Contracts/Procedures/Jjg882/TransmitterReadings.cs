using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg882;

/// <summary>The record of annex B. Whatever is null was not recorded.</summary>
internal sealed record TransmitterReadings(IReadOnlyList<SpanReadings> Spans, IReadOnlyList<decimal> InsulationMohm)
{
    /// <summary>For each pair of terminals that read beyond the megohmmeter's range, the value that it is known to exceed.</summary>
    public IReadOnlyList<decimal> InsulationAboveMohm { get; init; } = [];

    public bool OutputIsDigital { get; init; }

    public Inspection? Appearance { get; init; }

    public Inspection? Dielectric { get; init; }

    public LeakTest? Leak { get; init; }

    public StaticTest? StaticPressure { get; init; }

    /// <summary>Null only while a record is unfinished: its errors are then reported without their uncertainty.</summary>
    public StandardSet? Standards { get; init; }

    public HeadColumn? Head { get; init; }

    public decimal? WarmUpMinutes { get; init; }

    public string OnSiteEvaluation { get; init; } = "";
}

/// <summary>One setting of the span: the readings that are judged, and those before an adjustment.</summary>
internal sealed record SpanReadings(
    SpanSetting Span,
    IReadOnlyList<OutputReading> AsLeft,
    IReadOnlyList<OutputReading> AsFound
)
{
    public IEnumerable<OutputReading> All => AsLeft.Concat(AsFound);
}

/// <summary>The output at a nominal pressure, and what the standard showed.</summary>
internal sealed record OutputReading(
    int Cycle,
    Direction Stroke,
    decimal Pressure,
    decimal ActualPressure,
    decimal Output
);

/// <summary>7.3.5, with the maker's limit if there is one.</summary>
internal sealed record StaticTest(
    decimal PressureMpa,
    decimal OutputAtPressure,
    decimal OutputAtAtmosphere,
    decimal? LimitPercent
);
