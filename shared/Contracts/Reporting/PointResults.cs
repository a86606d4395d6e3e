namespace Calibration.Contracts.Reporting;

/// <summary>The results that all instruments share which are read at a series of pressures.</summary>
internal static class PointResults
{
    /// <summary>Limits and uncertainties at a point, in the unit of its error, and the errors that drift follows.</summary>
    public static ResultDefinition[] Common(string unit, string pressureUnit) =>
        [
            new("mpe", unit, PrintRules.PlusOrMinus),
            new("acceptanceLimit", unit, PrintRules.PlusOrMinus),
            new("standardCorrection", pressureUnit, PrintRules.Brief(3)),
            new("uc", unit, PrintRules.Significant(3)),
            new("expandedU", unit, PrintRules.Uncertainty),
            new("errorPercentOfSpan", "%", PrintRules.Brief(3)),
            new("asFoundPercentOfSpan", "%", PrintRules.Brief(3)),
            new("errorPercentOfMpe", "%", PrintRules.Brief(3)),
            new("asFoundPercentOfMpe", "%", PrintRules.Brief(3)),
            new("mpePercent", "%", PrintRules.PlusOrMinus, ResultRank.Unlisted),
        ];
}
