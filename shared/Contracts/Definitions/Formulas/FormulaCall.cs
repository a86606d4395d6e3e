using Calibration.Contracts.Definitions.Source;
using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Definitions.Formulas;

/// <summary>An operator or a function with its operands: what units it takes and gives, and how it is worked out.</summary>
internal sealed class FormulaCall(string function, IReadOnlyList<Formula> operands, int line, MistakeLog log)
{
    /// <summary>Each function, with the number of its arguments; null for one or more.</summary>
    public static IReadOnlyDictionary<string, int?> Functions { get; } =
        new Dictionary<string, int?>(StringComparer.OrdinalIgnoreCase)
        {
            ["abs"] = 1,
            ["sqrt"] = 1,
            ["max"] = null,
            ["min"] = null,
            ["mean"] = null,
            ["stdev"] = null,
            ["count"] = null,
            ["if"] = 3,
            ["and"] = null,
            ["or"] = null,
            ["given"] = 1,
            ["atZero"] = 1,
            ["asFound"] = 1,
        };

    private Grain Finest => operands.Max(operand => operand.Grain);

    public Formula Compile()
    {
        if (char.IsLetterOrDigit(function[0]) || function[0] == '_')
        {
            return HasItsArguments() ? Function() : Formula.Broken;
        }

        return function switch
        {
            "+" => Binary(Common(operands), (left, right) => left + right),
            "-" => Binary(Common(operands), (left, right) => left - right),
            "*" => Binary(Product(1), (left, right) => left * right),
            "/" => Quotient(),
            "<" => Comparison(order => order < 0),
            "<=" => Comparison(order => order <= 0),
            ">" => Comparison(order => order > 0),
            ">=" => Comparison(order => order >= 0),
            "=" => Comparison(order => order == 0),
            _ => Comparison(order => order != 0),
        };
    }

    /// <summary>The one dimension that several formulas must share.</summary>
    public static Dimension Shared(IEnumerable<Formula> formulas, Action<Formula, Dimension> differs)
    {
        var shared = Dimension.Any;
        foreach (var formula in formulas)
        {
            if (shared.IsOpen)
            {
                shared = formula.Dimension == Dimension.Any ? shared : formula.Dimension;
            }
            else if (!shared.Suits(formula.Dimension))
            {
                differs(formula, shared);
                return Dimension.Unknown;
            }
        }

        return shared;
    }

    private bool HasItsArguments()
    {
        if (!Functions.TryGetValue(function, out var count))
        {
            log.AddUnknown(line, "unknown_function", function, Functions.Keys);
            return false;
        }

        if (count is not null && count != operands.Count)
        {
            log.Add(line, "arguments", function, count, operands.Count);
            return false;
        }

        return true;
    }

    private Formula Function() =>
        function.ToUpperInvariant() switch
        {
            "ABS" => Unary(Common(operands), Math.Abs),
            "SQRT" => SquareRoot(),
            "MAX" => Statistic(Common(operands), values => values.Max(), takesPart: true),
            "MIN" => Statistic(Common(operands), values => values.Min(), takesPart: true),
            "MEAN" => Statistic(Common(operands), values => values.Average()),
            "STDEV" => Statistic(Common(operands), Deviation),
            "COUNT" => Statistic(Dimension.Number, values => values.Count),
            "IF" => Choice(),
            "AND" => Logic(decisive: 0),
            "OR" => Logic(decisive: 1),
            "GIVEN" => Made(Dimension.Truth, Finest, (run, at) => run.Apart(operands[0], at).Value is null ? 0 : 1),
            "ATZERO" => Moved(AtZero),
            _ => Moved((run, place) => run.Value(operands[0], place with { AsFound = run.WasAdjusted })),
        };

    private static decimal? Deviation(List<decimal> values) =>
        values.Count < 2 ? null : Rounding.ToDecimal(Scatter.StandardDeviation(values));

    private decimal? AtZero(FormulaRun run, FormulaPlace place)
    {
        var zero = place with { Pressure = 0 };
        return run.Within(zero, Grain.Reading).Any() ? run.Value(operands[0], zero) : 0;
    }

    private Formula Moved(Func<FormulaRun, FormulaPlace, decimal?> work) =>
        new(operands[0].Dimension, Finest, work, operands) { Line = line, IsMeasured = true };

    private Formula Made(Dimension dimension, Grain grain, Func<FormulaRun, FormulaPlace, decimal?> work) =>
        new(dimension, grain, work, operands) { Line = line };

    private Formula Unary(Dimension dimension, Func<decimal, decimal> work) =>
        Arithmetic(dimension, values => work(values[0]));

    private Formula Binary(Dimension dimension, Func<decimal, decimal, decimal> work) =>
        Arithmetic(dimension, values => work(values[0], values[1]));

    /// <summary>It has no value where an operand has none. Among constants it is worked out now, to find mistakes early.</summary>
    private Formula Arithmetic(Dimension dimension, Func<decimal[], decimal> work)
    {
        decimal? Apply(IEnumerable<decimal?> given)
        {
            decimal[] values = [.. given.OfType<decimal>()];
            return values.Length == operands.Count ? work(values) : null;
        }

        try
        {
            return Apply(operands.Select(operand => operand.Constant)) is { } constant
                ? Formula.Of(constant, dimension)
                : Made(dimension, Finest, (run, at) => Apply(operands.Select(operand => run.Value(operand, at))));
        }
        catch (ArithmeticException)
        {
            log.Add(line, "out_of_range");
            return Formula.Broken;
        }
    }

    private Formula Quotient()
    {
        if (operands[1].Constant == 0)
        {
            log.Add(line, "division_by_zero");
            return Formula.Broken;
        }

        return Binary(Product(-1), (left, right) => left / right);
    }

    private Formula SquareRoot()
    {
        if (Common(operands).Root() is not { } dimension)
        {
            log.Add(line, "unit.root", operands[0].Dimension.Name);
            return Formula.Broken;
        }

        return Unary(dimension, square =>
        {
            // One step of Newton's method takes the root from a double's 16 digits to a decimal's 28.
            var root = Rounding.ToDecimal(Math.Sqrt(Rounding.ToDouble(FormulaRun.Tidy(square))));
            return root == 0 ? 0 : (root + square / root) / 2;
        });
    }

    private Formula Comparison(Func<int, bool> holds)
    {
        Common(operands);
        return Binary(Dimension.Truth, (left, right) =>
            holds(FormulaRun.Tidy(left).CompareTo(FormulaRun.Tidy(right))) ? 1 : 0
        );
    }

    /// <summary>Takes every value that the operands have at a point.</summary>
    /// <param name="dimension">That of the result.</param>
    /// <param name="statistic">What is made of the values.</param>
    /// <param name="takesPart">True if the values so far say something, though the record lacks others.</param>
    private Formula Statistic(Dimension dimension, Func<List<decimal>, decimal?> statistic, bool takesPart = false) =>
        Made(dimension, Finest > Grain.Point ? Grain.Point : Finest, (run, point) =>
        {
            List<decimal> values = [];
            var isWhole = true;
            foreach (var operand in operands)
            {
                foreach (var place in run.Within(point, operand.Grain))
                {
                    isWhole &= run.Apart(operand, place).Lacks is null;
                    if (run.Value(operand, place) is { } value)
                    {
                        values.Add(value);
                    }
                }
            }

            return values.Count > 0 && (isWhole || takesPart) ? statistic(values) : null;
        });

    private Formula Choice()
    {
        RequireTruth([operands[0]]);
        var dimension = Shared(operands.Skip(1), AddMismatch);
        return Made(dimension, Finest, (run, place) =>
            run.Value(operands[0], place) is { } condition ? run.Value(operands[condition == 1 ? 1 : 2], place) : null
        );
    }

    /// <summary>Stops at the first operand that settles it, so that a later one may rely on an earlier <c>given</c>.</summary>
    private Formula Logic(decimal decisive)
    {
        RequireTruth(operands);
        var otherwise = 1 - decisive;
        return Made(Dimension.Truth, Finest, (run, place) =>
            operands.Select(operand => run.Value(operand, place)).FirstOrDefault(value => value != otherwise, otherwise)
        );
    }

    private void RequireTruth(IEnumerable<Formula> conditions)
    {
        foreach (var condition in conditions.Where(condition => !condition.Dimension.Suits(Dimension.Truth)))
        {
            log.Add(line, "unit.condition", function, condition.Dimension.Name);
        }
    }

    private bool AreQuantities(IEnumerable<Formula> formulas)
    {
        if (formulas.All(formula => formula.Dimension != Dimension.Truth))
        {
            return true;
        }

        log.Add(line, "unit.truth", function);
        return false;
    }

    private Dimension Common(IReadOnlyList<Formula> formulas) =>
        AreQuantities(formulas) ? Shared(formulas, AddMismatch) : Dimension.Unknown;

    private Dimension Product(int power) =>
        AreQuantities(operands) ? operands[0].Dimension.Times(operands[1].Dimension, power) : Dimension.Unknown;

    private void AddMismatch(Formula formula, Dimension other) =>
        log.Add(line, "unit.mixed", function, other.Name, formula.Dimension.Name);
}
