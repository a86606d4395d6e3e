using Calibration.Contracts.V1;
using Calibration.Metrology;

namespace Calibration.Contracts.Calculating;

/// <summary>A gauge with its weights, as the load and the trim calculators both need it.</summary>
internal sealed class CheckedGauge
{
    public CheckedGauge(GaugeWithWeights gauge, RequestCheck check)
    {
        var piston = gauge.Piston ?? new();
        PascalsPerUnit = PressureUnit.Find(gauge.Unit) switch
        {
            { } unit => Rounding.ToDouble(unit.Pascals),
            _ when gauge.Unit.Length == 0 => check.Missing("gauge.unit"),
            _ => check.Refuse("gauge.unit", "unit", string.Join(", ", PressureUnit.All)),
        };
        A0Cm2 = check.Required("gauge.piston.a0Cm2", piston.HasA0Cm2, piston.A0Cm2, InputBounds.AreaCm2);
        LambdaPerMpa = check.Optional(
            "gauge.piston.lambdaPerMpa",
            piston.HasLambdaPerMpa,
            piston.LambdaPerMpa,
            InputBounds.LambdaPerMpa
        );
        if (gauge.Weights.Count > Calculators.MostWeights)
        {
            throw RequestCheck.Refusal("gauge.weights", "many_weights", Calculators.MostWeights);
        }

        Weights =
        [
            .. gauge
                .Weights.Index()
                .Where(entry => entry.Item.Superseded.Length == 0)
                .Select(entry => new CheckedWeight(entry.Item, $"gauge.weights[{entry.Index}]", check)),
        ];
        foreach (
            var repeated in Weights
                .Where(weight => weight.Id.Length > 0)
                .GroupBy(weight => weight.Id)
                .SelectMany(same => same.Skip(1))
        )
        {
            check.Refuse(repeated.Path + ".id", "repeated");
        }

        foreach (var repeated in Main.GroupBy(weight => weight.Sequence).SelectMany(same => same.Skip(1)))
        {
            check.Refuse(repeated.Path + ".sequence", "repeated");
        }
    }

    public double PascalsPerUnit { get; }

    public double A0Cm2 { get; }

    public double? LambdaPerMpa { get; }

    public IReadOnlyList<CheckedWeight> Weights { get; }

    /// <summary>The main weights, in loading order.</summary>
    public IEnumerable<CheckedWeight> Main =>
        Weights.Where(weight => weight.Sequence is not null).OrderBy(weight => weight.Sequence);

    /// <summary>From midway between the rows of 6 and 25 MPa, JJG 59 takes the area to depend on the pressure.</summary>
    public void WarnIfDistortionIsLeftOut(double pressurePa, RequestCheck check)
    {
        if (LambdaPerMpa is null && pressurePa >= 15.5e6)
        {
            check.Warn("no_distortion", "");
        }
    }
}
