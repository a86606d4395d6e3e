using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Documents.Layouts;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Sheets;

/// <summary>A document's content, with its kind, its layout and its wording.</summary>
internal sealed class Dossier
{
    public Dossier(DocumentContent content, bool draft)
    {
        (Content, Draft, Kind) = (content, draft, DocumentKinds.For(content.Record, content.Evaluation));
        if (Kind == DocumentKind.None)
        {
            throw new DocumentException("evaluation.verdict", DocumentTexts.Get("error.verdict"));
        }

        Layout = Layout.Of(content.Record);
    }

    public DocumentContent Content { get; }

    public bool Draft { get; }

    public DocumentKind Kind { get; }

    public Layout Layout { get; }

    public Record Record => Content.Record;

    public Evaluation Evaluation => Content.Evaluation;

    public bool IsCalibration => Kind == DocumentKind.CalibrationCertificate;

    public string PressureUnit => Record.Instrument.Range.Unit;

    public Text InstrumentName =>
        string.IsNullOrWhiteSpace(Record.Instrument.Name)
            ? Glossary.Procedure(Record.Procedure)
            : DocumentTexts.Plain(Record.Instrument.Name);

    public Text Number => Draft ? DocumentTexts.Get("number.draft") : DocumentTexts.Plain(Content.Number);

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
            DocumentKind.Certificate when Record.Instrument.HasAccuracyClass => DocumentTexts.Get(
                "conclusion.class",
                Descriptions.Class(Record.Instrument)
            ),
            _ => Say("conclusion"),
        };

    /// <summary>A text in this kind's wording: <c>key.Kind</c> if there is one, else <c>key</c>, in which {0} is 检定, 校准 or 检查.</summary>
    public Text Say(string key) =>
        DocumentTexts.Get(
            DocumentTexts.Find($"{key}.{Kind}") is null ? key : $"{key}.{Kind}",
            DocumentTexts.Find($"work.{Kind}") ?? DocumentTexts.Get("work")
        );

    public Fact Fact(string id, Cell? value) => new(id, Say("label." + id), value);

    public Section Section(string id, params IEnumerable<Block?> blocks) =>
        new(id, Say("section." + id), [.. blocks.OfType<Block>()]);

    public double? Value(string name) => Evaluation.Values.TryGetValue(name, out var value) ? value : null;

    public Item? Find(string item) => Evaluation.Items.FirstOrDefault(judged => judged.Id == item);

    public Text NameOf(Item item) => Glossary.Item(item.Id, Record.Procedure);
}
