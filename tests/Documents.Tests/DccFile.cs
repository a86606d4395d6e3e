using System.Globalization;
using System.Xml.Linq;

namespace Calibration.Documents.Tests;

/// <summary>A DCC as another program reads it: by the words of its refTypes.</summary>
internal sealed class DccFile(byte[] bytes)
{
    public static readonly XNamespace DccNames = "https://ptb.de/dcc";
    public static readonly XNamespace Si = "https://ptb.de/si";

    public XElement Root { get; } = XDocument.Load(new MemoryStream(bytes)).Root!;

    public static DccFile Of(string name) => new(Samples.Files(name).Dcc);

    public static IEnumerable<XElement> Within(XElement parent, string element, string refType) =>
        parent
            .Descendants(DccNames + element)
            .Where(found => ((string?)found.Attribute("refType") ?? "").Split(' ').Contains(refType));

    /// <summary>A column's numbers in the unit of the record, which a hybrid has last.</summary>
    public static decimal[] Column(XElement list, string refType, string part = "valueXMLList")
    {
        var quantity = Within(list, "quantity", refType).Single();
        var numbers = quantity.Elements().Single(child => child.Name.Namespace == Si).Descendants(Si + part).Last();
        return [.. numbers.Value.Split(' ').Select(number => decimal.Parse(number, CultureInfo.InvariantCulture))];
    }

    public IEnumerable<XElement> All(string element, string refType) => Within(Root, element, refType);

    public XElement One(string element, string refType) => All(element, refType).Single();
}
