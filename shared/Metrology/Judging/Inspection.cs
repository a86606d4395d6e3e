namespace Calibration.Metrology.Judging;

/// <summary>An inspection's outcome; null if it was waived.</summary>
internal sealed record Inspection(bool? Conforms, string Note);
