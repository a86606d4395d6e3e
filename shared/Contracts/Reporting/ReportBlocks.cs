using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Reporting;

/// <summary>A numbered part of a document. Both the PDF and the DCC are written from these, so the two cannot differ.</summary>
internal sealed record ReportSection(string Id, Text Title, IReadOnlyList<ReportBlock> Blocks)
{
    /// <summary>The sections that have something to say.</summary>
    public static List<ReportSection> Filled(params IEnumerable<ReportSection?> sections) =>
        [.. sections.OfType<ReportSection>().Where(section => !section.Blocks.All(block => block.IsEmpty))];
}

internal abstract record ReportBlock
{
    public virtual bool IsEmpty => false;
}

internal sealed record ReportParagraph(Text Text, bool Strong = false) : ReportBlock
{
    public static ReportParagraph Of(string key, params object?[] arguments) => new(ReportTexts.Get(key, arguments));
}

/// <summary>Labelled values. One whose value is null was not recorded, and is left out.</summary>
internal sealed record FactList(params IReadOnlyList<ReportFact> All) : ReportBlock
{
    public IEnumerable<ReportFact> Present => All.Where(fact => fact.Value is not null);

    public override bool IsEmpty => !Present.Any();
}

/// <summary>What a quantity is to a program that reads the DCC.</summary>
internal enum QuantityRole
{
    None,
    ReferenceValue,
    MeasuredValue,
    MeasurementError,

    /// <summary>The limit of the error's magnitude, or an item's limit.</summary>
    AcceptanceLimit,
    Temperature,
    HumidityRelative,
}

internal sealed record ReportFact(string Id, Text Label, ReportCell? Value, QuantityRole Role = QuantityRole.None);

/// <summary>When a table's readings were taken, if the instrument was adjusted.</summary>
internal enum AdjustmentStage
{
    None,
    BeforeAdjustment,
    AfterAdjustment,
}

/// <summary>A table. A column in which every cell is null is left out.</summary>
internal sealed record ReportTable(
    string Id,
    IReadOnlyList<ReportColumn> Columns,
    IReadOnlyList<ReportRow> Rows,
    Text? Caption = null
) : ReportBlock
{
    public AdjustmentStage Stage { get; init; }

    public IEnumerable<int> Filled =>
        Enumerable.Range(0, Columns.Count).Where(column => Rows.Any(row => row.Cells[column] is not null));

    public override bool IsEmpty => !Filled.Any();
}

/// <summary>A column. If it has a unit, the heading names it and the cells are bare numbers.</summary>
internal sealed record ReportColumn(string Id, Text Title, string Unit = "", QuantityRole Role = QuantityRole.None)
{
    /// <summary>True for one that programs look for, and that a reader sees in the other columns.</summary>
    public bool DccOnly { get; init; }
}

/// <summary>A column of results beside a list of readings: one cell for each reading that stands.</summary>
internal sealed record DerivedColumn(ReportColumn Column, IReadOnlyList<ReportCell?> Cells);

/// <param name="Cells">One for each column.</param>
/// <param name="Superseded">Why the row is struck through; empty if it stands.</param>
/// <param name="Marked">True if the row is beyond its limit.</param>
/// <param name="Id">What the row is of, for the DCC; empty for a point.</param>
internal sealed record ReportRow(
    IReadOnlyList<ReportCell?> Cells,
    string Superseded = "",
    bool Marked = false,
    string Id = ""
)
{
    /// <summary>The conformity that the document states of the row; null if it states none.</summary>
    public bool? Conforms { get; init; }
}

/// <summary>Words, or a figure with the words that print it.</summary>
internal sealed record ReportCell(Text Text, Figure? Figure = null, bool Struck = false)
{
    /// <summary>The upper end, if the figure is the lower end of a range.</summary>
    public Figure? Upper { get; init; }

    public static implicit operator ReportCell?(Text? text) => text is null ? null : new(text);

    public static implicit operator ReportCell?(string? text) =>
        string.IsNullOrWhiteSpace(text) ? null : new(ReportTexts.Plain(text));

    public static implicit operator ReportCell?(Figure? figure) =>
        figure is null ? null : new(ReportTexts.Plain(figure.ToString()), figure);
}
