using System.Globalization;
using System.Xml.Linq;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Documents.Contents;
using Calibration.Metrology.Texts;
using static Calibration.Documents.Dcc.DccElements;

namespace Calibration.Documents.Dcc;

/// <summary>What the cover says, as the DCC's first part.</summary>
internal static class AdministrativeData
{
    public static XElement Of(Dossier dossier, CertificateBody body)
    {
        var (content, issuer, instrument) = (dossier.Content, dossier.Content.Issuer, dossier.Record.Instrument);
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
            CoreData(dossier),
            Node(
                "items",
                Node(
                    "item",
                    Name(dossier.InstrumentName),
                    Identity(dossier, instrument, []),
                    Node("itemQuantities", Range(instrument, "itemQuantity"))
                )
            ),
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
            Node("customer", Name(ReportTexts.Plain(dossier.Record.Customer)), Location("")),
            Node(
                "statements",
                Verdict(dossier),
                Due(dossier),
                body.Statements.Select(statement => Node("statement", Both("declaration", statement)))
            )
        );
    }

    /// <summary>A device's maker, model and serial number, and any further identifications.</summary>
    public static XElement?[] Identity(Dossier dossier, Device device, XElement?[] further) =>
        [
            string.IsNullOrWhiteSpace(device.Manufacturer)
                ? null
                : Node("manufacturer", Name(ReportTexts.Plain(device.Manufacturer))),
            Token("model", device.Model),
            Node(
                "identifications",
                Identification(
                    "basic_serialNumber",
                    "manufacturer",
                    string.IsNullOrWhiteSpace(device.Serial) ? "/" : device.Serial,
                    dossier.Say("label.serial")
                ),
                Identification(
                    "calib_accuracyClass",
                    "manufacturer",
                    device.HasAccuracyClass ? Figure.Exact(device.AccuracyClass).Number : "",
                    dossier.Say("label.class")
                ),
                further
            ),
        ];

    public static XElement? Identification(string refType, string issuer, string value, Text name) =>
        Token("value", value) is { } token
            ? Node("identification", new XAttribute("refType", refType), Node("issuer", issuer), token, Name(name))
            : null;

    public static IEnumerable<XElement> Range(Device device, string element) =>
        device.Range is not { HasLower: true, HasUpper: true } range
            ? []
            : Quantities(
                "range",
                ReportTexts.Get("label.range"),
                new(RecordedValues.Range(range)!, Figure.Exact(range.Lower, range.Unit))
                {
                    Upper = Figure.Exact(range.Upper, range.Unit),
                },
                element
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
                Identification(
                    "calib_documentKind",
                    "calibrationLaboratory",
                    dossier.Kind.ToString(),
                    dossier.Say("title")
                ),
                Identification(
                    "calib_specimen",
                    "calibrationLaboratory",
                    content.Specimen ? "true" : "",
                    ReportTexts.Get("mark.specimen")
                ),
                Identification(
                    "calib_recordHash",
                    "calibrationLaboratory",
                    content.RecordHash,
                    dossier.Say("label.recordHash")
                ),
                Identification(
                    "calib_statusUrl",
                    "calibrationLaboratory",
                    content.StatusUrl,
                    ReportTexts.Get("cover.scan")
                )
            ),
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

    // The schema wants a location of every contact, and a record holds no customer's address.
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
                Node("norm", dossier.Record.Procedure),
                Both("declaration", conclusion),
                Node("conformity", dossier.Kind == DocumentKind.Notice ? "fail" : "pass")
            );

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
