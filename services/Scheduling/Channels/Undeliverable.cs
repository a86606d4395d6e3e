namespace Calibration.Scheduling.Channels;

/// <summary>A reminder was not taken.</summary>
/// <param name="ForGood">Trying again would not help.</param>
internal sealed record Undeliverable(string Cause, bool ForGood = false);
