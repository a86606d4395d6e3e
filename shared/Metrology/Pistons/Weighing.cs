namespace Calibration.Metrology.Pistons;

/// <summary>One of an instrument's own weights. It has one of the two marks, and at least one of the two masses.</summary>
internal sealed record Weighing(string Id, bool IsPiston, decimal DensityKgM3)
{
    public decimal? NominalMassKg { get; init; }

    public bool NominalIsTrueMass { get; init; }

    /// <summary>Negative for a vacuum weight.</summary>
    public decimal? NominalPressurePa { get; init; }

    public int? Sequence { get; init; }

    public decimal? TrueMassKg { get; init; }

    public decimal? ConventionalMassKg { get; init; }
}
