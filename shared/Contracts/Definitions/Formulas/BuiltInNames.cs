using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Definitions.Formulas;

/// <summary>The names that a record gives to formulas.</summary>
internal static class BuiltInNames
{
    public const string Class = "class";
    public const string Sequence = "sequence";
    public const string Division = "division";
    public const string Resolution = "resolution";
    public const string StatedMpe = "statedMpe";
    public const string Untapped = "untapped";
    public const string PreviousError = "previousError";

    private const decimal StandardAtmosphereHpa = 1013.25m;

    public static IReadOnlyDictionary<string, Formula> All { get; } =
        new Dictionary<string, Formula>
        {
            ["yes"] = Formula.Of(1, Dimension.Truth),
            ["no"] = Formula.Of(0, Dimension.Truth),
            ["none"] = Formula.Dash,
            ["isFirst"] = new(Dimension.Truth, Grain.Record, (run, _) => run.Inputs.IsFirst ? 1 : 0),
            [Class] = new(Dimension.Number, Grain.Record, (run, _) => run.Need(Class, run.Inputs.Class)),
            ["lower"] = OfRecord(run => run.Inputs.Lower),
            ["upper"] = OfRecord(run => run.Inputs.Upper),
            ["span"] = OfRecord(run => run.Inputs.Upper - run.Inputs.Lower),
            [Division] = OfRecord(run => run.Need(Division, run.Inputs.Division)),
            [Resolution] = OfRecord(run => run.Need(Resolution, run.Inputs.Resolution)),
            ["barometer"] = OfRecord(run => Barometer(run.Inputs)),
            ["pressure"] = new(Dimension.Pressure, Grain.Point, (_, place) => place.Pressure),
            [StatedMpe] = new(Dimension.Pressure, Grain.Point, (run, place) =>
                run.Need(StatedMpe, run.Inputs.StatedMpe(place.Pressure))
            ),
            [PreviousError] = Measured(Grain.Point, (run, place) =>
                run.Inputs.PreviousErrors.TryGetValue(place.Pressure, out var error) ? error : null
            ),
            ["up"] = Measured(Grain.Cycle, (run, at) => run.ReadingAt(at with { Stroke = Direction.Up })?.Indication),
            ["down"] = Measured(Grain.Cycle, (run, at) =>
                run.ReadingAt(at with { Stroke = Direction.Down })?.Indication
            ),
            ["indication"] = Measured(Grain.Reading, (run, place) => run.ReadingAt(place)?.Indication),
            [Untapped] = Measured(Grain.Reading, (run, place) =>
                run.ReadingAt(place) is { } reading ? run.Need(Untapped, reading.Untapped) : null
            ),
        };

    /// <summary>True for an input that describes the instrument, and without which a record is not usable.</summary>
    public static bool IsSetting(string name) => name is Class or Sequence or Division or Resolution or StatedMpe;

    /// <summary>The barometer in the instrument's unit; the standard atmosphere if it was not recorded.</summary>
    public static decimal Barometer(FormulaInputs inputs) =>
        PressureUnit.Pa.ConvertTo(inputs.Unit, 100 * (inputs.BarometerHpa ?? StandardAtmosphereHpa));

    private static Formula OfRecord(Func<FormulaRun, decimal?> pressure) =>
        new(Dimension.Pressure, Grain.Record, (run, _) => pressure(run));

    private static Formula Measured(Grain grain, Func<FormulaRun, FormulaPlace, decimal?> pressure) =>
        new(Dimension.Pressure, grain, pressure) { IsMeasured = true };
}
