namespace Calibration.Faults;

/// <summary>What a run does.</summary>
/// <param name="Faults">How many the schedule has. The outage comes after them.</param>
public sealed record RunOptions(int Seed, int Faults)
{
    /// <summary>False to turn a safeguard off: the clients then repeat readings under new request ids.</summary>
    public bool KeepsRequestIds { get; init; } = true;

    /// <summary>When the faults and the work are given up, and again when the checks are.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(480 + (10 * Faults));

    /// <summary>Hears of each step.</summary>
    public Action<string> Tell { get; init; } = _ => { };
}
