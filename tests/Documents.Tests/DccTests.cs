using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;
using static Calibration.Documents.Tests.DccFile;

namespace Calibration.Documents.Tests;

/// <summary>PTB's schema is not ours to ship. Unless CALIB_DCC_SCHEMA names its folder, the tests that need it are skipped.</summary>
public sealed partial class DccTests
{
    private static readonly Lazy<XmlSchemaSet?> Schema = new(LoadSchema);

    [Theory]
    [MemberData(nameof(Samples.Usable), MemberType = typeof(Samples))]
    public void A_case_s_DCC_is_valid_by_the_schema(string name) => Validate(Samples.Files(name).Dcc);

    [Theory]
    [MemberData(nameof(Samples.Procedures), MemberType = typeof(Samples))]
    public void A_DCC_with_every_field_filled_is_valid_by_the_schema(string procedure) =>
        Validate(FilledRecord.Of(procedure).Files.Dcc);

    [Theory]
    [MemberData(nameof(Samples.Usable), MemberType = typeof(Samples))]
    public void A_DCC_gives_each_item_its_value_and_verdict(string name)
    {
        var (root, expected) = (Read(Samples.Files(name).Dcc), Samples.Expected(name));

        var verdict = (string?)expected["verdict"] is "PASS" or "FAIL"
            ? ((string)expected["verdict"]!).ToLowerInvariant()
            : null;
        var stated = Samples.Content(name).Record.DecisionRule != default;
        Assert.Equal(stated, verdict is null && root.Descendants(DccNames + "conformity").Any());
        Assert.Equal(
            verdict,
            stated
                ? null
                : (string?)
                    root.Descendants(DccNames + "statements").Descendants(DccNames + "conformity").SingleOrDefault()
        );
        Assert.Equal((string?)expected["validUntil"], (string?)root.Descendants(DccNames + "date").SingleOrDefault());
        foreach (var (id, item) in expected["items"]?.AsObject() ?? [])
        {
            var row = Find(Find(root, "list", "items"), "list", id);
            Assert.Equal(
                verdict is null ? null : ((string)item!["outcome"]!).ToLowerInvariant(),
                (string?)row.Descendants(DccNames + "conformity").SingleOrDefault()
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
    public void A_transmitters_columns_have_PTB_s_names_their_units_limits_and_conformity()
    {
        var points = Of("jjg882-annex-d").One("list", "calib_points");
        var error = Within(points, "quantity", "basic_measurementError").Single();

        Assert.Equal("basic_measurementError calib_meanError", (string?)error.Attribute("refType"));
        Assert.Equal(0.2m, Column(points, "basic_referenceValue")[1]);
        Assert.Equal(5.60700m, Column(points, "basic_measuredValue")[1]);
        Assert.Equal(-0.00186m, Column(points, "basic_measurementError")[1]);
        Assert.Equal(0.00085m, Column(points, "basic_measurementError", "uncertaintyXMLList")[1]);
        Assert.Equal(Enumerable.Repeat(-0.016m, 11), Column(error, "basic_acceptanceLimitLower"));
        Assert.Equal(Enumerable.Repeat(0.016m, 11), Column(error, "basic_acceptanceLimitUpper"));
        Assert.Equal(
            Enumerable.Repeat("pass", 11),
            error.Descendants(DccNames + "conformityXMLList").Single().Value.Split(' ')
        );
        Assert.Equal(
            [@"\mega\pascal", @"\milli\ampere"],
            points.Descendants(Si + "unitXMLList").Select(unit => unit.Value).Distinct()
        );
    }

    [Fact]
    public void The_room_the_kind_of_pressure_the_output_and_the_traceability_can_be_found()
    {
        var dcc = Of("jjg882-annex-d");

        Assert.Single(dcc.All("influenceCondition", "basic_temperature"));
        Assert.Equal(@"\one", Real(dcc.One("quantity", "basic_humidityRelative")).Unit);
        Assert.Contains("表压", dcc.One("itemQuantity", "calib_type").Value);
        Assert.Equal((20m, @"\milli\ampere"), Real(dcc.One("itemQuantity", "calib_outputMax")));
        Assert.Equal("true", dcc.Root.Descendants(DccNames + "traceable").Single().Value);
        Assert.Equal(["basic", "calib"], dcc.Root.Descendants(DccNames + "namespace").Select(prefix => prefix.Value));
    }

    [Fact]
    public void Results_before_and_after_an_adjustment_say_which_they_are()
    {
        var content = Samples.Content("jjg882-annex-d", record =>
            record.Transmitter.Spans[0].AsFound.Add(record.Transmitter.Spans[0].Readings)
        );

        var lists = new DccFile(Samples.Write(content).Dcc).All("list", "calib_points");

        Assert.Equal(
            ["afterAdjustment", "beforeAdjustment"],
            lists.Select(list => list.Descendants(DccNames + "status").Single().Value)
        );
    }

    [Theory]
    [InlineData("bar", "100000", @"\bar")]
    [InlineData("mmHg", "133.3223874", @"\mmHg")]
    [InlineData("psi", "6894.757293", "|psi")]
    [InlineData("kgf/cm2", "98066.5", "|kgf/cm2")]
    public void A_unit_outside_the_SI_is_given_in_pascals_first(string unit, string pascals, string name)
    {
        var content = Samples.Content("jjg882-annex-d");
        content.Record.Instrument.Range.Unit = unit;

        var pressures = new DccFile(Samples.Write(content).Dcc).One("quantity", "basic_referenceValue");

        Assert.Equal([@"\pascal", name], pressures.Descendants(Si + "unitXMLList").Select(given => given.Value));
        Assert.Equal(
            [pascals, "1.0"],
            pressures.Descendants(Si + "valueXMLList").Select(values => values.Value.Split(' ')[5])
        );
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

        Assert.Equal(Customer, root.Descendants(DccNames + "customer").Single().Element(DccNames + "name")!.Value);
        Assert.Equal("JD2026-00017", root.Descendants(DccNames + "replacedUniqueIdentifier").Single().Value);
        Assert.Equal("true", Find(root, "identification", "specimen").Element(DccNames + "value")!.Value);
    }

    private static void Validate(byte[] dcc)
    {
        Assert.SkipWhen(Schema.Value is null, "CALIB_DCC_SCHEMA does not name the folder of PTB's schema.");
        XDocument.Load(new MemoryStream(dcc)).Validate(Schema.Value!, (_, problem) => Assert.Fail(problem.Message));
    }

    private static XElement Read(byte[] bytes)
    {
        var root = new DccFile(bytes).Root;
        Assert.Equal(
            (DccNames + "digitalCalibrationCertificate", "3.3.0"),
            (root.Name, (string?)root.Attribute("schemaVersion"))
        );
        Assert.Equal(
            ["administrativeData", "measurementResults"],
            root.Elements().Select(element => element.Name.LocalName)
        );
        Assert.Equal(Samples.Number, root.Descendants(DccNames + "uniqueIdentifier").Single().Value);
        Assert.Equal(3, root.Descendants(DccNames + "respPerson").Count());
        Assert.NotEmpty(root.Descendants(DccNames + "results").Descendants(DccNames + "result"));
        var units = root.Descendants(Si + "unit").Concat(root.Descendants(Si + "unitXMLList"));
        Assert.All(units.SelectMany(unit => unit.Value.Split(' ')), unit => Assert.Matches(DsiUnit(), unit));

        // A figure whose unit the writer does not know would come out as words.
        Assert.All(root.Descendants(DccNames + "noQuantity"), words =>
            Assert.DoesNotMatch(@"^[≤≥±+-]?[0-9.]+(×10\S+)?[\u00A0%′]", words.Value)
        );
        return root;
    }

    private static XElement Find(XElement parent, string name, string id) =>
        Within(parent, name, "calib_" + id).Single();

    private static (decimal Value, string Unit) Real(XElement quantity) =>
        (
            decimal.Parse(quantity.Descendants(Si + "value").Last().Value, CultureInfo.InvariantCulture),
            quantity.Descendants(Si + "unit").Last().Value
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
            schemas.GlobalElements.Contains(new("digitalCalibrationCertificate", DccNames.NamespaceName)),
            $"{folder} does not hold the DCC's schema."
        );
        return schemas;
    }

    [GeneratedRegex(
        @"^((\\(mega|kilo|hecto|centi|milli))?\\(one|pascal|metre|kilogram|gram|second|minute|hour|arcminute|degreecelsius|kelvin|ampere|volt|ohm|bar|mmHg)(\\tothe\{-?[0-9]\})?)+$|^\|(psi|mm?H2O|kgf/cm2)$"
    )]
    private static partial Regex DsiUnit();
}
