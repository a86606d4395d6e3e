using Calibration.Documents.Sheets;

namespace Calibration.Documents.Layouts;

/// <summary>How the procedures for pistons report an effective area.</summary>
internal static class Areas
{
    public const string Unit = "cm²";

    /// <summary>An area with no stated uncertainty. Seven digits keep the rounding under a tenth of the finest class's limit.</summary>
    public static Figure Plain(double area) => Figures.Significant(area, 7, Unit);

    /// <summary>A0, to the place of its uncertainty if it has one, and that uncertainty in both its forms.</summary>
    public static (Figure Area, Fact[] Uncertainty) WithUncertainty(
        Dossier dossier,
        double area,
        Contracts.V1.UncertaintyInputs? inputs
    )
    {
        if (dossier.Value("uRelative") is not ({ } standard and > 0))
        {
            return (Plain(area), []);
        }

        var k = inputs is { HasCoverageFactor: true } ? inputs.CoverageFactor : 2;
        var relative = dossier.Value("expandedURelative") ?? k * standard;
        var (result, expanded) = Figures.WithUncertainty(area, relative * area, k, Unit);
        return (
            result,
            [
                Stated("expandedU", expanded),
                Stated("expandedURelative", Figures.Uncertainty(relative) with { Scientific = true }),
            ]
        );

        Fact Stated(string id, Figure figure) => new(id, DocumentTexts.Get("area." + id, Figures.Exact(k)), figure);
    }
}
