using Calibration.Contracts.V1;
using Calibration.Documents.Sheets;
using Calibration.Metrology.Texts;

namespace Calibration.Documents.Layouts;

/// <summary>Red-oil manometers: the record of annex A, and the calibration certificate of annex B.</summary>
internal sealed class RedOilLayout : Layout
{
    public override Record.BodyOneofCase Body => Record.BodyOneofCase.RedOil;

    public override Text Basis => DocumentTexts.Get("redOil.basis");

    public override IEnumerable<Section?> Results(Dossier dossier)
    {
        var unit = dossier.PressureUnit;
        Column[] columns =
        [
            .. "standardPressure indicationUp indicationDown meanError expandedU largestError returnError"
                .Split(' ')
                .Select(id => Column.Of(id, unit)),
            Column.Of("recommendedMpe", unit),
            Findings.OutcomeColumn(dossier),
        ];
        yield return dossier.Section(
            "errors",
            new Table("points", columns, [.. dossier.Evaluation.Points.Select(point => RowOf(dossier, point))]),
            new Paragraph(DocumentTexts.Get("redOil.note"))
        );
    }

    private static Row RowOf(Dossier dossier, ResultRow point)
    {
        var (unit, values) = (dossier.PressureUnit, point.Values);
        var (pressure, mpe) = (values["pressure"], values["mpe"]);
        var (error, uncertainty) = Figures.WithUncertainty(
            (double)(Figures.Exact(values["mean"]).Value - Figures.Exact(pressure).Value),
            values["expandedU"],
            2,
            unit
        );
        return new(
            [
                Figures.Exact(pressure, unit),
                Mean("meanUp"),
                Mean("meanDown"),
                error,
                uncertainty,
                Judged("error"),
                Judged("hysteresis"),
                Figures.Brief(mpe, 4, unit) with
                {
                    Sign = "±",
                },
                Findings.Outcome(dossier, point.BeyondLimit),
            ],
            Marked: point.BeyondLimit
        );

        Figure? Mean(string name) =>
            values.TryGetValue(name, out var mean) ? Figures.Fixed(mean, uncertainty.Value.Scale, unit) : null;

        Figure? Judged(string name) =>
            values.TryGetValue(name, out var value)
                ? Figures
                    .Judged(
                        value,
                        mpe,
                        false,
                        point.BeyondLimit && Math.Abs(value) > mpe,
                        unit,
                        uncertainty.Value.Scale
                    )
                    .Value
                : null;
    }
}
