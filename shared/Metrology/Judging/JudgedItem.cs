namespace Calibration.Metrology.Judging;

/// <summary>A property of the instrument, against its requirement. An inspection has a note and no value.</summary>
/// <param name="Requirement">What is asked of it.</param>
/// <param name="Conforms">Null if it has no limit, or was not tested.</param>
/// <param name="Value">What was measured.</param>
/// <param name="Note">What was seen, or why it was not tested.</param>
internal sealed record JudgedItem(Requirement Requirement, bool? Conforms, decimal? Value, string Note = "")
{
    /// <summary>True if the instrument is only known to exceed the value.</summary>
    public bool ValueIsLowerBound { get; init; }
}
