using System.Globalization;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Google.Protobuf;

namespace Calibration.Documents.Contents;

/// <summary>原始记录: every reading, those that were superseded too, the results, the corrections and who signed.</summary>
internal static class OriginalRecord
{
    public static IReadOnlyList<ReportSection> Of(Dossier dossier)
    {
        var record = dossier.Record;
        var body = (IMessage)Record.Descriptor.FindFieldByNumber((int)record.BodyCase).Accessor.GetValue(record);
        var standards = OpeningSections.Standards(dossier);
        ReportSection?[] sections =
        [
            OpeningSections.Instrument(dossier),
            OpeningSections.Basis(dossier),
            standards with
            {
                Blocks =
                [
                    .. standards.Blocks,
                    new FactList([
                        .. Particulars(dossier, Record.StandardFieldNumber),
                        .. Particulars(dossier, Record.MeterFieldNumber),
                    ]),
                ],
            },
            dossier.Section(
                "conditions",
                new FactList([
                    dossier.Fact("place", record.Place),
                    dossier.Fact("date", record.Date),
                    .. Transcript.FactsOf(record.Environment ?? new(), dossier, _ => true),
                ])
            ),
            .. Transcript.Of(body, dossier.Say("section.readings"), dossier),
            Workings(dossier),
            Budget(dossier),
            .. ResultSections.Results(dossier),
            Warnings(dossier),
            CorrectionTable.Of(dossier),
            Signatures(dossier),
        ];
        return [.. sections.OfType<ReportSection>()];
    }

    public static string Time(DateTimeOffset time) =>
        time.ToString("yyyy-MM-dd HH:mm:ss zzz", CultureInfo.InvariantCulture);

    /// <summary>What the table of standards has no column for.</summary>
    private static IEnumerable<ReportFact> Particulars(Dossier dossier, int fieldNumber)
    {
        var field = Record.Descriptor.FindFieldByNumber(fieldNumber);
        ReportFact[] facts = field.Accessor.GetValue(dossier.Record) is Device device
            ?
            [
                dossier.Fact("manufacturer", device.Manufacturer),
                .. Transcript.FactsOf(device.Piston ?? new(), dossier, _ => true),
            ]
            : [];
        return facts.Select(fact =>
            fact with
            {
                Label = ReportTexts.Join(": ", "", [Glossary.Field(field), fact.Label]),
            }
        );
    }

    private static ReportSection? Workings(Dossier dossier)
    {
        var facts = new FactList(dossier.Report.Workings);
        return facts.Present.Any() ? dossier.Section("workings", facts) : null;
    }

    private static ReportSection? Budget(Dossier dossier) =>
        dossier.Evaluation.Budget.Count == 0
            ? null
            : dossier.Section(
                "budget",
                new ReportTable(
                    "budget",
                    [dossier.Column("input"), new("contribution", ReportTexts.Get("area.budget"))],
                    [
                        .. dossier.Evaluation.Budget.Select(row => new ReportRow([
                            Glossary.Input(row.Id),
                            Figure.Scientific(row.Contribution, 2),
                        ])),
                    ]
                )
            );

    private static ReportSection? Warnings(Dossier dossier) =>
        dossier.Evaluation.Warnings.Count == 0
            ? null
            : dossier.Section(
                "warnings",
                dossier.Evaluation.Warnings.Select(warning => new ReportParagraph(
                    new Text(warning.Message, warning.MessageZh)
                ))
            );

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
