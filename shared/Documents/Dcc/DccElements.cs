using System.Xml.Linq;
using Calibration.Contracts.Reporting;
using Calibration.Documents.Contents;
using Calibration.Metrology;
using Calibration.Metrology.Texts;
using MathNet.Numerics;

namespace Calibration.Documents.Dcc;

/// <summary>The DCC's small parts.</summary>
internal static class DccElements
{
    public static readonly XNamespace DccNames = "https://ptb.de/dcc";
    public static readonly XNamespace SiNames = "https://ptb.de/si";

    public static XElement Node(string name, params object?[] content) => new(DccNames + name, content);

    /// <summary>An element that may be neither empty nor padded; null if there is nothing to say.</summary>
    public static XElement? Token(string name, string? value) =>
        string.IsNullOrWhiteSpace(value) ? null : Node(name, value.Trim());

    public static XElement Both(string name, Text text) =>
        text.English == text.Chinese
            ? Node(name, Node("content", text.Chinese))
            : Node(
                name,
                Node("content", new XAttribute("lang", "zh"), text.Chinese),
                Node("content", new XAttribute("lang", "en"), text.English)
            );

    public static XAttribute? RefType(string id) => id.Length == 0 ? null : new("refType", "calib_" + id);

    public static XElement Name(Text text) =>
        Both("name", new(text.English.Replace('\n', ' '), text.Chinese.Replace("\n", "", StringComparison.Ordinal)));

    /// <summary>A cell as a quantity, or as two if it is a range.</summary>
    public static IEnumerable<XElement> Quantities(
        string id,
        Text name,
        ReportCell cell,
        string element = "quantity"
    ) =>
        cell.Upper is null
            ? [Node(element, RefType(id), Name(name), Real(cell.Figure) ?? Both("noQuantity", cell.Text))]
            :
            [
                .. Quantities(
                    id + "Min",
                    ReportTexts.Get("aside", name, ReportTexts.Get("lowest")),
                    cell with
                    {
                        Upper = null,
                    },
                    element
                ),
                .. Quantities(
                    id + "Max",
                    ReportTexts.Get("aside", name, ReportTexts.Get("highest")),
                    new(cell.Text, cell.Upper),
                    element
                ),
            ];

    private static XElement? Real(Figure? figure)
    {
        if (figure is null || DsiUnits.Find(figure.Unit) is not var (unit, factor))
        {
            return null;
        }

        return Si(
            "real",
            figure.Sign is "" or "+" ? null : Si("label", figure.Sign),
            Si("value", Figure.Digits(figure.Value * factor)),
            Si("unit", unit),
            figure.Expanded is not (var expanded, >= 1 and var k)
                ? null
                : Si(
                    "measurementUncertaintyUnivariate",
                    Si(
                        "expandedMU",
                        Si("valueExpandedMU", Figure.Digits(expanded * factor)),
                        Si("coverageFactor", Figure.Digits(k)),
                        Si("coverageProbability", Figure.Digits(NormalCoverage(k))),
                        Si("distribution", "normal")
                    )
                )
        );
    }

    private static decimal NormalCoverage(decimal k) =>
        Rounding.ToDecimals(Rounding.ToDecimal(SpecialFunctions.Erf((double)k / Math.Sqrt(2))), 4);

    private static XElement Si(string name, params object?[] content) => new(SiNames + name, content);
}
