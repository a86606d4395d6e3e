namespace Calibration.Registry.Identity.Credentials;

/// <summary>The wrong passwords in a row for one login, and the wait that they have earned.</summary>
internal sealed record Guesses(int Failures, DateTimeOffset LastFailure)
{
    /// <summary>After so long without a failure, the count begins again.</summary>
    public static readonly TimeSpan Memory = TimeSpan.FromDays(1);

    private const int Free = 5;
    private const double FirstWaitSeconds = 30;
    private const double LongestWaitSeconds = 900;

    /// <summary>When the next guess is heard. The wait doubles with each failure.</summary>
    public DateTimeOffset NextTry =>
        Failures < Free
            ? DateTimeOffset.MinValue
            : LastFailure.AddSeconds(Math.Min(FirstWaitSeconds * Math.Pow(2, Failures - Free), LongestWaitSeconds));

    public Guesses Failed(DateTimeOffset now) => new(now - LastFailure > Memory ? 1 : Failures + 1, now);
}
