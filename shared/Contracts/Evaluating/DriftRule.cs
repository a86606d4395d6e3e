namespace Calibration.Contracts.Evaluating;

/// <summary>A result that should stay the same from one verification to the next.</summary>
/// <param name="Value">Its name in an evaluation's values, such as <c>a0Cm2</c>.</param>
/// <param name="LimitPercent">The most by which it may change between two verifications; null if the procedure sets no limit.</param>
public sealed record DriftRule(string Value, decimal? LimitPercent);
