using Calibration.Contracts.V1;
using Calibration.Documents.Sheets;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Documents.Layouts;

/// <summary>A piston's area by the full-pressure method, for which no form is prescribed.</summary>
internal sealed class FullPressureLayout : Layout
{
    public override Record.BodyOneofCase Body => Record.BodyOneofCase.FullPressure;

    public override Text Basis => DocumentTexts.Get("fullPressure.basis");

    public override Text BudgetTitle => DocumentTexts.Get("area.budget");

    public override IEnumerable<Fact> ConditionFacts(Dossier dossier) =>
        [dossier.Fact("gravity", Descriptions.Gravity(dossier.Record.Environment?.Gravity))];

    public override IEnumerable<Section?> Results(Dossier dossier)
    {
        var readings = dossier.Record.FullPressure;
        var (area, uncertainty) = Areas.WithUncertainty(
            dossier,
            dossier.Evaluation.Values["a0Cm2"],
            readings.Uncertainty
        );
        var points = readings
            .Points.Where(point => point.Superseded.Length == 0)
            .Zip(dossier.Evaluation.Points)
            .Select(
                (pair, index) =>
                    new Row([
                        new Figure(index + 1),
                        Figures.Exact(pair.First.Pressure, dossier.PressureUnit),
                        Figures.Fixed(pair.Second.Values["areaCm2"], area.Value.Scale, Areas.Unit),
                    ])
            );
        return
        [
            dossier.Section(
                "area",
                new Facts([
                    dossier.Fact("a0Cm2", area),
                    Heading.Recorded(readings, FullPressure.NominalAreaCm2FieldNumber, dossier.Record),
                    .. uncertainty,
                    Heading.Recorded(readings, FullPressure.LambdaPerMpaFieldNumber, dossier.Record),
                    Heading.Recorded(readings, FullPressure.ExpansionPerCFieldNumber, dossier.Record),
                ]),
                new Paragraph(DocumentTexts.Get("fullPressure.note"))
            ),
            dossier.Section(
                "balances",
                new Table(
                    "balances",
                    [Column.Of("index"), Column.Of("pressure", dossier.PressureUnit), Column.Of("area", Areas.Unit)],
                    [.. points]
                )
            ),
        ];
    }

    public override IEnumerable<Derived> Beside(Dossier dossier, FieldDescriptor list) =>
        [
            PointColumn(dossier, "areaCm2", Column.Of("area", Areas.Unit), area =>
                Figures.Significant(area, 8, Areas.Unit)
            ),
        ];
}
