using System.Globalization;
using System.Xml.Linq;
using Calibration.Contracts.Reporting;
using Calibration.Documents.Contents;
using Calibration.Metrology.Texts;
using static Calibration.Documents.Dcc.DccElements;

namespace Calibration.Documents.Dcc;

/// <summary>What the cover says, as the DCC's first part.</summary>
internal static class AdministrativeData
{
    public static XElement Of(Dossier dossier, CertificateBody body)
    {
        var (content, issuer) = (dossier.Content, dossier.Content.Issuer);
        return Node(
            "administrativeData",
            Node(
                "dccSoftware",
                Node(
                    "software",
                    Name(ReportTexts.Plain("Calibration")),
                    Node("release", typeof(Dossier).Assembly.GetName().Version!.ToString(3)),
                    Node("type", "application")
                )
            ),
            Node(
                "refTypeDefinitions",
                Vocabulary("basic", DccNames.NamespaceName),
                Vocabulary("calib", "urn:calibration:dcc:calib")
            ),
            CoreData(dossier),
            Node("items", DccDevices.Instrument(dossier)),
            Node(
                "calibrationLaboratory",
                Token("calibrationLaboratoryCode", issuer.AuthorisationNumber),
                Node(
                    "contact",
                    Name(Pages.Cover.IssuerName(issuer)),
                    Token("phone", issuer.Phone),
                    Location(issuer.Address)
                )
            ),
            Node(
                "respPersons",
                Person(dossier, "approver", content.Approver!),
                Person(dossier, "checker", content.Checker!),
                Person(dossier, "verifier", content.Verifier!)
            ),
            Node(
                "customer",
                Name(ReportTexts.Plain(dossier.Record.Customer)),
                Location(dossier.Record.CustomerAddress)
            ),
            Node(
                "statements",
                Verdict(dossier),
                StatedConformity(dossier),
                Due(dossier),
                Traceability(dossier),
                body.Statements.Select(statement => Node("statement", Both("declaration", statement)))
            )
        );
    }

    private static XElement Vocabulary(string prefix, string link) =>
        Node(
            "refTypeDefinition",
            Name(ReportTexts.Get("refType." + prefix)),
            Node("namespace", prefix),
            Node("link", link)
        );

    private static XElement CoreData(Dossier dossier)
    {
        var (content, record) = (dossier.Content, dossier.Record);
        return Node(
            "coreData",
            Node("countryCodeISO3166_1", "CN"),
            Node("usedLangCodeISO639_1", "zh"),
            Node("usedLangCodeISO639_1", "en"),
            Node("mandatoryLangCodeISO639_1", "zh"),
            Token("uniqueIdentifier", content.Number),
            Node(
                "identifications",
                Ours("documentKind", dossier.Kind.ToString(), dossier.Say("title")),
                Ours("specimen", content.Specimen ? "true" : "", ReportTexts.Get("mark.specimen")),
                Ours("recordHash", content.RecordHash, dossier.Say("label.recordHash")),
                Ours("statusUrl", content.StatusUrl, ReportTexts.Get("cover.scan"))
            ),
            Token("receiptDate", record.ReceivedOn),
            Node("beginPerformanceDate", record.Date),
            Node("endPerformanceDate", record.Date),
            Node(
                "performanceLocation",
                string.IsNullOrWhiteSpace(record.Environment?.OnSiteEvaluation) ? "laboratory" : "customer"
            ),
            Node("issueDate", content.IssuedOn.ToString("O", CultureInfo.InvariantCulture)),
            Token("replacedUniqueIdentifier", content.Replaces) is { } replaced
                ? Node("reportAmendedSubstituted", Node("typeOfChange", "substituted"), replaced)
                : null
        );
    }

    private static XElement? Ours(string id, string value, Text name) =>
        DccDevices.Identification("calib_" + id, "calibrationLaboratory", value, name);

    // The schema wants a location of every contact.
    private static XElement Location(string address) =>
        Node(
            "location",
            Both(
                "further",
                string.IsNullOrWhiteSpace(address) ? ReportTexts.Get("notGiven") : ReportTexts.Plain(address)
            )
        );

    private static XElement Person(Dossier dossier, string role, Signatory signatory) =>
        Node(
            "respPerson",
            Node("person", Name(ReportTexts.Plain(signatory.Name))),
            Both("description", dossier.Say("label." + role)),
            Node("role", role),
            role == "approver" ? Node("mainSigner", true) : null
        );

    private static XElement? Verdict(Dossier dossier) =>
        dossier.Conclusion is not { } conclusion
            ? null
            : Node(
                "statement",
                new XAttribute("refType", "basic_conformity"),
                Token("norm", dossier.Record.Procedure),
                Both("declaration", conclusion),
                Node("conformity", PassOrFail(dossier.Kind != DocumentKind.Notice))
            );

    private static XElement? StatedConformity(Dossier dossier) =>
        ResultSections.StatedConformity(dossier) is { } stated
            ? Node(
                "statement",
                new XAttribute("refType", "basic_conformity"),
                Both("description", stated.Rule),
                Both("declaration", stated.Statement),
                Node("conformity", PassOrFail(stated.Conforms))
            )
            : null;

    private static XElement? Traceability(Dossier dossier) =>
        StandardsUsed.Traceability(dossier.Record) is { } trace
            ? Node(
                "statement",
                RefType("traceability"),
                Node("traceable", trace.IsTraceable),
                Both("declaration", trace.Statement)
            )
            : null;

    private static XElement? Due(Dossier dossier) =>
        dossier.DueDate.Length == 0
            ? null
            : Node(
                "statement",
                new XAttribute("refType", "basic_recalibration"),
                Both("declaration", dossier.Say("label.due")),
                Node("date", dossier.DueDate)
            );
}
