using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Reporting;

/// <summary>One point of a plot.</summary>
internal sealed record PlotMark(double X, double Y)
{
    /// <summary>True for a down stroke, or a result before an adjustment.</summary>
    public bool Hollow { get; init; }

    /// <summary>True for a point beyond its limit, or an outlier.</summary>
    public bool Flagged { get; init; }

    /// <summary>Half the length of its whisker; zero for none.</summary>
    public double Uncertainty { get; init; }

    /// <summary>The limit of its magnitude, which holds up to the next point.</summary>
    public double? Limit { get; init; }
}

/// <summary>What is plotted, for a page to draw.</summary>
internal sealed record ResultPlot(Text Title, Text Across, Text Up, Text Legend, IReadOnlyList<PlotMark> Marks)
{
    /// <summary>The straight line that the marks should follow, if there is one.</summary>
    public Func<double, double>? Line { get; init; }

    /// <summary>True to keep zero in the middle.</summary>
    public bool Centred { get; init; }

    /// <summary>The errors at each pressure, with their uncertainties and limits; nothing while there are none.</summary>
    public static IEnumerable<ResultPlot> OfErrors(
        ResultDefinition pressure,
        ResultDefinition error,
        IEnumerable<ResultRow> points,
        IEnumerable<ResultRow> asFound
    )
    {
        List<PlotMark> judged = [.. Read(points)];
        List<PlotMark> earlier = [.. Read(asFound).Select(mark => new PlotMark(mark.X, mark.Y) { Hollow = true })];
        Text?[] legend =
        [
            ReportTexts.Get("plot.errors"),
            judged.Exists(mark => mark.Limit is not null) ? ReportTexts.Get("plot.limits") : null,
            earlier.Count > 0 ? ReportTexts.Get("plot.asFound") : null,
        ];
        if (judged.Count > 0)
        {
            yield return new(
                error.Label,
                pressure.Heading,
                error.Heading,
                ReportTexts.Join(" ", "", legend),
                [.. earlier, .. judged]
            )
            {
                Centred = true,
            };
        }

        IEnumerable<PlotMark> Read(IEnumerable<ResultRow> rows) =>
            rows.Where(row => row.Values.ContainsKey(error.Name))
                .Select(row => new PlotMark(row.Values[pressure.Name], row.Values[error.Name])
                {
                    Flagged = row.BeyondLimit,
                    Uncertainty = row.Values.GetValueOrDefault("expandedU"),
                    Limit = row.Values.TryGetValue("mpe", out var mpe) ? mpe : null,
                })
                .OrderBy(mark => mark.X);
    }
}
