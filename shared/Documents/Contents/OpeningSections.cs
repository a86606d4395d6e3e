using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Contents;

/// <summary>The sections that every document and original record begin with.</summary>
internal static class OpeningSections
{
    public static ReportSection Instrument(Dossier dossier)
    {
        var (record, device) = (dossier.Record, dossier.Record.Instrument);
        return dossier.Section(
            "instrument",
            new FactList([
                dossier.Fact("customer", record.Customer),
                dossier.Fact("manufacturer", device.Manufacturer),
                dossier.Fact("name", dossier.InstrumentName),
                dossier.Fact("model", device.Model),
                dossier.Fact("serial", device.Serial),
                dossier.Fact("kind", dossier.Recorded(record, Record.KindFieldNumber).Value),
                dossier.Fact("range", RecordedValues.Range(device.Range)),
                dossier.Fact("class", RecordedValues.Class(device)),
                .. dossier.Report.InstrumentFacts,
            ])
        );
    }

    public static ReportSection Basis(Dossier dossier) =>
        dossier.Section("basis", new ReportParagraph(dossier.Report.Basis));

    public static ReportSection Standards(Dossier dossier) =>
        dossier.Section(
            "standards",
            new ReportTable(
                "standards",
                [
                    .. "standardName standardSerial range accuracy certificate certificateValidUntil"
                        .Split(' ')
                        .Select(id => new ReportColumn(id, dossier.Say("label." + id))),
                ],
                [
                    .. Equipment(dossier)
                        .Select(device => new ReportRow([
                            $"{device.Name}\n{device.Model}".Trim(),
                            device.Serial,
                            RecordedValues.Range(device.Range),
                            Accuracy(device),
                            device.Certificate,
                            device.ValidUntil,
                        ])),
                ]
            )
        );

    public static IEnumerable<Device> Equipment(Dossier dossier) =>
        new[] { dossier.Record.Standard, dossier.Record.Meter }.Concat(dossier.Report.OtherEquipment).OfType<Device>();

    public static Text? Accuracy(Device device)
    {
        Text[] parts =
        [
            .. new[]
            {
                device.Primary ? ReportTexts.Get("primary") : null,
                RecordedValues.Class(device),
                RecordedValues.Mpe(device.Mpe, device.Range?.Unit ?? ""),
            }.OfType<Text>(),
        ];
        return parts.Length == 0 ? null : ReportTexts.Join(", ", "\n", parts);
    }

    public static FactList Conditions(Dossier dossier)
    {
        var (record, room) = (dossier.Record, dossier.Record.Environment ?? new());
        return new([
            dossier.Fact("place", record.Place),
            dossier.Fact("date", record.Date),
            dossier.Fact("temperature", RecordedValues.Spread(room.TemperaturesC, "℃")),
            dossier.Recorded(room, Contracts.V1.Conditions.HumidityPercentFieldNumber),
            dossier.Fact("otherTemperature", RecordedValues.Spread(room.OtherTemperaturesC, "℃")),
            dossier.Recorded(room, Contracts.V1.Conditions.BarometerHpaFieldNumber),
            dossier.Recorded(room, Contracts.V1.Conditions.OnSiteEvaluationFieldNumber),
            .. dossier.Report.ConditionFacts,
        ]);
    }
}
