using Calibration.Contracts.V1;

namespace Calibration.Contracts.Benches;

/// <summary>What the bench must know of the instrument under test in a series.</summary>
internal sealed record SeriesInstrument
{
    /// <summary>True if its pressures are absolute.</summary>
    public bool IsAbsolute { get; init; }

    /// <summary>The head that the record corrects for, which the controller must not correct for too.</summary>
    public FluidHead? Head { get; init; }

    /// <summary>Its signal; null if it shows the pressure, which the operator reads.</summary>
    public SeriesSignal? Signal { get; init; }

    /// <summary>True if it has a scale, which is read to a fifth of a division.</summary>
    public bool HasScale { get; init; }

    /// <summary>The least step in which it is read, if that is the same everywhere.</summary>
    public double? ReadingStep { get; init; }

    /// <summary>True if it is read both before and after a tap on its case.</summary>
    public bool IsTapped { get; init; }

    /// <summary>How often it is taken to its upper limit and back before the first reading.</summary>
    public int Preloads { get; init; }

    /// <summary>How long it stays at the upper limit, in a preload and before each falling stroke.</summary>
    public TimeSpan Dwell { get; init; }

    /// <summary>True if the procedure limits how fast the room's temperature changes.</summary>
    public bool WatchesTemperatureChange { get; init; }
}

/// <summary>A signal as it is read: a current across a resistor is a voltage.</summary>
/// <param name="Unit">mA, V or digital.</param>
/// <param name="Lower">Its value at the lower end of a span.</param>
/// <param name="Upper">Its value at the upper end.</param>
/// <param name="IsSquareRoot">True if it follows the square root of the pressure.</param>
internal sealed record SeriesSignal(string Unit, double Lower, double Upper, bool IsSquareRoot)
{
    /// <summary>The signal of a faultless instrument at a part of its span, from 0 to 1.</summary>
    public double At(double part) => Lower + ((IsSquareRoot ? Math.Sqrt(Math.Max(0, part)) : part) * (Upper - Lower));
}
