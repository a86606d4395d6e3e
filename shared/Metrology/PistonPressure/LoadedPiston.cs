using Calibration.Metrology.Uncertainty;

namespace Calibration.Metrology.PistonPressure;

/// <summary>
/// A floating piston and what it carries, in liquid or gas, in gauge or absolute mode. Give each quantity as an
/// <see cref="Input"/> if it is uncertain, else as a number.
/// </summary>
public sealed record LoadedPiston
{
    /// <summary>M: the whole load, with the piston and its carrier.</summary>
    public required Uncertain MassKg { get; init; }

    /// <summary>g: the local acceleration of gravity.</summary>
    public required Uncertain GravityMS2 { get; init; }

    /// <summary>ρa: the density of the air round the load; zero in absolute mode.</summary>
    public required Uncertain AirDensityKgM3 { get; init; }

    /// <summary>ρ_M: the density of the load.</summary>
    public required Uncertain MassDensityKgM3 { get; init; }

    /// <summary>A0: the effective area at zero pressure and 20 °C.</summary>
    public required Uncertain A0Cm2 { get; init; }

    /// <summary>α: the sum of the piston's and the cylinder's linear expansion coefficients.</summary>
    public required Uncertain ExpansionPerC { get; init; }

    /// <summary>t: the piston's temperature.</summary>
    public required Uncertain TemperatureC { get; init; }

    /// <summary>λ: the pressure distortion coefficient; negative in a re-entrant cylinder.</summary>
    public required Uncertain LambdaPerMpa { get; init; }

    /// <summary>θ: the angle between the piston's axis and the vertical.</summary>
    public Uncertain TiltArcmin { get; init; } = 0;

    /// <summary>γ: the liquid's surface tension.</summary>
    public Uncertain SurfaceTensionNPerM { get; init; } = 0;

    /// <summary>C: the piston's circumference.</summary>
    public Uncertain CircumferenceM { get; init; } = 0;

    /// <summary>F_r: any further force on the piston, positive downward.</summary>
    public Uncertain FrictionN { get; init; } = 0;

    /// <summary>h: how far the point of use lies below the piston's reference level.</summary>
    public Uncertain HeightM { get; init; } = 0;

    /// <summary>ρ_l: the density of the fluid between them.</summary>
    public Uncertain FluidDensityKgM3 { get; init; } = 0;

    /// <summary>p_r: the pressure above the piston, in absolute mode.</summary>
    public Uncertain ReferencePa { get; init; } = 0;

    /// <summary>A term added to the pressure: zero, with the repeatability as its standard uncertainty.</summary>
    public Uncertain RepeatabilityPa { get; init; } = 0;

    /// <summary>[M·g·(1 − ρa/ρ_M) + γC + F_r]·cos θ: the force along the axis.</summary>
    public Uncertain ForceN() =>
        (MassKg * GravityMS2 * Buoyancy() + SurfaceTensionNPerM * CircumferenceM + FrictionN) * CosineOfTilt();

    /// <summary>A0·[1 + α(t − 20)]: the area before pressure distorts it.</summary>
    public Uncertain AreaM2() => A0Cm2 * 1e-4 * (1 + ExpansionPerC * (TemperatureC - 20));

    /// <summary>p = p′ + ρ_l·g·h + p_r at the point of use, where p′·(1 + λp′) is the force over the area.</summary>
    public Uncertain PressurePa()
    {
        // The quadratic's root, in the form that neither cancels nor divides by zero as λ vanishes.
        var q = ForceN() / AreaM2();
        return q / (0.5 + Uncertain.Sqrt(0.25 + LambdaPerMpa * 1e-6 * q)) + OffsetPa();
    }

    /// <summary>
    /// The inverse of <see cref="PressurePa"/>: the load, in place of <see cref="MassKg"/>, that makes a pressure at
    /// the point of use.
    /// </summary>
    public Uncertain MassKgFor(Uncertain pressurePa)
    {
        var atPiston = pressurePa - OffsetPa();
        var force = atPiston * (1 + LambdaPerMpa * 1e-6 * atPiston) * AreaM2();
        return (force / CosineOfTilt() - SurfaceTensionNPerM * CircumferenceM - FrictionN) / (GravityMS2 * Buoyancy());
    }

    /// <summary>The pressure with its budget.</summary>
    /// <exception cref="NotFiniteNumberException">No pressure balances the load.</exception>
    public PressureBudget Budget() =>
        new(
            PressurePa().Propagate(),
            [SurfaceTensionNPerM, CircumferenceM, FrictionN, HeightM, FluidDensityKgM3, ReferencePa, RepeatabilityPa]
        );

    private Uncertain Buoyancy() => 1 - AirDensityKgM3 / MassDensityKgM3;

    private Uncertain CosineOfTilt() => Uncertain.Cos(TiltArcmin * (Math.PI / 10800));

    private Uncertain OffsetPa() => FluidDensityKgM3 * GravityMS2 * HeightM + ReferencePa + RepeatabilityPa;
}
