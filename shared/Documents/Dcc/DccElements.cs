using System.Xml.Linq;
using Calibration.Contracts.Reporting;
using Calibration.Documents.Pages;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Dcc;

/// <summary>The DCC's small parts.</summary>
internal static class DccElements
{
    public static readonly XNamespace DccNames = "https://ptb.de/dcc";

    public static XElement Node(string name, params object?[] content) => new(DccNames + name, content);

    /// <summary>An element that may be neither empty nor padded; null if there is nothing to say.</summary>
    public static XElement? Token(string name, string? value) =>
        string.IsNullOrWhiteSpace(value) ? null : Node(name, Typesetter.Escape(value.Trim()));

    public static XElement Both(string name, Text text) =>
        text.English == text.Chinese ? Node(name, Content(text.Chinese, null)) : Node(name, InBothLanguages(text));

    public static XElement[] InBothLanguages(Text text) => [Content(text.Chinese, "zh"), Content(text.English, "en")];

    /// <summary>Our own name for something, after PTB's if it has one.</summary>
    public static XAttribute? RefType(string id, string? basic = null)
    {
        var ours = "calib_" + id;
        return id.Length == 0 ? null : new("refType", basic is null ? ours : $"basic_{basic} {ours}");
    }

    /// <summary>PTB's name for a quantity. A limit has one only if it is a greatest or a least value.</summary>
    public static string? Basic(QuantityRole role, Figure? figure = null) =>
        role switch
        {
            QuantityRole.ReferenceValue => "referenceValue",
            QuantityRole.MeasuredValue => "measuredValue",
            QuantityRole.MeasurementError => "measurementError",
            QuantityRole.Temperature => "temperature",
            QuantityRole.HumidityRelative => "humidityRelative",
            QuantityRole.AcceptanceLimit when figure?.Sign == "≤" => "acceptanceLimitUpper",
            QuantityRole.AcceptanceLimit when figure?.Sign == "≥" => "acceptanceLimitLower",
            _ => null,
        };

    public static XElement Name(Text text) =>
        Both("name", new(text.English.Replace('\n', ' '), text.Chinese.Replace("\n", "", StringComparison.Ordinal)));

    /// <summary>A fact as a quantity, or as two if it is a range; nothing if it has no value.</summary>
    public static XElement[] Quantities(ReportFact fact, string element = "quantity")
    {
        if (fact.Value is not { } cell)
        {
            return [];
        }

        var basic = Basic(fact.Role, cell.Figure);
        return cell.Upper is null
            ? [Quantity("", fact.Label, cell.Figure)]
            : [Quantity("Min", End("lowest"), cell.Figure), Quantity("Max", End("highest"), cell.Upper)];

        Text End(string key) => ReportTexts.Get("aside", fact.Label, ReportTexts.Get(key));

        XElement Quantity(string end, Text name, Figure? figure) =>
            Node(
                element,
                RefType(fact.Id + end, basic is null ? null : basic + end),
                Name(name),
                DsiValues.Real(figure) ?? Both("noQuantity", cell.Text)
            );
    }

    public static string PassOrFail(bool conforms) => conforms ? "pass" : "fail";

    private static XElement Content(string text, string? language) =>
        Node("content", language is null ? null : new XAttribute("lang", language), Typesetter.Escape(text));
}
