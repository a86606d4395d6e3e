using Calibration.Metrology;
using Calibration.Metrology.Uncertainty;

namespace Calibration.Contracts.Definitions.Formulas;

/// <summary>All that formulas can know of a record. Pressures are in the instrument's unit.</summary>
internal sealed record FormulaInputs(PressureUnit Unit, decimal Lower, decimal Upper)
{
    public decimal? Class { get; init; }

    public decimal? Division { get; init; }

    public decimal? Resolution { get; init; }

    public string? Sequence { get; init; }

    public bool IsFirst { get; init; }

    public decimal? BarometerHpa { get; init; }

    /// <summary>The instrument's own MPE at a pressure, as its maker or its user states it.</summary>
    public Func<decimal, decimal?> StatedMpe { get; init; } = _ => null;

    /// <summary>Single values by id, each in the unit that the definition gives it.</summary>
    public IReadOnlyDictionary<string, decimal> Measurements { get; init; } = new Dictionary<string, decimal>();

    /// <summary>The last certificate's mean errors, by nominal pressure.</summary>
    public IReadOnlyDictionary<decimal, decimal> PreviousErrors { get; init; } = new Dictionary<decimal, decimal>();

    public IReadOnlyList<IndicatorReading> Readings { get; init; } = [];

    /// <summary>The standard's own term at a pressure; null where it has none.</summary>
    public Func<decimal, Uncertain?> StandardTerm { get; init; } = _ => null;
}

/// <summary>What the instrument showed, moved to the nominal pressure of its place.</summary>
internal sealed record IndicatorReading(FormulaPlace Place, decimal Indication, decimal? Untapped);
