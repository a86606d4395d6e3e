using Calibration.Contracts.V1;
using Calibration.Documents.Sheets;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Documents.Layouts;

/// <summary>JJG 59-2022: the record of annex C, and the certificate and notice of annex D.</summary>
internal sealed class PistonGaugeLayout : Layout
{
    public override Record.BodyOneofCase Body => Record.BodyOneofCase.PistonGauge;

    public override Text Basis => DocumentTexts.Get("pistonGauge.basis");

    public override Text BudgetTitle => DocumentTexts.Get("area.budget");

    public override IEnumerable<Fact> ConditionFacts(Dossier dossier) =>
        [
            Heading.Recorded(dossier.Record.PistonGauge, PistonGauge.MediumFieldNumber, dossier.Record),
            dossier.Fact("useGravity", Descriptions.Gravity(dossier.Record.PistonGauge.UseGravity)),
        ];

    public override IEnumerable<Section?> Results(Dossier dossier) =>
        [Area(dossier), WeightTable.Of(dossier, dossier.Record.PistonGauge.Weights)];

    public override IEnumerable<Fact> Workings(Dossier dossier) =>
        [dossier.Fact("correlation", dossier.Value("correlation") is { } r ? Figures.Fixed(r, 3) : null)];

    public override IEnumerable<Derived> Beside(Dossier dossier, FieldDescriptor list) =>
        list.MessageType == Weight.Descriptor
            ? WeightTable.Converted(dossier, dossier.Record.PistonGauge.Weights)
            :
            [
                .. dossier.Record.PistonGauge.CrossFloat.Method == CrossFloat.Types.Method.Direct
                    ? Array.Empty<Derived>()
                    : [PointColumn(dossier, "xMpa", Column.Of("xMpa", "MPa"), x => Figures.Brief(x, 7, "MPa"))],
                PointColumn(dossier, "areaCm2", Column.Of("area", Areas.Unit), area =>
                    Figures.Significant(area, 8, Areas.Unit)
                ),
            ];

    private static Section? Area(Dossier dossier)
    {
        if (dossier.Value("a0Cm2") is not { } a0)
        {
            return null;
        }

        var crossFloat = dossier.Record.PistonGauge.CrossFloat;
        var (area, uncertainty) = Areas.WithUncertainty(dossier, a0, crossFloat.Uncertainty);
        var lambda = dossier.Value("lambdaPerMpa");
        var method = Descriptions.Of(crossFloat, CrossFloat.MethodFieldNumber, dossier.Record)?.Text;
        return dossier.Section(
            "area",
            new Facts([
                dossier.Fact("a0Cm2", area),
                dossier.Fact(
                    lambda is null ? "sExperimental" : "sRegression",
                    dossier.Find("area") is { } item ? Figures.Scientific(item.Value * a0 / 100, 2, Areas.Unit) : null
                ),
                .. uncertainty,
                dossier.Fact("lambdaPerMpa", lambda is null ? null : Figures.Scientific(lambda.Value, 4, "MPa⁻¹")),
                dossier.Fact(
                    "sLambdaPerMpa",
                    dossier.Value("sLambdaPerMpa") is { } s ? Figures.Scientific(s, 2, "MPa⁻¹") : null
                ),
                dossier.Fact(
                    "apMaxCm2",
                    dossier.Value("apMaxCm2") is { } apMax ? Figures.Fixed(apMax, area.Value.Scale, Areas.Unit) : null
                ),
                dossier.Fact("method", DocumentTexts.Get("pistonGauge.method", method, dossier.Evaluation.Formula)),
                Drift(dossier, "a0DriftPercent"),
                Drift(dossier, "apMaxDriftPercent"),
            ]),
            new Paragraph(DocumentTexts.Get(lambda is null ? "pistonGauge.constant" : "pistonGauge.distorted")),
            dossier.Evaluation.Warnings.Any(warning => warning.Id == "extrapolated")
                ? new Paragraph(DocumentTexts.Get("pistonGauge.extrapolated"))
                : null
        );
    }

    private static Fact Drift(Dossier dossier, string name) =>
        dossier.Fact(
            name,
            (dossier.Value(name), dossier.Find("area_drift")) switch
            {
                ({ } drift, { } item) => Figures
                    .Judged(
                        drift,
                        item.Limit,
                        false,
                        item.Outcome == Item.Types.Outcome.Fail && Math.Abs(drift) > item.Limit,
                        "%"
                    )
                    .Value,
                ({ } drift, null) => Figures.Brief(drift, 3, "%"),
                _ => null,
            }
        );
}
