namespace Calibration.Contracts.Evaluating;

/// <summary>A record is not usable. The message has a line for each fault, in English.</summary>
public sealed class RecordException : Exception
{
    /// <summary>Refuses a record for one fault or several.</summary>
    public RecordException(params IReadOnlyList<RecordFault> faults)
        : base(string.Join('\n', faults)) => Faults = [.. faults];

    /// <summary>Every fault that was found.</summary>
    public IReadOnlyList<RecordFault> Faults { get; }
}
