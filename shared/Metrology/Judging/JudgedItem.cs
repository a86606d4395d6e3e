namespace Calibration.Metrology.Judging;

/// <summary>A property of the instrument, against its requirement. An inspection has a note and no value.</summary>
internal sealed record JudgedItem(Requirement Requirement, bool Conforms, decimal? Value, string Note = "");
