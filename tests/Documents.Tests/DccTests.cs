using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;

namespace Calibration.Documents.Tests;

/// <summary>PTB's schema is not ours to ship. Where CALIB_DCC_SCHEMA names its folder, every DCC here is also validated against it.</summary>
public sealed partial class DccTests
{
    private static readonly XNamespace Dcc = "https://ptb.de/dcc";
    private static readonly XNamespace Si = "https://ptb.de/si";
    private static readonly Lazy<XmlSchemaSet?> Schema = new(LoadSchema);

    [Theory]
    [MemberData(nameof(Samples.Usable), MemberType = typeof(Samples))]
    public void A_DCC_is_valid_and_gives_each_item_its_value_and_verdict(string name)
    {
        var (root, expected) = (Read(Samples.Files(name).Dcc), Samples.Expected(name));

        var verdict = (string?)expected["verdict"] is "PASS" or "FAIL"
            ? ((string)expected["verdict"]!).ToLowerInvariant()
            : null;
        Assert.Equal(
            verdict,
            (string?)root.Descendants(Dcc + "statements").Descendants(Dcc + "conformity").SingleOrDefault()
        );
        Assert.Equal((string?)expected["validUntil"], (string?)root.Descendants(Dcc + "date").SingleOrDefault());
        foreach (var (id, item) in expected["items"]?.AsObject() ?? [])
        {
            var row = Find(Find(root, "list", "items"), "list", id);
            Assert.Equal(
                verdict is null ? null : ((string)item!["outcome"]!).ToLowerInvariant(),
                (string?)row.Descendants(Dcc + "conformity").SingleOrDefault()
            );
            if (item!["value"] is { } value)
            {
                var (number, unit) = Real(Find(row, "quantity", "value"));
                Assert.True(
                    Printed.Rounds((decimal)value / (unit == @"\one" ? 100 : 1), number),
                    $"{id} is {number} {unit}."
                );
            }
        }
    }

    [Fact]
    public void An_area_carries_its_unit_and_its_expanded_uncertainty()
    {
        var area = Find(Read(Samples.Files("full-pressure-example").Dcc), "quantity", "a0Cm2");

        // 2.000467434 cm², with a relative U of 4.153e-5 at k = 3.
        Assert.Equal((2.000467m, @"\centi\metre\tothe{2}"), Real(area));
        Assert.Equal(
            ["0.000084", "3", "0.9973", "normal"],
            area.Descendants(Si + "expandedMU").Elements().Select(element => element.Value)
        );
    }

    [Fact]
    public void A_transmitters_points_are_in_the_units_of_its_range_and_its_output()
    {
        var point = Find(Read(Samples.Files("jjg882-annex-d").Dcc), "list", "points")
            .Elements(Dcc + "list")
            .ElementAt(1);

        Assert.Equal((0.2m, @"\mega\pascal"), Real(Find(point, "quantity", "pressure")));
        Assert.Equal((-0.00186m, @"\milli\ampere"), Real(Find(point, "quantity", "meanError")));
        Assert.Equal("0.00085", point.Descendants(Si + "valueExpandedMU").Single().Value);
    }

    [Fact]
    public void A_replacement_and_a_specimen_say_so_and_a_users_text_stays_text()
    {
        const string Customer = " <a> & ]]> \"示例\" ";
        var content = Samples.Content("jjg882-annex-d");
        content.Record.Customer = Customer;
        (content.Record.Instrument.Model, content.Record.Instrument.Serial, content.Record.Place) = (" X 1 ", "", "");

        var root = Read(
            Samples
                .Write(
                    content with
                    {
                        Replaces = "JD2026-00017",
                        Specimen = true,
                        Issuer = new() { InstituteName = "示例院" },
                    }
                )
                .Dcc
        );

        Assert.Equal(Customer, root.Descendants(Dcc + "customer").Single().Element(Dcc + "name")!.Value);
        Assert.Equal("JD2026-00017", root.Descendants(Dcc + "replacedUniqueIdentifier").Single().Value);
        Assert.Equal("true", Find(root, "identification", "specimen").Element(Dcc + "value")!.Value);
    }

    private static XElement Read(byte[] bytes)
    {
        var document = XDocument.Load(new MemoryStream(bytes));
        if (Schema.Value is { } schema)
        {
            document.Validate(schema, (_, problem) => Assert.Fail(problem.Message));
        }

        var root = document.Root!;
        Assert.Equal(
            (Dcc + "digitalCalibrationCertificate", "3.3.0"),
            (root.Name, (string?)root.Attribute("schemaVersion"))
        );
        Assert.Equal(
            ["administrativeData", "measurementResults"],
            root.Elements().Select(element => element.Name.LocalName)
        );
        Assert.Equal(Samples.Number, root.Descendants(Dcc + "uniqueIdentifier").Single().Value);
        Assert.Equal(3, root.Descendants(Dcc + "respPerson").Count());
        Assert.NotEmpty(root.Descendants(Dcc + "results").Descendants(Dcc + "result"));
        Assert.All(root.Descendants(Si + "unit"), unit => Assert.Matches(DsiUnit(), unit.Value));

        // A figure whose unit the writer does not know would come out as words.
        Assert.All(root.Descendants(Dcc + "noQuantity"), words =>
            Assert.DoesNotMatch(@"^[≤≥±+-]?[0-9.]+(×10\S+)?[\u00A0%′]", words.Value)
        );
        return root;
    }

    private static XElement Find(XElement parent, string name, string id) =>
        parent.Descendants(Dcc + name).Single(element => (string?)element.Attribute("refType") == "calib_" + id);

    private static (decimal Value, string Unit) Real(XElement quantity) =>
        (
            decimal.Parse(quantity.Descendants(Si + "value").Single().Value, CultureInfo.InvariantCulture),
            quantity.Descendants(Si + "unit").Single().Value
        );

    private static XmlSchemaSet? LoadSchema()
    {
        if (Environment.GetEnvironmentVariable("CALIB_DCC_SCHEMA") is not { Length: > 0 } folder)
        {
            return null;
        }

        // Every part is read from the folder, and no import is followed.
        var schemas = new XmlSchemaSet { XmlResolver = null };
        foreach (var path in Directory.GetFiles(folder, "*.xsd", SearchOption.AllDirectories))
        {
            using var reader = XmlReader.Create(
                path,
                new() { DtdProcessing = DtdProcessing.Parse, XmlResolver = null }
            );
            schemas.Add(null, reader);
        }

        schemas.Compile();
        Assert.True(
            schemas.GlobalElements.Contains(new("digitalCalibrationCertificate", Dcc.NamespaceName)),
            $"{folder} does not hold the DCC's schema."
        );
        return schemas;
    }

    [GeneratedRegex(
        @"^((\\(mega|kilo|hecto|centi|milli))?\\(one|pascal|metre|kilogram|gram|second|minute|hour|arcminute|degreecelsius|kelvin|ampere|volt|ohm)(\\tothe\{-?[0-9]\})?)+$"
    )]
    private static partial Regex DsiUnit();
}
