using Calibration.Contracts.V1;
using Calibration.Metrology;

namespace Calibration.Contracts.Reporting;

/// <summary>The results that the procedures for pistons share.</summary>
internal static class PistonResults
{
    public const string AreaUnit = "cm²";

    /// <summary>A0 and its uncertainty, and the conditions under which it was found.</summary>
    public static ResultDefinition[] Area() =>
        [
            new("a0Cm2", AreaUnit, AreaAtZero, ResultRank.Chief),
            new(
                "expandedURelative",
                "",
                (value, _) => Figure.Uncertainty(value) with { HasPower = true },
                ResultRank.Chief
            ),
            new("coverageFactor", "", PrintRules.Nominal, ResultRank.Chief),
            new("uRelative", "", PrintRules.Scientific(3)),
            new("uTypeARelative", "", PrintRules.Scientific(3)),
            new("gravityMS2", "m/s²", PrintRules.Brief(7)),
            new("airDensityKgM3", "kg/m³", PrintRules.Brief(5)),
        ];

    /// <summary>Each weight's masses, and the conditions for which the weights are made.</summary>
    public static ResultDefinition[] Weights(IEnumerable<Weight> weights, Evaluation evaluation)
    {
        var decimals = MassDecimals(weights);
        var mass = PrintRules.Decimals(decimals);
        return
        [
            new("useGravityMS2", "m/s²", PrintRules.Brief(7), ResultRank.Chief),
            new("useAirDensityKgM3", "kg/m³", PrintRules.Brief(5)),
            new("mpePercent", "%", PrintRules.PlusOrMinus),
            new("targetKg", "kg", mass),
            new("actualKg", "kg", mass),
            new("errorPercent", "%", AgainstItem(evaluation, "masses", 5)),
            new("trimMg", "mg", (value, _) => Figure.Fixed(value, Math.Max(0, decimals - 6)).Signed()),
            new("trueMassKg", "kg", mass, ResultRank.Unlisted),
            new("conventionalMassKg", "kg", mass, ResultRank.Unlisted),
        ];
    }

    /// <summary>With the digits that show on which side of an item's limit a value lies.</summary>
    public static PrintRule AgainstItem(Evaluation evaluation, string id, int? decimals)
    {
        if (evaluation.Items.FirstOrDefault(item => item.Id == id) is not { } item)
        {
            return decimals is null ? PrintRules.Brief(3) : PrintRules.Decimals(decimals.Value);
        }

        var failed = item.Outcome == Item.Types.Outcome.Fail;
        return (value, _) =>
            Figure.Judged(value, item.Limit, false, failed && Math.Abs(value) > item.Limit, "", decimals).Value;
    }

    /// <summary>
    /// A0 to the place of its uncertainty. Without one, seven digits keep the rounding under a tenth of the finest
    /// class's limit.
    /// </summary>
    public static Figure AreaAtZero(double area, IReadOnlyDictionary<string, double> values) =>
        values.TryGetValue("expandedURelative", out var relative) && relative > 0
            ? Figure.WithUncertainty(area, relative * area, values.GetValueOrDefault("coverageFactor", 2), "").Result
            : Figure.Significant(area, 7);

    /// <summary>What each balance gave with the line that they should follow, and then their distances from it.</summary>
    /// <param name="result">What each balance gives.</param>
    /// <param name="along">What they are plotted against; null for their number.</param>
    /// <param name="evaluation">Has the balances.</param>
    /// <param name="line">Null while there is no result.</param>
    /// <param name="lineName">The key of the text that says what the line is.</param>
    public static IEnumerable<ResultPlot> Plots(
        ResultDefinition result,
        ResultDefinition? along,
        Evaluation evaluation,
        Func<double, double>? line,
        string lineName
    )
    {
        List<PlotMark> marks =
        [
            .. evaluation.Points.Where(point => point.Values.ContainsKey(result.Name)).Select(Mark),
        ];
        var across = along?.Heading ?? ReportTexts.Get("plot.balance");
        var outlier = marks.Exists(mark => mark.Flagged) ? ReportTexts.Get("plot.outlier") : null;
        var strokes = ReportTexts.Join(" ", "", [ReportTexts.Get("plot.strokes"), outlier]);
        if (marks.Count == 0)
        {
            yield break;
        }

        var legend = ReportTexts.Join(" ", "", [strokes, line is null ? null : ReportTexts.Get(lineName)]);
        yield return new(result.Label, across, result.Heading, legend, marks) { Line = line };
        if (line is not null)
        {
            List<PlotMark> residuals = [.. marks.Select(mark => mark with { Y = ((mark.Y / line(mark.X)) - 1) * 1e6 })];
            yield return new(ReportTexts.Get("plot.residuals"), across, ReportTexts.Plain("× 10⁻⁶"), strokes, residuals)
            {
                Line = _ => 0,
                Centred = true,
            };
        }

        PlotMark Mark(ResultRow row, int index) =>
            new(along is null ? index + 1 : row.Values[along.Name], row.Values[result.Name])
            {
                Hollow = row.Label == "DOWN",
                Flagged = row.Outlier,
            };
    }

    /// <summary>The level line at one of an evaluation's values; null while it lacks that.</summary>
    public static Func<double, double>? Level(Evaluation evaluation, string name) =>
        evaluation.Values.TryGetValue(name, out var mean) ? _ => mean : null;

    // To the balance's own resolution, and fine enough to show an error of one part in 100 000 of the lightest weight.
    private static int MassDecimals(IEnumerable<Weight> weights)
    {
        var masses = weights
            .Where(weight => weight.Superseded.Length == 0)
            .Select(weight => weight.HasMassKg ? weight.MassKg : weight.ConventionalMassKg)
            .Where(mass => mass is > 0 and < 1e9)
            .DefaultIfEmpty(1)
            .ToList();
        return Math.Min(
            9,
            Math.Max(Figure.Resolution(masses), 5 - Rounding.Exponent(Figure.Exact(masses.Min()).Value))
        );
    }
}
