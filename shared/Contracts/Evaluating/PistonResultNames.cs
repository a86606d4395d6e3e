namespace Calibration.Contracts.Evaluating;

/// <summary>The names that a piston's constants have in an evaluation's values.</summary>
internal static class PistonResultNames
{
    public const string A0 = "a0Cm2";
    public const string ApMax = "apMaxCm2";
    public const string Lambda = "lambdaPerMpa";

    /// <summary>The area of a dual-piston gauge's differential piston.</summary>
    public const string Area = "areaCm2";
}
