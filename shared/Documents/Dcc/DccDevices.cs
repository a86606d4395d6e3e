using System.Xml.Linq;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Documents.Contents;
using Calibration.Metrology.Texts;
using Google.Protobuf;
using static Calibration.Documents.Dcc.DccElements;

namespace Calibration.Documents.Dcc;

/// <summary>The instrument and the standards, as the DCC describes them.</summary>
internal static class DccDevices
{
    public static XElement Instrument(Dossier dossier)
    {
        var device = dossier.Record.Instrument;
        ReportFact[] facts = [Range(dossier, device), .. dossier.Report.InstrumentFacts];
        return Node(
            "item",
            Name(dossier.InstrumentName),
            Identity(dossier, device),
            Node("itemQuantities", facts.Select(fact => Quantities(fact, "itemQuantity")))
        );
    }

    public static XElement? Equipment(Dossier dossier)
    {
        List<XElement> all = [.. StandardsUsed.Equipment(dossier).Select(device => Standard(dossier, device))];
        if (dossier.Record.MeasurementStandard is { } setUp)
        {
            all.Add(SetUp(dossier, setUp));
        }

        return all.Count == 0 ? null : Node("measuringEquipments", all);
    }

    public static XElement? Identification(string refType, string issuer, string value, Text name) =>
        Token("value", value) is { } token
            ? Node("identification", new XAttribute("refType", refType), Node("issuer", issuer), token, Name(name))
            : null;

    private static XElement Standard(Dossier dossier, Device device)
    {
        var ends = Quantities(Range(dossier, device), "measuringEquipmentQuantity");
        var tracedTo = Other(dossier, device, Device.TracedToFieldNumber);
        return Node(
            "measuringEquipment",
            NameOrNotGiven(device.Name),
            StandardsUsed.Accuracy(device) is { } accuracy ? Both("description", accuracy) : null,
            Identity(
                dossier,
                device,
                Other(dossier, device, Device.CertificateFieldNumber),
                Other(dossier, device, Device.ValidUntilFieldNumber),
                Other(dossier, device, Device.CertifiedByFieldNumber),
                tracedTo
            ),
            ends.Length == 0 ? null : Node("measuringEquipmentQuantities", [.. ends])
        );
    }

    private static XElement SetUp(Dossier dossier, MeasurementStandard setUp)
    {
        var given = setUp
            .GivenFields()
            .Select(pair => Other(dossier, setUp, pair.Field.FieldNumber))
            .OfType<XElement>()
            .ToList();
        return Node(
            "measuringEquipment",
            RefType("measurementStandard"),
            NameOrNotGiven(setUp.Name),
            given.Count == 0 ? null : Node("identifications", given)
        );
    }

    /// <summary>A text of the record, as an identification that someone other than maker and lab gave.</summary>
    private static XElement? Other(Dossier dossier, IMessage owner, int fieldNumber)
    {
        var fact = dossier.Recorded(owner, fieldNumber);
        return Identification("calib_" + fact.Id, "other", fact.Value?.Text.Chinese ?? "", fact.Label);
    }

    private static XElement?[] Identity(Dossier dossier, Device device, params XElement?[] further)
    {
        var serial = string.IsNullOrWhiteSpace(device.Serial) ? "/" : device.Serial;
        var accuracyClass = device.HasAccuracyClass ? Figure.Exact(device.AccuracyClass).Number : "";
        return
        [
            string.IsNullOrWhiteSpace(device.Manufacturer)
                ? null
                : Node("manufacturer", Name(ReportTexts.Plain(device.Manufacturer))),
            Token("model", device.Model),
            Node(
                "identifications",
                Identification("basic_serialNumber", "manufacturer", serial, dossier.Say("label.serial")),
                Identification("calib_accuracyClass", "manufacturer", accuracyClass, dossier.Say("label.class")),
                further
            ),
        ];
    }

    private static ReportFact Range(Dossier dossier, Device device) =>
        dossier.Fact("range", RecordedValues.Ends(device.Range));

    private static XElement NameOrNotGiven(string name) =>
        Name(string.IsNullOrWhiteSpace(name) ? ReportTexts.Get("notGiven") : ReportTexts.Plain(name));
}
