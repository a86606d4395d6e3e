using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Google.Protobuf;

namespace Calibration.Contracts.Reporting;

/// <summary>An evaluated record, with the wording of the document that it earns.</summary>
internal class ReportContext
{
    private readonly string[] wordings;

    public ReportContext(Record record, Evaluation evaluation)
    {
        (Record, Evaluation, Procedure) = (record, evaluation, Evaluating.Procedures.Of(record));
        Results = Procedure.Results(record, evaluation);
        wordings = (evaluation.Verdict, record.Kind) switch
        {
            (Verdict.Calibrated, _) => [".calibration", ""],
            (Verdict.Fail, Record.Types.Kind.InService) => [".check.failed", ".check", ".failed", ""],
            (Verdict.Fail, _) => [".failed", ""],
            (_, Record.Types.Kind.InService) => [".check", ""],
            _ => [""],
        };
    }

    public Record Record { get; }

    public Evaluation Evaluation { get; }

    public ProcedureInfo Procedure { get; }

    public ResultSet Results { get; }

    /// <summary>The unit of the instrument's range.</summary>
    public string Unit => Record.Instrument.Range.Unit;

    public ReportColumn OutcomeColumn => Column("outcome");

    /// <summary>
    /// A text in this document's wording: <c>key.calibration</c>, <c>key.check</c> or <c>key.failed</c> if that applies and
    /// exists, else <c>key</c>. In it, {0} is 检定, 校准 or 检查.
    /// </summary>
    public Text Say(string key) => ReportTexts.Get(Worded(key), ReportTexts.Get(Worded("work")));

    public ReportFact Fact(string id, ReportCell? value) => new(id, Say("label." + id), value);

    /// <summary>One of the evaluation's own values, under the label that the regulation's form gives it.</summary>
    public ReportFact Result(string name) => Fact(name, Results[name].Print(Evaluation.Values));

    /// <summary>A field as it was recorded, under its own name.</summary>
    public ReportFact Recorded(IMessage owner, int fieldNumber)
    {
        var field = owner.Descriptor.FindFieldByNumber(fieldNumber);
        return new(field.JsonName, Glossary.Field(field), RecordedValues.Of(owner, field, Record));
    }

    public ReportColumn Column(string id, string unit = "", QuantityRole role = QuantityRole.None) =>
        new(id, Say("column." + id), unit, role);

    /// <summary>One result of each point that has it, to stand beside the readings.</summary>
    public DerivedColumn PointColumn(string name, string columnId)
    {
        var figures = Evaluation.Points.Select(point => Results[name].Print(point.Values)).OfType<Figure>();
        return new(Column(columnId, Results[name].Unit), [.. figures]);
    }

    /// <summary>Says which of the points that have a result is the outlier. It is empty, and left out, if none is.</summary>
    public DerivedColumn OutlierColumn(string name)
    {
        var points = Evaluation.Points.Where(point => point.Values.ContainsKey(name));
        return new(Column("note"), [.. points.Select(point => point.Outlier ? ReportTexts.Get("outlier") : null)]);
    }

    public ReportSection Section(string id, params IEnumerable<ReportBlock?> blocks) =>
        new(id, Say("section." + id), [.. blocks.OfType<ReportBlock>()]);

    /// <summary>合格 or 不合格; in a calibration, which has neither, whether the recommendation is met.</summary>
    public Text Outcome(bool beyond) => Say(beyond ? "outcome.beyond" : "outcome.within");

    /// <summary>Whether something is within its limit, if this is a document that states so.</summary>
    public bool? Conforms(bool beyond) => Procedure.IsCalibration ? null : !beyond;

    public Item? FindItem(string id) => Evaluation.Items.FirstOrDefault(item => item.Id == id);

    private string Worded(string key) =>
        wordings.Select(wording => key + wording).FirstOrDefault(worded => ReportTexts.Find(worded) is not null, key);
}
