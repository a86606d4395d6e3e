using Calibration.Metrology.Judging;
using Calibration.Metrology.Uncertainty;
using static Calibration.Metrology.Rounding;

namespace Calibration.Metrology.Pistons;

/// <summary>
/// The inputs of an area's uncertainty. Each enters the model as a factor whose estimate is 1, so the product's budget is relative.
/// An input that is absent is an exact 1, and has no row.
/// </summary>
internal sealed record Influences
{
    public decimal? MassRelative { get; init; }

    public decimal? StandardMassRelative { get; init; }

    public decimal? StandardAreaRelative { get; init; }

    public decimal? StandardPressureRelative { get; init; }

    public decimal? GravityRelative { get; init; }

    public decimal? AirDensityKgM3 { get; init; }

    public decimal? LambdaPerMpa { get; init; }

    public decimal? TemperatureHalfWidthC { get; init; }

    public decimal? TiltArcmin { get; init; }

    public decimal? TiltHalfWidthArcmin { get; init; }

    public decimal? DiscriminationHalfWidthMg { get; init; }

    public decimal CoverageFactor { get; init; } = 2;

    /// <summary>A quantity's unknown deviation from its estimate, given as a standard uncertainty.</summary>
    public static Uncertain Deviation(string name, decimal? standardUncertainty) =>
        standardUncertainty is { } given ? Input.Normal(name, 0, ToDouble(given)) : Uncertain.Exact(0);

    /// <summary>A quantity's unknown deviation from its estimate, given as a half-width.</summary>
    public static Uncertain Within(string name, decimal? halfWidth) =>
        halfWidth is { } given ? Input.Rectangular(name, 0, ToDouble(given)) : Uncertain.Exact(0);

    /// <summary>The scatter of the balances.</summary>
    public static Uncertain TypeA(double relative, double degreesOfFreedom) =>
        Input.Normal("typeA", 1, relative, degreesOfFreedom);

    /// <summary>Reports a relative budget's results.</summary>
    public void Report(NamedValues values, GumResult budget, double typeA)
    {
        values.Add("uTypeARelative", typeA);
        values.Add("uRelative", budget.StandardUncertainty);
        values.Add("expandedURelative", budget.ExpandedUncertainty(ToDouble(CoverageFactor)));
        values.Add("coverageFactor", CoverageFactor);
    }

    /// <summary>
    /// Warns of each input that was given and has no row in a budget: the method has no such term, or the input lacks
    /// its pair.
    /// </summary>
    public IEnumerable<Remark> Unused(GumResult budget, string clause)
    {
        (string Field, decimal? Value)[] inputs =
        [
            ("standardMassRelative", StandardMassRelative),
            ("standardAreaRelative", StandardAreaRelative),
            ("standardPressureRelative", StandardPressureRelative),
            ("gravityRelative", GravityRelative),
            ("airDensityKgM3", AirDensityKgM3),
            ("lambdaPerMpa", LambdaPerMpa),
            ("tiltArcmin", TiltHalfWidthArcmin is null ? TiltArcmin : null),
            ("tiltHalfWidthArcmin", TiltArcmin is null ? TiltHalfWidthArcmin : null),
        ];
        return inputs
            .Where(input => input.Value is not (null or 0) && !budget.Budget.Any(entry => entry.Name == input.Field))
            .Select(input => new Remark("not_used", clause, "uncertainty." + input.Field));
    }

    /// <summary>Only cos θ of the load's weight acts along a tilted piston.</summary>
    public Uncertain Tilt()
    {
        if (TiltArcmin is not { } tilt || TiltHalfWidthArcmin is not { } halfWidth)
        {
            return 1;
        }

        var cosine = Uncertain.Cos(
            Input.Rectangular("tiltArcmin", ToDouble(tilt), ToDouble(halfWidth)) * (Math.PI / 10800)
        );
        return 1 + (cosine - cosine.Value);
    }

    /// <summary>A piston's expansion, for the error of its temperature.</summary>
    public Uncertain Expansion(string name, decimal? expansionPerC) =>
        1 + ToDouble(expansionPerC ?? 0) * Within(name, TemperatureHalfWidthC);

    /// <summary>The force that a balance cannot feel, beside the force p·A on the piston.</summary>
    public Uncertain Friction(decimal? gravityMS2, decimal areaCm2, decimal pressurePa) =>
        1
        + Within("discriminationMg", DiscriminationHalfWidthMg)
            * 1e-6
            * ToDouble(gravityMS2 ?? 0)
            / ToDouble(areaCm2 / 1e4m * pressurePa);

    /// <summary>The pressure at the piston, for the error of the head's height.</summary>
    public static Uncertain Height(
        decimal? heightHalfWidthM,
        decimal densityKgM3,
        decimal gravityMS2,
        decimal pressurePa
    ) => 1 + ToDouble(densityKgM3 * gravityMS2) * Within("heightM", heightHalfWidthM) / ToDouble(pressurePa);
}
