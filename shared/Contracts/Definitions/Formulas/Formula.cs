using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Definitions.Formulas;

/// <summary>How often a formula has a value: once in a record, or at each point, cycle or reading.</summary>
internal enum Grain
{
    Record,
    Point,
    Cycle,
    Reading,
}

/// <summary>Where in a record a formula is worked out. What is finer than the formula's grain is not looked at.</summary>
internal readonly record struct FormulaPlace(
    decimal Pressure = 0,
    bool AsFound = false,
    int Cycle = 0,
    Direction Stroke = default
)
{
    public FormulaPlace At(Grain grain) =>
        grain switch
        {
            Grain.Record => default,
            Grain.Point => new(Pressure, AsFound),
            Grain.Cycle => new(Pressure, AsFound, Cycle),
            _ => this,
        };
}

/// <summary>A formula whose names and units were checked. It gives null where it has no value.</summary>
internal sealed class Formula(
    Dimension dimension,
    Grain grain,
    Func<FormulaRun, FormulaPlace, decimal?> work,
    params IReadOnlyList<Formula> operands
)
{
    /// <summary>Stands for a formula with a mistake.</summary>
    public static Formula Broken { get; } = new(Dimension.Unknown, Grain.Record, (_, _) => null);

    /// <summary>A table's dash.</summary>
    public static Formula Dash { get; } = new(Dimension.Any, Grain.Record, (_, _) => null);

    public Dimension Dimension => dimension;

    public Grain Grain => grain;

    public Func<FormulaRun, FormulaPlace, decimal?> Work => work;

    public int Depth { get; } = 1 + operands.Select(operand => operand.Depth).DefaultIfEmpty().Max();

    /// <summary>True if it depends on what is measured, so that a plan cannot know it.</summary>
    public bool IsMeasured { get; init; } = operands.Any(operand => operand.IsMeasured);

    /// <summary>Its value, if that is the same in every record.</summary>
    public decimal? Constant { get; init; }

    /// <summary>Its line in the file; 0 for a built-in name.</summary>
    public int Line { get; init; }

    /// <summary>The same formula, used on another line.</summary>
    public Formula OnLine(int line) =>
        new(dimension, grain, (run, place) => run.Value(this, place), this) { Line = line, Constant = Constant };

    public static Formula Of(decimal constant, Dimension dimension) =>
        new(dimension, Grain.Record, (_, _) => constant) { Constant = constant };
}
