using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Reporting;

/// <summary>What one procedure's documents say beyond the cover, the standards, the items and the readings, which all share.</summary>
internal sealed record ProcedureReport
{
    /// <summary>The regulation, by number and title.</summary>
    public required Text Basis { get; init; }

    /// <summary>What else identifies the regulation.</summary>
    public IReadOnlyList<ReportBlock?> BasisDetails { get; init; } = [];

    public required IReadOnlyList<ReportFact> InstrumentFacts { get; init; }

    public required IReadOnlyList<ReportFact> ConditionFacts { get; init; }

    /// <summary>What an item's value is, by the item's id, where its name does not say: that of "area" is a deviation.</summary>
    public required Dictionary<string, Text> Measures { get; init; }

    /// <summary>The sections that follow the table of items. A null is left out.</summary>
    public required IReadOnlyList<ReportSection?> Sections { get; init; }

    /// <summary>Intermediate results, which only the original record shows.</summary>
    public required IReadOnlyList<ReportFact> Workings { get; init; }

    /// <summary>The results that the original record shows beside each kind of reading.</summary>
    public Dictionary<MessageDescriptor, DerivedColumn[]> Beside { get; init; } = [];

    /// <summary>Equipment that the body names.</summary>
    public IReadOnlyList<Device> OtherEquipment { get; init; } = [];

    /// <summary>The headings of columns of readings whose fields' own names would mislead.</summary>
    public Dictionary<FieldDescriptor, Text> ColumnTitles { get; init; } = [];

    /// <summary>The tables that the original record shows in place of a list's own, by the kind of its rows.</summary>
    public Dictionary<MessageDescriptor, ReportTable> Transcribed { get; init; } = [];

    /// <summary>The class that a pass confirms, if it is not the nameplate's.</summary>
    public double? VerifiedClass { get; init; }

    /// <summary>The part of the instrument's range that the conclusion holds for, if it is not the whole.</summary>
    public Text? Scope { get; init; }
}
