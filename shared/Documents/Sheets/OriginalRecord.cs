using System.Globalization;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Google.Protobuf;

namespace Calibration.Documents.Sheets;

/// <summary>原始记录: every reading, those that were superseded too, the results, the corrections and who signed.</summary>
internal static class OriginalRecord
{
    public static IReadOnlyList<Section> Of(Dossier dossier)
    {
        var record = dossier.Record;
        var body = (IMessage)Record.Descriptor.FindFieldByNumber((int)record.BodyCase).Accessor.GetValue(record);
        var standards = Heading.Standards(dossier);
        Section?[] sections =
        [
            Heading.Instrument(dossier),
            Heading.Basis(dossier),
            standards with
            {
                Blocks =
                [
                    .. standards.Blocks,
                    new Facts([
                        .. Particulars(dossier, Record.StandardFieldNumber),
                        .. Particulars(dossier, Record.MeterFieldNumber),
                    ]),
                ],
            },
            dossier.Section(
                "conditions",
                new Facts([
                    dossier.Fact("place", record.Place),
                    dossier.Fact("date", record.Date),
                    .. Transcript.FactsOf(record.Environment ?? new(), dossier, _ => true),
                ])
            ),
            .. Transcript.Of(body, dossier.Say("section.readings"), dossier),
            Workings(dossier),
            Budget(dossier),
            .. Findings.Results(dossier),
            Warnings(dossier),
            Corrections.Of(dossier),
            Signatures(dossier),
        ];
        return [.. sections.OfType<Section>()];
    }

    public static string Time(DateTimeOffset time) =>
        time.ToString("yyyy-MM-dd HH:mm:ss zzz", CultureInfo.InvariantCulture);

    /// <summary>What the table of standards has no column for.</summary>
    private static IEnumerable<Fact> Particulars(Dossier dossier, int fieldNumber)
    {
        var field = Record.Descriptor.FindFieldByNumber(fieldNumber);
        Fact[] facts = field.Accessor.GetValue(dossier.Record) is Device device
            ?
            [
                dossier.Fact("manufacturer", device.Manufacturer),
                .. Transcript.FactsOf(device.Piston ?? new(), dossier, _ => true),
            ]
            : [];
        return facts.Select(fact =>
            fact with
            {
                Label = DocumentTexts.Join(": ", "", [Glossary.Field(field), fact.Label]),
            }
        );
    }

    private static Section? Workings(Dossier dossier)
    {
        var facts = new Facts([
            dossier.Fact(
                "airDensity",
                dossier.Value("airDensityKgM3") is { } air ? Figures.Brief(air, 5, "kg/m³") : null
            ),
            .. dossier.Layout.Workings(dossier),
        ]);
        return facts.Present.Any() ? dossier.Section("workings", facts) : null;
    }

    private static Section? Budget(Dossier dossier) =>
        dossier.Evaluation.Budget.Count == 0 || dossier.Layout.BudgetTitle is not { } title
            ? null
            : dossier.Section(
                "budget",
                new Table(
                    "budget",
                    [Column.Of("input"), new("contribution", title)],
                    [
                        .. dossier.Evaluation.Budget.Select(row => new Row([
                            Glossary.Input(row.Id),
                            Figures.Scientific(row.Contribution, 2),
                        ])),
                    ]
                )
            );

    private static Section? Warnings(Dossier dossier) =>
        dossier.Evaluation.Warnings.Count == 0
            ? null
            : dossier.Section(
                "warnings",
                dossier.Evaluation.Warnings.Select(warning => new Paragraph(
                    new Text(warning.Message, warning.MessageZh)
                ))
            );

    private static Section Signatures(Dossier dossier)
    {
        var content = dossier.Content;
        return dossier.Section(
            "signatures",
            new Facts(
                dossier.Fact("verifier", Signed(content.Verifier)),
                dossier.Fact("checker", Signed(content.Checker)),
                dossier.Fact("approver", Signed(content.Approver)),
                dossier.Fact(
                    "interval",
                    Descriptions.Of(content.Record, Record.IntervalMonthsFieldNumber, content.Record)
                ),
                dossier.Fact("due", dossier.DueDate),
                dossier.Fact("calculation", content.Evaluation.CalculationVersion),
                dossier.Fact("replaces", content.Replaces),
                dossier.Fact("recordHash", content.RecordHash)
            )
        );

        static Text Signed(Signatory? signatory) =>
            signatory is null
                ? DocumentTexts.Get("unsigned")
                : DocumentTexts.Get("signed", signatory.Name, Time(signatory.SignedAt));
    }
}
