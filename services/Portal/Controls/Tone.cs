namespace Calibration.Portal.Controls;

/// <summary>What a badge or a notice means. Each has a sign of its own as well as a colour.</summary>
public enum Tone
{
    Neutral,
    Busy,
    Good,
    Warning,
    Bad,
}
