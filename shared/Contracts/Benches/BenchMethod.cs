namespace Calibration.Contracts.Benches;

/// <summary>How the bench takes a procedure's readings. Besides these three there is any <see cref="SeriesMethod"/>.</summary>
internal class BenchMethod
{
    private protected BenchMethod() { }

    /// <summary>The readings are typed, or come from a file.</summary>
    public static BenchMethod None { get; } = new();

    /// <summary>The operator is guided through the balances of a piston against a standard piston.</summary>
    public static BenchMethod CrossFloat { get; } = new();

    /// <summary>The same for a gauge with two pistons: first against each other, then against the standard.</summary>
    public static BenchMethod DualCrossFloat { get; } = new();
}
