using Calibration.Contracts.Definitions.Formulas;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Definitions;

/// <summary>A procedure that a lab defines, read from a file that has no mistake.</summary>
internal sealed record Definition
{
    /// <summary>The file.</summary>
    public required string Text { get; init; }

    public required string Sha256 { get; init; }

    public required string Id { get; init; }

    public required string Edition { get; init; }

    public required Text Name { get; init; }

    /// <summary>What its writer says of it, such as where it comes from.</summary>
    public required Text? About { get; init; }

    /// <summary>Words in an instrument's name that suggest it. One that begins with - speaks against it.</summary>
    public required IReadOnlyList<string> InstrumentNames { get; init; }

    /// <summary>The first day on which work can have been done under it.</summary>
    public required DateOnly? Since { get; init; }

    /// <summary>The classes that its tables have; empty if it takes any class, or none.</summary>
    public required IReadOnlyList<decimal> Classes { get; init; }

    /// <summary>The clause of its first table by class.</summary>
    public required string ClassClause { get; init; }

    /// <summary>The sequences among which a record chooses; empty if there is no choice.</summary>
    public required IReadOnlyList<string> Sequences { get; init; }

    public required IReadOnlyList<DefinedMeasurement> Measurements { get; init; }

    public required IReadOnlyList<DefinedItem> Items { get; init; }

    public required PointRules Points { get; init; }

    public required RoomRules Room { get; init; }

    public required StandardRules Standard { get; init; }

    /// <summary>The longest interval; null in a calibration.</summary>
    public required IntervalRule? Interval { get; init; }

    public required DefinedBudget? Budget { get; init; }

    /// <summary>The certificate's table, after its column of pressures.</summary>
    public required IReadOnlyList<DefinedColumn> Columns { get; init; }

    /// <summary>Those of <see cref="PointValueNames"/> that it has. Each point reports them, printed or not.</summary>
    public required IReadOnlyDictionary<string, Formula> PointValues { get; init; }

    public required IReadOnlyList<DefinedExample> Examples { get; init; }

    public required bool UsesUntapped { get; init; }

    public required bool UsesDivision { get; init; }

    public required bool UsesResolution { get; init; }

    public required bool UsesPrevious { get; init; }

    public bool IsCalibration => Interval is null;

    /// <summary>The budget's rows, the standard's own first.</summary>
    public IReadOnlyList<DefinedTerm> Terms => Budget?.Terms ?? [];
}

/// <summary>The results at a point that mean the same in every procedure. Plans, plots, drift and recalls read them.</summary>
internal static class PointValueNames
{
    public const string Pressure = "pressure";
    public const string Mean = "mean";
    public const string MeanError = "meanError";
    public const string Mpe = "mpe";
    public const string Uc = "uc";
    public const string ExpandedU = "expandedU";
    public const string StandardCorrection = "standardCorrection";
    public const string AcceptanceLimit = "acceptanceLimit";

    /// <summary>Those that are worked out by formulas.</summary>
    public static IReadOnlyList<string> Formulas { get; } = [Mean, MeanError, Mpe, Uc, ExpandedU];
}

/// <summary>A single value that is measured besides the series.</summary>
internal sealed record DefinedMeasurement(string Id, Text Name, DefinedUnit Unit);

/// <summary>An inspection, or a value whose magnitude must be within a limit, or which must reach a least value.</summary>
internal sealed record DefinedItem(string Id, Text Name, string Clause, IReadOnlyList<Record.Types.Kind> RequiredIn)
{
    public Formula? Value { get; init; }

    public Formula? Limit { get; init; }

    public bool LimitIsMinimum { get; init; }

    public DefinedUnit Unit { get; init; } = DefinedUnit.None;

    public bool IsInspection => Value is null;
}

internal sealed record DefinedColumn(string Id, Text Name, DefinedUnit Unit, Formula Value);

/// <summary>How the readings are taken. Series alternate up and down, so three are up, down and up.</summary>
internal sealed record PointRules(string Clause, Formula Least, Formula Series)
{
    public Formula? Preloads { get; init; }

    /// <summary>The pressures that must be points.</summary>
    public IReadOnlyList<Formula> Include { get; init; } = [];

    /// <summary>A pressure that some point must reach or pass, going away from zero.</summary>
    public Formula? Reach { get; init; }

    /// <summary>The least step to which the instrument is read.</summary>
    public Formula? Step { get; init; }
}

internal sealed record RoomRules(string Clause, Formula Lowest, Formula Highest, Formula? Humidity, Formula? Soak);

internal sealed record StandardRules(string Clause, Formula? MaxMpe);

internal sealed record IntervalRule(string Clause, int Months);
