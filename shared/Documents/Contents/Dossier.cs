using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Contents;

/// <summary>A document's content, with its kind and its procedure's own part.</summary>
internal sealed class Dossier : ReportContext
{
    public Dossier(DocumentContent content, bool draft)
        : base(content.Record, content.Evaluation)
    {
        (Content, Draft, Kind) = (content, draft, DocumentKinds.For(content.Record, content.Evaluation));
        if (Kind == DocumentKind.None)
        {
            throw new DocumentException("evaluation.verdict", DocumentTexts.Get("error.verdict"));
        }

        Report = Procedure.Report(this);
    }

    public DocumentContent Content { get; }

    public bool Draft { get; }

    public DocumentKind Kind { get; }

    public ProcedureReport Report { get; }

    public bool IsCalibration => Kind == DocumentKind.CalibrationCertificate;

    public Text InstrumentName =>
        string.IsNullOrWhiteSpace(Record.Instrument.Name) ? Procedure.Name : ReportTexts.Plain(Record.Instrument.Name);

    public Text Number => Draft ? ReportTexts.Get("number.draft") : ReportTexts.Plain(Content.Number);

    public IEnumerable<Item> FailedItems => Evaluation.Items.Where(item => item.Outcome == Item.Types.Outcome.Fail);

    /// <summary>The day printed as 有效期至 or as the date to calibrate again; empty if there is none. A calibration has one only if the customer chose an interval.</summary>
    public string DueDate =>
        Kind switch
        {
            DocumentKind.Certificate => Evaluation.ValidUntil,
            DocumentKind.CalibrationCertificate when Record.HasIntervalMonths => Evaluation.RecalibrateBy,
            _ => "",
        };

    /// <summary>The conclusion. A calibration has none.</summary>
    public Text? Conclusion =>
        Kind switch
        {
            DocumentKind.CalibrationCertificate => null,
            DocumentKind.Certificate when Record.Instrument.HasAccuracyClass => ReportTexts.Get(
                "conclusion.class",
                RecordedValues.Class(Record.Instrument)
            ),
            _ => Say("conclusion"),
        };

    public Text NameOf(Item item) => Procedure.ItemName(item.Id);
}
