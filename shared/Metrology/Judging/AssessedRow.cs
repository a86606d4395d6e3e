using Calibration.Metrology.Uncertainty;

namespace Calibration.Metrology.Judging;

/// <summary>The results at one point, or for one weight.</summary>
internal sealed record AssessedRow(string Label, NamedValues Values, bool BeyondLimit = false, GumResult? Budget = null)
{
    /// <summary>True for a weight that was compared as a conventional mass.</summary>
    public bool IsConventionalMass { get; init; }

    /// <summary>True for a balance that lies far from the fit of the others.</summary>
    public bool IsOutlier { get; init; }

    /// <summary>Whether the point conforms under a decision rule; null if none is named.</summary>
    public bool? Conforms { get; init; }

    public static AssessedRow Of(Direction? stroke, NamedValues values, bool beyondLimit = false) =>
        new(stroke?.ToString().ToUpperInvariant() ?? "", values, beyondLimit);
}
