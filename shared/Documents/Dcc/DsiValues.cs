using System.Xml.Linq;
using Calibration.Contracts.Reporting;
using Calibration.Metrology;
using MathNet.Numerics;

namespace Calibration.Documents.Dcc;

/// <summary>Figures in the D-SI's elements. Null stands for figures whose unit it cannot give.</summary>
internal static class DsiValues
{
    public static readonly XNamespace Names = "https://ptb.de/si";

    public static XElement? Real(Figure? figure) =>
        figure is null
            ? null
            : Hybrid([.. DsiUnits.Of(figure.Unit).Select(unit => Real(figure, unit.Name, unit.Factor))]);

    /// <summary>A column, in which NaN keeps the place of an empty cell. Each figure may have a unit of its own.</summary>
    public static XElement? RealList(IReadOnlyList<Figure?> figures)
    {
        var usual = figures.First(figure => figure is not null)!.Unit;
        var units = figures.Select(figure => DsiUnits.Of(figure?.Unit ?? usual)).ToList();
        if (units.Exists(known => known.Length == 0))
        {
            return null;
        }

        var forms = Enumerable.Range(0, units.Max(known => known.Length));
        return Hybrid([
            .. forms.Select(form =>
                RealList(figures, [.. units.Select(known => known[Math.Min(form, known.Length - 1)])])
            ),
        ]);
    }

    private static XElement Real(Figure figure, string unit, decimal factor) =>
        Si(
            "real",
            figure.Sign is "" or "+" ? null : Si("label", figure.Sign),
            Si("value", Scaled(figure.Value, factor)),
            Si("unit", unit),
            figure.Expanded is (var expanded, >= 1 and var k) ? Uncertainty(Scaled(expanded, factor), k) : null
        );

    private static XElement Uncertainty(string expanded, decimal k) =>
        Si(
            "measurementUncertaintyUnivariate",
            Si(
                "expandedMU",
                Si("valueExpandedMU", expanded),
                Si("coverageFactor", Figure.Digits(k)),
                Si("coverageProbability", NormalCoverage(k)),
                Si("distribution", "normal")
            )
        );

    // The uncertainty has the form of PTB's good-practice examples, which is the one that pydcc's examples read.
    private static XElement RealList(IReadOnlyList<Figure?> figures, (string Name, decimal Factor)[] units)
    {
        var k = figures.Select(figure => figure?.Expanded?.CoverageFactor).Max();
        var names = units.Select(unit => unit.Name).ToList();
        return Si(
            "realListXMLList",
            Si("valueXMLList", Listed(figure => figure?.Value)),
            Si("unitXMLList", names.Distinct().Count() == 1 ? names[0] : string.Join(' ', names)),
            k is null
                ? null
                : Si(
                    "expandedUncXMLList",
                    Si("uncertaintyXMLList", Listed(figure => figure?.Expanded?.Uncertainty)),
                    Si("coverageFactorXMLList", Figure.Digits(k.Value)),
                    Si("coverageProbabilityXMLList", NormalCoverage(k.Value)),
                    Si("distributionXMLList", "normal")
                )
        );

        string Listed(Func<Figure?, decimal?> part) =>
            string.Join(
                ' ',
                figures.Zip(units, (figure, unit) => part(figure) is { } value ? Scaled(value, unit.Factor) : "NaN")
            );
    }

    private static XElement? Hybrid(XElement[] forms) =>
        forms.Length > 1 ? Si("hybrid", [.. forms]) : forms.FirstOrDefault();

    // Ten digits keep a conversion's rounding far below that of any figure.
    private static string Scaled(decimal value, decimal factor) =>
        Figure.Digits(factor <= 1 ? value * factor : Rounding.Trimmed(Rounding.ToSignificant(value * factor, 10)));

    private static string NormalCoverage(decimal k) =>
        Figure.Fixed(SpecialFunctions.Erf((double)k / Math.Sqrt(2)), 4).Number;

    private static XElement Si(string name, params object?[] content) => new(Names + name, content);
}
