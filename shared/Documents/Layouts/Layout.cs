using Calibration.Contracts.V1;
using Calibration.Documents.Sheets;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Documents.Layouts;

/// <summary>
/// What one procedure's documents say beyond the cover, the standards, the items and the readings, which all share.
/// A subclass in this assembly is found by its <see cref="Body"/>; nothing else needs to know of it.
/// </summary>
internal abstract class Layout
{
    private static readonly Dictionary<Record.BodyOneofCase, Layout> All = typeof(Layout)
        .Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Layout)))
        .Select(type => (Layout)Activator.CreateInstance(type)!)
        .ToDictionary(layout => layout.Body);

    public abstract Record.BodyOneofCase Body { get; }

    /// <summary>The regulation, by number and title.</summary>
    public abstract Text Basis { get; }

    /// <summary>What the rows of the evaluation's budget are; null to leave the budget out of the original record.</summary>
    public virtual Text? BudgetTitle => null;

    public static Layout Of(Record record) =>
        All.GetValueOrDefault(record.BodyCase)
        ?? throw new DocumentException("record.procedure", DocumentTexts.Get("error.layout", record.Procedure));

    /// <summary>The sections that follow the table of items. A null is left out.</summary>
    public abstract IEnumerable<Section?> Results(Dossier dossier);

    public virtual IEnumerable<Fact> InstrumentFacts(Dossier dossier) => [];

    public virtual IEnumerable<Fact> ConditionFacts(Dossier dossier) => [];

    /// <summary>Equipment besides the standard and the meter.</summary>
    public virtual IEnumerable<Device> OtherEquipment(Record record) => [];

    /// <summary>Inspections that the regulation allowed to be left out, and that were.</summary>
    public virtual IEnumerable<(Text Name, Check Check)> Waived(Record record) => [];

    /// <summary>The decimals of an item's value, where the regulation sets them.</summary>
    public virtual int? Decimals(Dossier dossier, Item item) => null;

    /// <summary>Intermediate results, which only the original record shows.</summary>
    public virtual IEnumerable<Fact> Workings(Dossier dossier) => [];

    /// <summary>The results that the original record shows beside a list of readings.</summary>
    public virtual IEnumerable<Derived> Beside(Dossier dossier, FieldDescriptor list) => [];

    /// <summary>One result of each point that has it, as a column.</summary>
    protected static Derived PointColumn(Dossier dossier, string name, Column column, Func<double, Figure> print) =>
        new(
            column,
            [
                .. dossier
                    .Evaluation.Points.Where(point => point.Values.ContainsKey(name))
                    .Select(point => (Cell?)print(point.Values[name])),
            ]
        );
}
