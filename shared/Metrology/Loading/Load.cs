namespace Calibration.Metrology.Loading;

/// <summary>What to put on a piston, and what it makes.</summary>
/// <param name="Pieces">In loading order: the piston, the main weights, then the others from the heaviest.</param>
/// <param name="TrimMg">The conventional mass of the trim weights: a whole number of steps, never negative.</param>
/// <param name="PressurePa">The pressure that the pieces and the trim make.</param>
/// <param name="PressureWithoutTrimPa">The pressure that the pieces make alone.</param>
public sealed record Load(IReadOnlyList<Piece> Pieces, double TrimMg, double PressurePa, double PressureWithoutTrimPa);
