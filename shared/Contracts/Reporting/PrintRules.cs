using Calibration.Metrology;

namespace Calibration.Contracts.Reporting;

/// <summary>The rules that procedures choose from.</summary>
internal static class PrintRules
{
    /// <summary>A nominal value, with the decimals that it has. One that was converted between units gets seven digits.</summary>
    public static PrintRule Nominal { get; } = (value, _) => Figure.Brief(value, 7);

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

    /// <summary>To the place of the row's <c>expandedU</c>, for a value that is not the one that it belongs to.</summary>
    public static PrintRule ToPlaceOfUncertainty(PrintRule otherwise) =>
        (value, row) => PlaceOfUncertainty(row) is { } place ? Figure.Fixed(value, place) : otherwise(value, row);

    /// <summary>The same, and to more decimals where that would hide on which side of the row's <c>mpe</c> it lies.</summary>
    public static PrintRule AgainstMpe(int decimalsWithoutUncertainty) =>
        (value, row) =>
        {
            var decimals = PlaceOfUncertainty(row) ?? decimalsWithoutUncertainty;
            return row.TryGetValue("mpe", out var mpe)
                ? Figure.Judged(value, mpe, minimum: false, beyond: Math.Abs(value) > mpe, "", decimals).Value
                : Figure.Fixed(value, decimals);
        };

    // As a number of decimals, which is negative from a U of 100 up.
    private static int? PlaceOfUncertainty(IReadOnlyDictionary<string, double> row) =>
        row.TryGetValue("expandedU", out var expanded) && expanded > 0
            ? 1 - Rounding.Exponent(Figure.Uncertainty(expanded).Value)
            : null;
}
