namespace Calibration.Portal.Requests;

/// <summary>An option of a select: what the request gets, and what the user reads.</summary>
public sealed record Choice(string Value, string Name);
