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

    /// <summary>
    /// The day printed as 有效期至 or as the date to calibrate again; empty if there is none. A calibration has one only if
    /// the customer chose an interval.
    /// </summary>
    public string DueDate =>
        Kind switch
        {
            DocumentKind.Certificate => Evaluation.ValidUntil,
            DocumentKind.CalibrationCertificate when Record.HasIntervalMonths => Evaluation.RecalibrateBy,
            _ => "",
        };

    /// <summary>The conclusion, with the part of the range that it holds for. A calibration has none.</summary>
    public Text? Conclusion
    {
        get
        {
            if (IsCalibration)
            {
                return null;
            }

            var isLimited = Report.Scope is not null && Kind != DocumentKind.Notice;
            return isLimited ? ReportTexts.Get("conclusion.scope", PassOrFail, Report.Scope) : PassOrFail;
        }
    }

    private Text PassOrFail
    {
        get
        {
            if (Kind != DocumentKind.Certificate || RecordedValues.Class(Record.Instrument) is not { } nameplate)
            {
                return Say("conclusion");
            }

            return Report.VerifiedClass is { } verified && verified != Record.Instrument.AccuracyClass
                ? ReportTexts.Get("conclusion.class.verified", RecordedValues.Class(verified), nameplate)
                : ReportTexts.Get("conclusion.class", nameplate);
        }
    }

    public Text NameOf(Item item) => Procedure.ItemName(item.Id);
}
