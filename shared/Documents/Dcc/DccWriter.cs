using System.Text;
using System.Xml;
using System.Xml.Linq;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Documents.Contents;
using static Calibration.Documents.Dcc.DccElements;

namespace Calibration.Documents.Dcc;

/// <summary>Writes PTB's Digital Calibration Certificate, schema 3.3.0, from the sections that the PDF prints.</summary>
internal static class DccWriter
{
    public static byte[] Write(Dossier dossier, CertificateBody body)
    {
        var root = Node(
            "digitalCalibrationCertificate",
            new XAttribute(XNamespace.Xmlns + "dcc", DccNames),
            new XAttribute(XNamespace.Xmlns + "si", SiNames),
            new XAttribute("schemaVersion", "3.3.0"),
            AdministrativeData.Of(dossier, body),
            Node(
                "measurementResults",
                Node(
                    "measurementResult",
                    Name(dossier.Say("part.results")),
                    Node(
                        "usedMethods",
                        Node("usedMethod", Name(dossier.Report.Basis), Token("norm", dossier.Record.Procedure))
                    ),
                    OpeningSections.Equipment(dossier).Any()
                        ? Node(
                            "measuringEquipments",
                            OpeningSections.Equipment(dossier).Select(device => Equipment(dossier, device))
                        )
                        : null,
                    Node(
                        "influenceConditions",
                        OpeningSections
                            .Conditions(dossier)
                            .Present.Select(fact =>
                                Node(
                                    "influenceCondition",
                                    RefType(fact.Id),
                                    Name(fact.Label),
                                    Node("data", Quantities(fact.Id, fact.Label, fact.Value!))
                                )
                            )
                    ),
                    Node(
                        "results",
                        body.Results.Select(section =>
                            Node(
                                "result",
                                RefType(section.Id),
                                Name(section.Title),
                                Node("data", section.Blocks.Select(block => Data(dossier, block)))
                            )
                        )
                    )
                )
            )
        );

        using var bytes = new MemoryStream();
        using (
            var writer = XmlWriter.Create(
                bytes,
                new()
                {
                    Indent = true,
                    Encoding = new UTF8Encoding(false),
                    NewLineChars = "\n",
                }
            )
        )
        {
            root.Save(writer);
        }

        return bytes.ToArray();
    }

    private static XElement Equipment(Dossier dossier, Device device) =>
        Node(
            "measuringEquipment",
            Name(string.IsNullOrWhiteSpace(device.Name) ? ReportTexts.Get("notGiven") : ReportTexts.Plain(device.Name)),
            OpeningSections.Accuracy(device) is { } accuracy ? Both("description", accuracy) : null,
            AdministrativeData.Identity(
                dossier,
                device,
                [
                    AdministrativeData.Identification(
                        "calib_certificate",
                        "other",
                        device.Certificate,
                        dossier.Say("label.certificate")
                    ),
                    AdministrativeData.Identification(
                        "calib_validUntil",
                        "other",
                        device.ValidUntil,
                        dossier.Say("label.certificateValidUntil")
                    ),
                ]
            ),
            AdministrativeData.Range(device, "measuringEquipmentQuantity").ToList() is { Count: > 0 } ends
                ? Node("measuringEquipmentQuantities", ends)
                : null
        );

    private static IEnumerable<XElement> Data(Dossier dossier, ReportBlock block) =>
        block switch
        {
            ReportParagraph paragraph => [Both("text", paragraph.Text)],
            FactList facts => facts.Present.SelectMany(fact => Quantities(fact.Id, fact.Label, fact.Value!)),
            ReportTable { Rows.Count: > 0 } table =>
            [
                Node(
                    "list",
                    RefType(table.Id),
                    table.Caption is null ? null : Name(table.Caption),
                    table.Rows.Select(row => Data(dossier, table, row))
                ),
            ],
            _ => [],
        };

    private static XElement Data(Dossier dossier, ReportTable table, ReportRow row)
    {
        var cells = table.Columns.Zip(row.Cells).Where(pair => pair.Second is not null).ToList();
        var judged = !dossier.IsCalibration && cells.Exists(pair => pair.First.Id == "outcome");
        return Node(
            "list",
            RefType(row.Id),
            cells.SelectMany(pair => Quantities(pair.First.Id, pair.First.Title, pair.Second!)),
            judged
                ? Node(
                    "measurementMetaData",
                    Node(
                        "metaData",
                        new XAttribute("refType", "basic_conformity"),
                        Node("conformity", row.Marked ? "fail" : "pass")
                    )
                )
                : null
        );
    }
}
