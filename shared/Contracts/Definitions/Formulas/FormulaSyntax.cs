using Calibration.Contracts.Definitions.Source;
using Parlot;
using Parlot.Fluent;
using static Parlot.Fluent.Parsers;

namespace Calibration.Contracts.Definitions.Formulas;

/// <summary>A formula as it is written, before its names and units are looked up.</summary>
internal abstract record FormulaSyntax
{
    public const int MaxLength = 500;
    public const int MaxBrackets = 20;

    private static readonly Parser<FormulaSyntax> Grammar = BuildGrammar();

    /// <summary>The formula in a text; null if it has a mistake.</summary>
    public static FormulaSyntax? Parse(SourceText source, MistakeLog log)
    {
        var text = source.Text;
        if (text.Length > MaxLength || DeepestBracket(text) > MaxBrackets)
        {
            log.Add(source.Line, "formula_size", MaxLength, MaxBrackets);
            return null;
        }

        if (Grammar.TryParse(text, out var syntax, out var error))
        {
            return syntax;
        }

        var rest = text[Math.Min(error?.Position.Offset ?? 0, text.Length)..].Trim();
        var code = error?.Message is "syntax.bracket" or "syntax.operator" ? error.Message : "syntax.value";
        log.Add(source.Line, code, rest.Length == 0 ? DefinitionTexts.Get("at_end") : DefinitionTexts.Get("at", rest));
        return null;
    }

    public static bool IsUnit(string text) => text.Length > 0 && StartsUnit(text[0]) && text.All(ContinuesUnit);

    private static bool StartsUnit(char character) => char.IsLetter(character) || character is '%' or '°' or '′';

    private static bool ContinuesUnit(char character) =>
        StartsUnit(character) || char.IsNumber(character) || character is '/' or '_';

    private static int DeepestBracket(string text)
    {
        var (depth, deepest) = (0, 0);
        foreach (var bracket in text.Where(character => character is '(' or ')'))
        {
            depth += bracket == '(' ? 1 : -1;
            deepest = Math.Max(deepest, depth);
        }

        return deepest;
    }

    private static Parser<FormulaSyntax> BuildGrammar()
    {
        var formula = Deferred<FormulaSyntax>();
        var close = Parsers.Terms.Char(')').ElseError("syntax.bracket");
        var unit = Parsers
            .Terms.Pattern(StartsUnit)
            .And(Literals.Pattern(ContinuesUnit).Else(new TextSpan("")))
            .Then(parts => $"{parts.Item1}{parts.Item2}");
        var number = Parsers
            .Terms.Pattern(character => char.IsAsciiDigit(character) || character == '.')
            .And(unit.Else(""))
            .Then<FormulaSyntax>(parts => new Literal($"{parts.Item1}", parts.Item2));
        var arguments = Parsers.Terms.Char('(').SkipAnd(Separated(Parsers.Terms.Char(','), formula)).AndSkip(close);
        var nameOrCall = Parsers
            .Terms.Pattern(character => char.IsLetterOrDigit(character) || character == '_')
            .And(arguments.Else([]))
            .Then<FormulaSyntax>(parts =>
                parts.Item2.Count == 0 ? new Mention($"{parts.Item1}") : new Call($"{parts.Item1}", parts.Item2)
            );
        var value = OneOf(number, nameOrCall, Parsers.Terms.Char('(').SkipAnd(formula).AndSkip(close))
            .ElseError("syntax.value");
        var negative = Parsers
            .Terms.Char('-')
            .SkipAnd(value)
            .Then<FormulaSyntax>(operand => new Call("-", [new Literal("0", ""), operand]));
        var signed = negative.Or(value);

        formula.Parser = Chain(Chain(Chain(signed, "*", "/"), "+", "-"), "<=", ">=", "<>", "<", ">", "=");
        return formula.AndSkip(Always().Eof().ElseError("syntax.operator"));
    }

    private static Parser<FormulaSyntax> Chain(Parser<FormulaSyntax> operand, params string[] signs) =>
        operand.LeftAssociative([
            .. signs.Select(sign =>
                (
                    Parsers.Terms.Text(sign),
                    (Func<FormulaSyntax, FormulaSyntax, FormulaSyntax>)((left, right) => new Call(sign, [left, right]))
                )
            ),
        ]);

    /// <summary>A number, with its unit if it has one.</summary>
    public sealed record Literal(string Digits, string Unit) : FormulaSyntax;

    public sealed record Mention(string Name) : FormulaSyntax;

    /// <summary>A function or an operator, with its arguments.</summary>
    public sealed record Call(string Function, IReadOnlyList<FormulaSyntax> Arguments) : FormulaSyntax;
}
