using System.Globalization;
using Calibration.Contracts.Definitions.Source;
using Calibration.Metrology;

namespace Calibration.Contracts.Definitions.Formulas;

/// <summary>Looks up the names in a definition's formulas, which may stand in any order, and checks their units.</summary>
internal sealed class FormulaCompiler(MistakeLog log)
{
    public const int MaxDepth = 100;

    private readonly Dictionary<string, (int Line, Func<Formula> Compile)> declared = [];
    private readonly Dictionary<string, Formula> compiled = new(BuiltInNames.All);
    private readonly List<string> underWay = [];
    private readonly HashSet<string> mentioned = [];
    private int depth;

    /// <summary>The units that a number may have: the common ones, and those of the definition's measurements.</summary>
    public List<string> Units { get; } = [.. DefinedUnit.Common];

    public IEnumerable<string> Names => declared.Keys.Concat(BuiltInNames.All.Keys);

    public bool Has(string name) => declared.ContainsKey(name) || BuiltInNames.All.ContainsKey(name);

    public int LineOf(string name) => declared[name].Line;

    public bool WasMentioned(string name) => mentioned.Contains(name);

    public void Declare(SourceText name, Func<Formula> compile)
    {
        var isReserved =
            name.Text is BuiltInNames.Sequence or PointValueNames.StandardCorrection or PointValueNames.AcceptanceLimit;
        if (isReserved || BuiltInNames.All.ContainsKey(name.Text))
        {
            log.Add(name.Line, "built_in", name.Text);
        }
        else if (!declared.TryAdd(name.Text, (name.Line, compile)))
        {
            log.Add(name.Line, "repeated", name.Text, declared[name.Text].Line);
        }
    }

    /// <summary>Compiles each name, so that one which nothing uses is checked too.</summary>
    public void CompileAll()
    {
        foreach (var (name, declaration) in declared)
        {
            Named(name, declaration.Line);
        }
    }

    public Formula Compile(SourceNode? node) =>
        node.AsCode(log) is { } text && FormulaSyntax.Parse(text, log) is { } syntax
            ? Compile(syntax, text.Line)
            : Formula.Broken;

    /// <summary>A formula for a place that needs a certain kind of quantity; null if the place is empty.</summary>
    public Formula? Compile(SourceNode? node, Dimension dimension, Grain finest) =>
        node is null ? null : Require(Compile(node), node.Line, dimension, finest);

    public Formula Require(Formula formula, int line, Dimension dimension, Grain finest)
    {
        if (!formula.Dimension.Suits(dimension))
        {
            var isBare = formula.Dimension.Suits(Dimension.Number) && dimension != Dimension.Truth;
            var example = dimension.OwnUnit is { } unit ? $"5 {unit}" : "0.5 kPa, 0.1 % * span";
            log.Add(line, isBare ? "unit.missing" : "unit.wrong", formula.Dimension.Name, dimension.Name, example);
        }
        else if (formula.Grain > finest)
        {
            log.Add(line, finest == Grain.Record ? "grain.record" : "grain.point");
        }

        return formula;
    }

    public Formula Named(string name, int line)
    {
        mentioned.Add(name);
        if (compiled.TryGetValue(name, out var formula))
        {
            return formula;
        }

        if (!declared.TryGetValue(name, out var declaration))
        {
            log.AddUnknown(line, "unknown_name", name, Names);
            return Formula.Broken;
        }

        if (underWay.IndexOf(name) is >= 0 and var start)
        {
            log.Add(line, "circle", name, string.Join(" → ", underWay.Skip(start).Append(name)));
            return Formula.Broken;
        }

        underWay.Add(name);
        formula = declaration.Compile();
        underWay.Remove(name);
        return compiled[name] = formula;
    }

    private Formula Compile(FormulaSyntax syntax, int line)
    {
        depth++;
        var formula = syntax switch
        {
            _ when depth > MaxDepth => null,
            FormulaSyntax.Literal literal => Number(literal, line),
            FormulaSyntax.Mention mention => Named(mention.Name, line),
            _ => Apply((FormulaSyntax.Call)syntax, line),
        };
        depth--;
        if (formula is not { Depth: <= MaxDepth })
        {
            log.Add(line, "formula_depth", MaxDepth);
            return Formula.Broken;
        }

        return formula;
    }

    private Formula Apply(FormulaSyntax.Call call, int line) =>
        new FormulaCall(
            call.Function,
            [.. call.Arguments.Select(operand => Compile(operand, line))],
            line,
            log
        ).Compile();

    private Formula Number(FormulaSyntax.Literal literal, int line)
    {
        if (
            !decimal.TryParse(
                literal.Digits,
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var value
            )
        )
        {
            log.Add(line, "number", literal.Digits);
            return Formula.Broken;
        }

        if (literal.Unit.Length == 0)
        {
            return Formula.Of(value, value == 0 ? Dimension.Any : Dimension.Number);
        }

        if (!Units.Contains(literal.Unit))
        {
            AddUnknownUnit(literal, line);
            return Formula.Broken;
        }

        var unit = new DefinedUnit(literal.Unit);
        if (value == 0 || unit.Dimension != Dimension.Pressure)
        {
            return Formula.Of(unit.ToFormula(value, PressureUnit.Pa), unit.Dimension);
        }

        return new(Dimension.Pressure, Grain.Record, (run, _) => unit.ToFormula(value, run.Inputs.Unit))
        {
            Line = line,
        };
    }

    private void AddUnknownUnit(FormulaSyntax.Literal literal, int line)
    {
        if (Has(literal.Unit))
        {
            log.Add(line, "syntax.times", literal.Digits, literal.Unit);
        }
        else if (literal.Unit.Split('/', 2) is [var unit, var divisor] && Units.Contains(unit))
        {
            log.Add(line, "syntax.slash", literal.Digits, unit, divisor);
        }
        else
        {
            log.AddUnknown(line, "unknown_unit", literal.Unit, Units);
        }
    }
}
