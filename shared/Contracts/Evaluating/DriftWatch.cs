namespace Calibration.Contracts.Evaluating;

/// <summary>What the limit of a watched result applies to.</summary>
internal enum DriftLimitOn
{
    /// <summary>The change since the last certificate, in percent of the value there.</summary>
    Change,

    /// <summary>The value itself, which is a magnitude, in its own unit.</summary>
    Value,
}

/// <summary>The result that is followed from one certificate of an instrument to the next.</summary>
/// <param name="Value">Its name in an evaluation's values.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="Limit">Its limit; null if none is known.</param>
/// <param name="LimitOn">What that limit applies to.</param>
internal sealed record DriftWatch(string Value, string Unit, decimal? Limit, DriftLimitOn LimitOn)
{
    /// <summary>The name of the same result before an adjustment, where the procedure has one.</summary>
    public string? AsFoundValue { get; init; }
}
