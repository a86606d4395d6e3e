using System.Text;
using System.Xml;
using System.Xml.Linq;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Documents.Contents;
using Calibration.Metrology.Texts;
using static Calibration.Documents.Dcc.DccElements;

namespace Calibration.Documents.Dcc;

/// <summary>Writes PTB's Digital Calibration Certificate, schema 3.3.0, from the sections that the PDF prints.</summary>
internal static class DccWriter
{
    private static readonly XmlWriterSettings Settings = new()
    {
        Indent = true,
        Encoding = new UTF8Encoding(false),
        NewLineChars = "\n",
    };

    public static byte[] Write(Dossier dossier, CertificateBody body)
    {
        var root = Node(
            "digitalCalibrationCertificate",
            new XAttribute(XNamespace.Xmlns + "dcc", DccNames),
            new XAttribute(XNamespace.Xmlns + "si", DsiValues.Names),
            new XAttribute("schemaVersion", "3.3.0"),
            AdministrativeData.Of(dossier, body),
            Node("measurementResults", MeasurementResult(dossier, body))
        );
        using var bytes = new MemoryStream();
        using (var writer = XmlWriter.Create(bytes, Settings))
        {
            root.Save(writer);
        }

        return bytes.ToArray();
    }

    private static XElement MeasurementResult(Dossier dossier, CertificateBody body) =>
        Node(
            "measurementResult",
            Name(dossier.Say("part.results")),
            Node("usedMethods", Method(dossier)),
            DccDevices.Equipment(dossier),
            Node("influenceConditions", OpeningSections.Conditions(dossier).Present.Select(Condition)),
            Node("results", body.Results.Select(Result))
        );

    private static XElement Method(Dossier dossier)
    {
        var details = dossier.Report.BasisDetails;
        var facts = details.OfType<FactList>().SelectMany(list => list.Present).ToList();
        return Node(
            "usedMethod",
            Name(dossier.Report.Basis),
            details.OfType<ReportParagraph>().Take(1).Select(about => Both("description", about.Text)),
            Token("norm", dossier.Record.Procedure),
            facts.Count == 0
                ? null
                : Node("usedMethodQuantities", facts.Select(fact => Quantities(fact, "usedMethodQuantity")))
        );
    }

    private static XElement Condition(ReportFact fact) =>
        Node(
            "influenceCondition",
            RefType(fact.Id, Basic(fact.Role)),
            Name(fact.Label),
            Node("data", Quantities(fact))
        );

    private static XElement Result(ReportSection section)
    {
        return Node("result", RefType(section.Id), Name(section.Title), Node("data", section.Blocks.Select(Data)));

        XElement[] Data(ReportBlock block, int index) =>
            block switch
            {
                ReportParagraph paragraph => [Both("text", paragraph.Text)],
                FactList facts => [.. facts.All.SelectMany(fact => Quantities(fact))],
                ReportTable { IsEmpty: false } table => [DccTables.Of(table, $"{section.Id}_{index + 1}")],
                _ => [],
            };
    }
}
