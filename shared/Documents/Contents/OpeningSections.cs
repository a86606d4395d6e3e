using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;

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
                dossier.Fact("receivedOn", record.ReceivedOn),
                dossier.Fact("customerAddress", record.CustomerAddress),
                dossier.Fact("name", dossier.InstrumentName),
                dossier.Fact("manufacturer", device.Manufacturer),
                dossier.Fact("model", device.Model),
                dossier.Fact("serial", device.Serial),
                dossier.Fact("kind", dossier.Recorded(record, Record.KindFieldNumber).Value),
                dossier.Fact("range", RecordedValues.Range(device.Range)),
                dossier.Fact("class", RecordedValues.Class(device)),
                dossier.Recorded(device, Device.MpeFieldNumber) with
                {
                    Id = "statedMpe",
                },
                .. dossier.Report.InstrumentFacts,
            ])
        );
    }

    public static ReportSection Basis(Dossier dossier) =>
        dossier.Section("basis", [new ReportParagraph(dossier.Report.Basis), .. dossier.Report.BasisDetails]);

    public static FactList Conditions(Dossier dossier)
    {
        var (record, room) = (dossier.Record, dossier.Record.Environment ?? new());
        return new([
            dossier.Fact("place", record.Place),
            dossier.Fact("date", record.Date),
            dossier.Fact("temperature", RecordedValues.Spread(room.TemperaturesC, "℃")) with
            {
                Role = QuantityRole.Temperature,
            },
            dossier.Recorded(room, Contracts.V1.Conditions.HumidityPercentFieldNumber) with
            {
                Role = QuantityRole.HumidityRelative,
            },
            dossier.Fact("otherTemperature", RecordedValues.Spread(room.OtherTemperaturesC, "℃")),
            dossier.Recorded(room, Contracts.V1.Conditions.BarometerHpaFieldNumber),
            dossier.Recorded(room, Contracts.V1.Conditions.OnSiteEvaluationFieldNumber),
            .. dossier.Report.ConditionFacts,
        ]);
    }
}
