namespace Calibration.Contracts.Reporting;

/// <summary>The rules that procedures choose from.</summary>
internal static class PrintRules
{
    /// <summary>With the decimals that it has, as a nominal pressure.</summary>
    public static PrintRule InFull { get; } = (value, _) => Figure.Fixed(value, Figure.Resolution([value]));

    /// <summary>An expanded uncertainty: two significant digits, rounded up.</summary>
    public static PrintRule Uncertainty { get; } = (value, _) => Figure.Uncertainty(value);

    /// <summary>A maximum permissible error.</summary>
    public static PrintRule PlusOrMinus { get; } = (value, _) => Figure.Brief(value, 4) with { Sign = "±" };

    public static PrintRule Decimals(int decimals) => (value, _) => Figure.Fixed(value, decimals);

    public static PrintRule Significant(int digits) => (value, _) => Figure.Significant(value, digits);

    public static PrintRule Scientific(int digits) => (value, _) => Figure.Scientific(value, digits);

    public static PrintRule Brief(int digits) => (value, _) => Figure.Brief(value, digits);

    /// <summary>To the place of the row's <c>expandedU</c>, which the figure then carries; by another rule if there is none.</summary>
    public static PrintRule WithUncertainty(PrintRule otherwise) =>
        (value, row) =>
            row.TryGetValue("expandedU", out var expanded) && expanded > 0
                ? Figure.WithUncertainty(value, expanded, row.GetValueOrDefault("coverageFactor", 2), "").Result
                : otherwise(value, row);

    /// <summary>To the decimals of the row's <c>expandedU</c>, and to more where that would hide its side of the row's <c>mpe</c>.</summary>
    public static PrintRule AgainstMpe(int decimalsWithoutUncertainty) =>
        (value, row) =>
        {
            var decimals = DecimalsOfUncertainty(row) ?? decimalsWithoutUncertainty;
            return row.TryGetValue("mpe", out var mpe)
                ? Figure.Judged(value, mpe, minimum: false, beyond: Math.Abs(value) > mpe, "", decimals).Value
                : Figure.Fixed(value, decimals);
        };

    public static int? DecimalsOfUncertainty(IReadOnlyDictionary<string, double> row) =>
        row.TryGetValue("expandedU", out var expanded) && expanded > 0
            ? Figure.Uncertainty(expanded).Value.Scale
            : null;
}
