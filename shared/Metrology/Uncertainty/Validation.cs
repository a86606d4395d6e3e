using Calibration.Metrology.Texts;

namespace Calibration.Metrology.Uncertainty;

/// <summary>Whether Monte Carlo validates a first-order result (JCGM 101, clause 8).</summary>
/// <param name="SignificantDigits">The digits of the standard uncertainty that matter.</param>
/// <param name="Tolerance">δ: half a unit of the last of them.</param>
/// <param name="LowDifference">d_low: the distance between the lower ends of the two intervals.</param>
/// <param name="HighDifference">d_high: the distance between their upper ends.</param>
/// <param name="EndpointScatter">The standard deviation of those ends from seed to seed.</param>
public sealed record Validation(
    int SignificantDigits,
    double Tolerance,
    double LowDifference,
    double HighDifference,
    double EndpointScatter
)
{
    private static readonly TextCatalog Texts = new(typeof(Validation).Assembly);

    /// <summary>True if neither difference exceeds the tolerance.</summary>
    public bool IsValidated => LargerDifference <= Tolerance;

    /// <summary>False if the trials were too few to tell: the larger difference is within twice the scatter of the tolerance.</summary>
    public bool IsConclusive => Math.Abs(LargerDifference - Tolerance) >= 2 * EndpointScatter;

    /// <summary>The conclusion, for a report.</summary>
    public Text Statement =>
        Texts.Get(
            (IsValidated ? "uncertainty.validated" : "uncertainty.not_validated") + (IsConclusive ? "" : ".narrowly"),
            SignificantDigits
        );

    private double LargerDifference => Math.Max(LowDifference, HighDifference);
}
