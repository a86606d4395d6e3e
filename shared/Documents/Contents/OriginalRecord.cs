using System.Globalization;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Google.Protobuf;

namespace Calibration.Documents.Contents;

/// <summary>原始记录: every reading, those that were superseded too, the results, the corrections and who signed.</summary>
internal static class OriginalRecord
{
    private static readonly int[] InInstrumentSection = [.. InBoth, Device.ManufacturerFieldNumber];

    private static readonly int[] InTableOfStandards =
    [
        .. InBoth,
        Device.CertificateFieldNumber,
        Device.CertifiedByFieldNumber,
        Device.ValidUntilFieldNumber,
        Device.PrimaryFieldNumber,
    ];

    private static int[] InBoth =>
        [
            Device.NameFieldNumber,
            Device.ModelFieldNumber,
            Device.SerialFieldNumber,
            Device.AccuracyClassFieldNumber,
            Device.MpeFieldNumber,
            Device.CertifiedPointsFieldNumber,
        ];

    public static IReadOnlyList<ReportSection> Of(Dossier dossier)
    {
        var record = dossier.Record;
        var body = (IMessage)Record.Descriptor.FindFieldByNumber((int)record.BodyCase).Accessor.GetValue(record);
        var standards = StandardsUsed.Section(dossier);
        var instrument = OpeningSections.Instrument(dossier);
        Device?[] devices = [record.Standard, record.Meter, .. record.Auxiliaries];
        var conditions = new FactList([
            dossier.Fact("place", record.Place),
            dossier.Fact("date", record.Date),
            .. Transcript.FactsOf(record.Environment ?? new(), dossier, _ => true),
        ]);
        return ReportSection.Filled([
            instrument with
            {
                Blocks = [.. instrument.Blocks, .. Particulars(dossier, [record.Instrument], InInstrumentSection)],
            },
            OpeningSections.Basis(dossier),
            standards with
            {
                Blocks =
                [
                    .. standards.Blocks,
                    .. Particulars(dossier, [.. devices.OfType<Device>()], InTableOfStandards),
                ],
            },
            dossier.Section("conditions", conditions),
            .. Transcript.Of(body, dossier.Say("section.readings"), dossier),
            dossier.Section("workings", new FactList(dossier.Report.Workings)),
            dossier.Section("budget", BudgetTable.Of(dossier)),
            .. ResultSections.Of(dossier),
            dossier.Section("warnings", ResultSections.Warnings(dossier, printed: false)),
            CorrectionTable.Of(dossier),
            Signatures(dossier),
        ]);
    }

    public static string Time(DateTimeOffset time) =>
        time.ToString("yyyy-MM-dd HH:mm:ss zzz", CultureInfo.InvariantCulture);

    /// <summary>All that was recorded of some devices and is not yet printed: a line for each, and their certified points.</summary>
    private static ReportBlock[] Particulars(Dossier dossier, Device[] devices, int[] printed)
    {
        return
        [
            new FactList([.. devices.Select(Remainder)]),
            .. devices.Select(device => ErrorTable.CertifiedPoints(dossier, device)),
        ];

        ReportFact Remainder(Device device)
        {
            var rest = device.Clone();
            rest.Range = RecordedValues.Range(device.Range) is null ? rest.Range : null;
            foreach (var number in printed)
            {
                Device.Descriptor.FindFieldByNumber(number).PutIn(rest, null);
            }

            var name = ReportTexts.Plain($"{device.Name} {device.Serial}".Trim());
            return new("particulars", name, RecordedValues.Fields(rest, dossier.Record));
        }
    }

    private static ReportSection Signatures(Dossier dossier)
    {
        var content = dossier.Content;
        return dossier.Section(
            "signatures",
            new FactList(
                dossier.Fact("verifier", Signed(content.Verifier)),
                dossier.Fact("checker", Signed(content.Checker)),
                dossier.Fact("approver", Signed(content.Approver)),
                dossier.Fact("interval", dossier.Recorded(content.Record, Record.IntervalMonthsFieldNumber).Value),
                dossier.Fact("due", dossier.DueDate),
                dossier.Recorded(content.Record, Record.DecisionRuleFieldNumber),
                dossier.Fact("calculation", content.Evaluation.CalculationVersion),
                dossier.Fact("replaces", content.Replaces),
                dossier.Fact("recordHash", content.RecordHash)
            )
        );

        static Text Signed(Signatory? signatory) =>
            signatory is null
                ? ReportTexts.Get("unsigned")
                : ReportTexts.Get("signed", signatory.Name, Time(signatory.SignedAt));
    }
}
