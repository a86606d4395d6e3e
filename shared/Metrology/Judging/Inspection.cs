namespace Calibration.Metrology.Judging;

/// <summary>An inspection's outcome; null if it was waived, and the note is then the reason.</summary>
internal sealed record Inspection(bool? Conforms, string Note);
