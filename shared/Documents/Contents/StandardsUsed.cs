using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Contents;

/// <summary>The 计量标准, its standards and auxiliary equipment, and what their certificates lead to.</summary>
internal static class StandardsUsed
{
    public static ReportSection Section(Dossier dossier)
    {
        var setUp = dossier.Record.MeasurementStandard;
        var devices = new ReportTable(
            "standards",
            Columns(
                dossier,
                "standardName",
                "standardSerial",
                "range",
                "accuracy",
                "certificate",
                "certificateValidUntil"
            ),
            [.. Equipment(dossier).Select(DeviceRow)],
            setUp is null ? null : ReportTexts.Get("caption.standards")
        );
        return dossier.Section("standards", setUp is null ? null : SetUpTable(dossier, setUp), devices);
    }

    /// <summary>Every device. One that the body names is left out if it is among the auxiliaries, which say more of it.</summary>
    public static IEnumerable<Device> Equipment(Dossier dossier)
    {
        var auxiliaries = dossier.Record.Auxiliaries;
        var others = dossier.Report.OtherEquipment.Where(device =>
            device.Serial.Length == 0 || auxiliaries.All(known => known.Serial != device.Serial)
        );
        return [.. Chief(dossier.Record), .. others, .. auxiliaries];
    }

    public static Text? Accuracy(Device device)
    {
        var accuracy = ReportTexts.Join(
            ", ",
            "\n",
            [
                device.Primary ? ReportTexts.Get("primary") : null,
                RecordedValues.Class(device),
                RecordedValues.Mpe(device.Mpe, device.Range?.Unit ?? ""),
            ]
        );
        return accuracy.Chinese.Length == 0 ? null : accuracy;
    }

    /// <summary>The statement of traceability. It claims no more than the record shows; null if that names no standard.</summary>
    public static (Text Statement, bool IsTraceable)? Traceability(Record record)
    {
        var chief = Chief(record);
        var uncertified = chief.FindAll(device => !device.Primary && string.IsNullOrWhiteSpace(device.Certificate));
        if (chief.Count == 0)
        {
            return null;
        }

        if (uncertified.Count > 0)
        {
            return (ReportTexts.Get("trace.lacking", Serials(uncertified)), false);
        }

        var primary = chief
            .Where(device => device.Primary)
            .Select(device => ReportTexts.Get("trace.primary", Serials([device])));
        var traced = chief
            .Concat(record.Auxiliaries)
            .Where(device => !device.Primary && device.TracedTo.Length > 0)
            .GroupBy(device => device.TracedTo)
            .Select(alike => ReportTexts.Get("trace.to", Serials(alike), alike.Key));
        return (ReportTexts.Join(" ", "", [ReportTexts.Get("trace.certificates"), .. primary, .. traced]), true);
    }

    private static List<Device> Chief(Record record) => [.. new[] { record.Standard, record.Meter }.OfType<Device>()];

    private static Text Serials(IEnumerable<Device> devices) =>
        ReportTexts.Join(
            ", ",
            "、",
            devices.Select(device => ReportTexts.Plain(device.Serial.Length > 0 ? device.Serial : device.Name))
        );

    private static ReportTable SetUpTable(Dossier dossier, MeasurementStandard setUp) =>
        new(
            "measurementStandard",
            Columns(dossier, "setUpName", "range", "accuracy", "setUpCertificate", "certificateValidUntil"),
            [
                new([
                    setUp.Name,
                    setUp.Range,
                    setUp.Uncertainty,
                    Stacked(setUp.Certificate, setUp.Issuer),
                    setUp.ValidUntil,
                ]),
            ],
            ReportTexts.Get("caption.measurementStandard")
        );

    private static ReportRow DeviceRow(Device device) =>
        new([
            Stacked(device.Name, device.Model),
            device.Serial,
            RecordedValues.Range(device.Range),
            Accuracy(device),
            Stacked(device.Certificate, device.CertifiedBy),
            device.ValidUntil,
        ]);

    private static string Stacked(string above, string below) => $"{above}\n{below}".Trim();

    private static ReportColumn[] Columns(Dossier dossier, params string[] ids) =>
        [.. ids.Select(id => new ReportColumn(id, dossier.Say("label." + id)))];
}
