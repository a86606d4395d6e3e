using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Texts;

namespace Calibration.Contracts.Procedures.Jjg59;

internal sealed partial class PistonGaugeProcedure
{
    internal override Text ItemName(string id) => Glossary.Item(id, Id);

    internal override Text InputName(string id) => Glossary.Input(id);

    internal override ResultSet Results(Record record, Evaluation evaluation) =>
        new([
            new("pressure", record.Instrument?.Range?.Unit ?? "", PrintRules.Nominal),
            new("xMpa", "MPa", PrintRules.Brief(7)),
            new("areaCm2", PistonResults.AreaUnit, PrintRules.Significant(8)),
            .. PistonResults.Area(),
            new("apMaxCm2", PistonResults.AreaUnit, ToPlaceOfA0, ResultRank.Chief),
            new("lambdaPerMpa", "MPa⁻¹", PrintRules.Scientific(4), ResultRank.Chief),
            new("sLambdaPerMpa", "MPa⁻¹", PrintRules.Scientific(2)),
            new("correlation", "", PrintRules.Decimals(3)),
            new("a0DriftPercent", "%", PistonResults.AgainstItem(evaluation, "area_drift", null)),
            new("apMaxDriftPercent", "%", PistonResults.AgainstItem(evaluation, "area_drift", null)),
            .. PistonResults.Weights(record.PistonGauge?.Weights ?? [], evaluation),
        ]);

    internal override IEnumerable<ResultPlot> Plots(Record record, Evaluation evaluation)
    {
        var results = Results(record, evaluation);
        var values = evaluation.Values;
        if (!values.TryGetValue("lambdaPerMpa", out var lambda))
        {
            var mean = PistonResults.Level(evaluation, "a0Cm2");
            return PistonResults.Plots(results["areaCm2"], results["pressure"], evaluation, mean, "plot.mean");
        }

        // Each balance stands at its own pressure, though the fit's abscissa x may have p0 added.
        var mpaPerUnit = (double)PressureUnit.Find(record.Instrument.Range.Unit)!.ConvertTo(PressureUnit.MPa, 1);
        var first = evaluation.Points[0].Values;
        var startMpa = first["xMpa"] - (first["pressure"] * mpaPerUnit);
        return PistonResults.Plots(results["areaCm2"], results["pressure"], evaluation, Fitted, "plot.fit");

        double Fitted(double pressure) => values["a0Cm2"] * (1 + (lambda * ((pressure * mpaPerUnit) + startMpa)));
    }

    private static Figure ToPlaceOfA0(double area, IReadOnlyDictionary<string, double> values) =>
        Figure.Fixed(area, PistonResults.AreaAtZero(values.GetValueOrDefault("a0Cm2", area), values).Value.Scale);
}
