using System.Collections.Concurrent;

namespace Calibration.Faults.Work;

/// <summary>What the clients were told while they worked. The checks hold the system to it afterwards.</summary>
internal sealed class Notebook
{
    private int answers;
    private int retries;
    private int repeats;

    public ConcurrentQueue<Job> Jobs { get; } = new();

    /// <summary>Answers that no fault excuses: a refusal of sound work, an internal error, or a repeat that was answered differently.</summary>
    public ConcurrentQueue<string> Surprises { get; } = new();

    /// <summary>Writes that were answered.</summary>
    public int Answers => answers;

    /// <summary>Calls that failed, and were made again.</summary>
    public int Retries => retries;

    /// <summary>Writes that were sent again although they had been answered.</summary>
    public int Repeats => repeats;

    public void CountAnswer() => Interlocked.Increment(ref answers);

    public void CountRetry() => Interlocked.Increment(ref retries);

    public void CountRepeat() => Interlocked.Increment(ref repeats);
}

/// <summary>A reading that the system said it had stored.</summary>
/// <param name="Mark">Its source's raw reply, which no other reading has.</param>
internal sealed record Acknowledged(string Mark, Record Value, Receipt Receipt, bool Streamed);
