using Calibration.Contracts.Definitions.Formulas;
using Calibration.Contracts.Definitions.Source;

namespace Calibration.Contracts.Definitions;

/// <summary>The whole numbers that a definition may ask for.</summary>
internal sealed record DefinedCounts(int Least, int Most)
{
    public static DefinedCounts Points { get; } = new(2, 41);

    public static DefinedCounts Series { get; } = new(1, 20);

    public static DefinedCounts Preloads { get; } = new(0, 10);

    public static DefinedCounts Months { get; } = new(1, 120);

    public bool Contains(decimal count) => decimal.IsInteger(count) && count >= Least && count <= Most;

    public int? Read(SourceNode? node, MistakeLog log)
    {
        var count = node.AsNumber(log);
        if (count is { } given && !Contains(given))
        {
            log.Add(node!.Line, "count", given, Least, Most);
            return null;
        }

        return (int?)count;
    }

    /// <exception cref="FormulaException">The formula gave no value, or one that is not allowed.</exception>
    public int Take(decimal? count, Formula formula)
    {
        if (count is not { } given || !Contains(given))
        {
            throw new FormulaException(DefinitionTexts.Get("run.count", formula.Line, Least, Most));
        }

        return (int)given;
    }
}
