using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Sheets;

/// <summary>The sections that every document and original record begin with.</summary>
internal static class Heading
{
    public static Section Instrument(Dossier dossier)
    {
        var (record, device) = (dossier.Record, dossier.Record.Instrument);
        return dossier.Section(
            "instrument",
            new Facts([
                dossier.Fact("customer", record.Customer),
                dossier.Fact("manufacturer", device.Manufacturer),
                dossier.Fact("name", dossier.InstrumentName),
                dossier.Fact("model", device.Model),
                dossier.Fact("serial", device.Serial),
                dossier.Fact("kind", Descriptions.Of(record, Record.KindFieldNumber, record)),
                dossier.Fact("range", Descriptions.Range(device.Range)),
                dossier.Fact("class", Descriptions.Class(device)),
                .. dossier.Layout.InstrumentFacts(dossier),
            ])
        );
    }

    public static Section Basis(Dossier dossier) => dossier.Section("basis", new Paragraph(dossier.Layout.Basis));

    public static Section Standards(Dossier dossier) =>
        dossier.Section(
            "standards",
            new Table(
                "standards",
                [
                    .. "standardName standardSerial range accuracy certificate certificateValidUntil"
                        .Split(' ')
                        .Select(id => new Column(id, dossier.Say("label." + id))),
                ],
                [
                    .. Equipment(dossier)
                        .Select(device => new Row([
                            $"{device.Name}\n{device.Model}".Trim(),
                            device.Serial,
                            Descriptions.Range(device.Range),
                            Accuracy(device),
                            device.Certificate,
                            device.ValidUntil,
                        ])),
                ]
            )
        );

    public static IEnumerable<Device> Equipment(Dossier dossier) =>
        new[] { dossier.Record.Standard, dossier.Record.Meter }
            .Concat(dossier.Layout.OtherEquipment(dossier.Record))
            .OfType<Device>();

    public static Text? Accuracy(Device device)
    {
        Text[] parts =
        [
            .. new[]
            {
                device.Primary ? DocumentTexts.Get("primary") : null,
                Descriptions.Class(device),
                Descriptions.Mpe(device.Mpe, device.Range?.Unit ?? ""),
            }.OfType<Text>(),
        ];
        return parts.Length == 0 ? null : DocumentTexts.Join(", ", "\n", parts);
    }

    public static Facts Conditions(Dossier dossier)
    {
        var (record, room) = (dossier.Record, dossier.Record.Environment ?? new());
        return new([
            dossier.Fact("place", record.Place),
            dossier.Fact("date", record.Date),
            dossier.Fact("temperature", Descriptions.Spread(room.TemperaturesC, "℃")),
            Recorded(room, Contracts.V1.Conditions.HumidityPercentFieldNumber, record),
            dossier.Fact("otherTemperature", Descriptions.Spread(room.OtherTemperaturesC, "℃")),
            Recorded(room, Contracts.V1.Conditions.BarometerHpaFieldNumber, record),
            Recorded(room, Contracts.V1.Conditions.OnSiteEvaluationFieldNumber, record),
            .. dossier.Layout.ConditionFacts(dossier),
        ]);
    }

    /// <summary>A field as it was recorded, under its own name.</summary>
    public static Fact Recorded(Google.Protobuf.IMessage owner, int fieldNumber, Record record)
    {
        var field = owner.Descriptor.FindFieldByNumber(fieldNumber);
        return new(field.JsonName, Glossary.Field(field), Descriptions.Of(owner, field, record));
    }
}
