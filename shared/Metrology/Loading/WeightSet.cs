using Calibration.Metrology.PistonPressure;

namespace Calibration.Metrology.Loading;

/// <summary>The pieces that a piston gauge can be loaded with.</summary>
/// <param name="Piston">The piston and its carrier, which are always on.</param>
/// <param name="Main">The main weights in their order: each goes on only after all before it.</param>
/// <param name="Others">The weights that may be combined freely.</param>
public sealed record WeightSet(IReadOnlyList<Piece> Piston, IReadOnlyList<Piece> Main, IReadOnlyList<Piece> Others)
{
    /// <summary>
    /// Combinations of one nominal mass differ a little in real mass, and the least trim would favour the one with most pieces.
    /// So loads count as equally near if they differ by less than this fraction of the wanted mass: twice the error that a weight may have.
    /// </summary>
    private const double EquallyNear = 4e-4;

    /// <summary>Every piece.</summary>
    public IEnumerable<Piece> Pieces => Piston.Concat(Main).Concat(Others);

    /// <summary>The pressure, in Pa, that some pieces make.</summary>
    /// <param name="gauge">The gauge and its conditions. Its own mass and mass density are not used.</param>
    /// <param name="pieces">The whole load, the piston included.</param>
    public static double PressurePaOf(LoadedPiston gauge, IEnumerable<Piece> pieces) =>
        PressurePaOf(gauge, pieces.Sum(piece => piece.BuoyedKg(gauge.AirDensityKgM3.Value)));

    /// <summary>
    /// The load that needs the least trim for a pressure; of loads that are equally near, the one with the fewest pieces.
    /// Under the piston's own pressure that is the piston alone; above the whole set's, the trim makes up the rest.
    /// </summary>
    /// <param name="gauge">The gauge and its conditions. Its own mass and mass density are not used.</param>
    /// <param name="pressurePa">The pressure wanted at the point of use.</param>
    /// <param name="trimStepMg">The smallest trim weight. With zero there is no trim, and the nearest load is taken, be it over or under.</param>
    public Load LoadFor(LoadedPiston gauge, double pressurePa, double trimStepMg = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(trimStepMg);
        var air = gauge.AirDensityKgM3.Value;
        var wantedKg = InVacuum(gauge).MassKgFor(pressurePa).Value;
        var stepKg = trimStepMg * 1e-6 * (1 - air / ConventionalMass.DensityKgM3);

        // A load that is over by less than half a step is as near as trim could bring a lighter one.
        var limitKg = wantedKg + Math.Max(stepKg / 2, 1e-12 * wantedKg);
        var slackKg = Math.Min(EquallyNear * Math.Abs(wantedKg), Pieces.Min(piece => piece.BuoyedKg(air)) / 2);
        var near = CombinationSearch.Near(this, air, limitKg, slackKg);
        var chosen =
            stepKg == 0
                ? near.MinBy(load => Math.Abs(load.Kg - wantedKg))!
                : near.Where(load => load.Kg <= limitKg)
                    .OrderBy(load => load.Count)
                    .ThenByDescending(load => load.Kg)
                    .FirstOrDefault()
                    ?? near[0];

        var steps = stepKg == 0 || chosen.Kg > wantedKg ? 0 : Math.Round((wantedKg - chosen.Kg) / stepKg);
        return new(
            chosen.Pieces(),
            Rounding.ToDouble(Rounding.ToDecimal(steps) * Rounding.ToDecimal(trimStepMg)),
            PressurePaOf(gauge, chosen.Kg + steps * stepKg),
            PressurePaOf(gauge, chosen.Kg)
        );
    }

    private static double PressurePaOf(LoadedPiston gauge, double buoyedKg) =>
        (InVacuum(gauge) with { MassKg = buoyedKg }).PressurePa().Value;

    /// <summary>Pieces differ in density, so their buoyancy is taken off each before they are added.</summary>
    private static LoadedPiston InVacuum(LoadedPiston gauge) =>
        gauge with
        {
            AirDensityKgM3 = 0,
            MassDensityKgM3 = ConventionalMass.DensityKgM3,
        };
}
