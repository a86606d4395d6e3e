using Calibration.Metrology;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Definitions.Formulas;

/// <summary>What a formula gave, and the name of an input that it asked for and the record lacks, if there is one.</summary>
internal readonly record struct FormulaResult(decimal? Value, string? Lacks);

/// <summary>A formula cannot be worked out for a record.</summary>
internal sealed class FormulaException(Text cause) : Exception(cause.English)
{
    public Text Cause => cause;
}

/// <summary>Works out formulas for one record. Each is worked out once at each place, and the whole has a limit.</summary>
internal sealed class FormulaRun
{
    public const int MaxSteps = 250_000;

    // A third has no decimal form. Its last digits must not push a value that equals its limit past it.
    private const int KeptDigits = 20;
    private const int KeptDecimals = 22;

    private readonly Dictionary<(Formula, FormulaPlace), FormulaResult> known = [];
    private readonly Dictionary<FormulaPlace, IndicatorReading> readings = [];
    private readonly ILookup<FormulaPlace, FormulaPlace> byPoint;
    private string? lacks;
    private int steps;

    public FormulaRun(FormulaInputs inputs)
    {
        Inputs = inputs;
        foreach (var reading in inputs.Readings)
        {
            readings.TryAdd(reading.Place, reading);
        }

        byPoint = readings
            .Keys.OrderBy(place => (place.Pressure, place.Cycle, place.Stroke))
            .ToLookup(place => place.At(Grain.Point));
        WasAdjusted = readings.Keys.Any(place => place.AsFound);
    }

    public FormulaInputs Inputs { get; }

    public bool WasAdjusted { get; }

    /// <summary>The points that were read, rising.</summary>
    public IEnumerable<FormulaPlace> Points(bool asFound = false) =>
        byPoint.Select(point => point.Key).Where(point => point.AsFound == asFound);

    /// <summary>The places of one point at which a formula of some grain has its values.</summary>
    public IEnumerable<FormulaPlace> Within(FormulaPlace point, Grain grain) =>
        grain <= Grain.Point ? [point] : byPoint[point.At(Grain.Point)].Select(place => place.At(grain)).Distinct();

    public IndicatorReading? ReadingAt(FormulaPlace place) => readings.GetValueOrDefault(place);

    /// <summary>A formula's value, ready to be judged or reported.</summary>
    /// <exception cref="FormulaException">It divides by zero, overflows, or takes too much work.</exception>
    public FormulaResult Result(Formula formula, FormulaPlace place = default)
    {
        var result = Apart(formula, place);
        return result with { Value = result.Value is { } value ? Tidy(value) : null };
    }

    public static decimal Tidy(decimal value) =>
        Rounding.Trimmed(Math.Round(value, Math.Clamp(KeptDigits - Rounding.Exponent(value), 0, KeptDecimals)));

    /// <summary>The value of an operand. What it lacks, the formula that asks for it lacks too.</summary>
    public decimal? Value(Formula formula, FormulaPlace place)
    {
        var result = Apart(formula, place);
        lacks ??= result.Lacks;
        return result.Value;
    }

    /// <summary>The value of an operand, without passing on what it lacks.</summary>
    public FormulaResult Apart(Formula formula, FormulaPlace place)
    {
        if (++steps > MaxSteps)
        {
            throw new FormulaException(DefinitionTexts.Get("run.work", MaxSteps));
        }

        place = place.At(formula.Grain);
        if (known.TryGetValue((formula, place), out var result))
        {
            return result;
        }

        var outer = lacks;
        lacks = null;
        try
        {
            result = new(formula.Work(this, place), lacks);
        }
        catch (ArithmeticException error)
        {
            throw Failure(error is DivideByZeroException ? "run.zero" : "run.range", formula, place);
        }

        lacks = outer;
        return known[(formula, place)] = result;
    }

    /// <summary>An input that the record must give, if a formula asks for it.</summary>
    public T? Need<T>(string name, T? input)
    {
        lacks ??= input is null ? name : null;
        return input;
    }

    private FormulaException Failure(string key, Formula formula, FormulaPlace place)
    {
        var where =
            formula.Grain == Grain.Record
                ? DefinitionTexts.Get("run.record")
                : DefinitionTexts.Get("run.point", place.Pressure, Inputs.Unit.Symbol);
        return new(DefinitionTexts.Get(key, formula.Line, where));
    }
}
