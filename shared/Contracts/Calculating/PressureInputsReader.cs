using Calibration.Contracts.V1;
using Calibration.Metrology.PistonPressure;
using Calibration.Metrology.Uncertainty;

namespace Calibration.Contracts.Calculating;

/// <summary>Turns the inputs of a pressure into a model, each uncertain one named as its field.</summary>
internal sealed class PressureInputsReader(RequestCheck check)
{
    private const string Path = "inputs.";

    public LoadedPiston Read(PressureInputs inputs)
    {
        WarnIfAlone("heightM", inputs.HeightM, "fluidDensityKgM3", inputs.FluidDensityKgM3);
        WarnIfAlone("surfaceTensionNPerM", inputs.SurfaceTensionNPerM, "circumferenceM", inputs.CircumferenceM);
        return new()
        {
            MassKg = Required("massKg", inputs.MassKg, InputBounds.MassKg),
            GravityMS2 = Required("gravityMS2", inputs.GravityMS2, InputBounds.GravityMS2),
            AirDensityKgM3 = Required("airDensityKgM3", inputs.AirDensityKgM3, InputBounds.AirDensityKgM3),
            MassDensityKgM3 = Required("massDensityKgM3", inputs.MassDensityKgM3, InputBounds.SolidDensityKgM3),
            A0Cm2 = Required("a0Cm2", inputs.A0Cm2, InputBounds.AreaCm2),
            ExpansionPerC = Required("expansionPerC", inputs.ExpansionPerC, InputBounds.ExpansionPerC),
            TemperatureC = Required("temperatureC", inputs.TemperatureC, InputBounds.TemperatureC),
            LambdaPerMpa = Required("lambdaPerMpa", inputs.LambdaPerMpa, InputBounds.LambdaPerMpa),
            TiltArcmin = Optional("tiltArcmin", inputs.TiltArcmin, InputBounds.TiltArcmin),
            SurfaceTensionNPerM = Optional(
                "surfaceTensionNPerM",
                inputs.SurfaceTensionNPerM,
                InputBounds.SurfaceTensionNPerM
            ),
            CircumferenceM = Optional("circumferenceM", inputs.CircumferenceM, InputBounds.CircumferenceM),
            FrictionN = Optional("frictionN", inputs.FrictionN, InputBounds.Signed),
            HeightM = Optional("heightM", inputs.HeightM, InputBounds.HeightM),
            FluidDensityKgM3 = Optional("fluidDensityKgM3", inputs.FluidDensityKgM3, InputBounds.FluidDensityKgM3),
            ReferencePa = Optional("referencePa", inputs.ReferencePa, InputBounds.Signed),
            RepeatabilityPa = Repeatability("repeatabilityPa", inputs.RepeatabilityPa),
        };
    }

    private Uncertain Optional(string name, UncertainValue? given, InputBounds bounds) =>
        given is null ? 0 : Required(name, given, bounds);

    private Uncertain Required(string name, UncertainValue? given, InputBounds bounds)
    {
        if (given is null)
        {
            return check.Missing(Path + name);
        }

        var value = check.Required(Path + name + ".value", given.HasValue, given.Value, bounds);
        var u = check.Optional(Path + name + ".u", given.HasU, given.U, InputBounds.NotNegative);
        var halfWidth = check.Optional(
            Path + name + ".halfWidth",
            given.HasHalfWidth,
            given.HalfWidth,
            InputBounds.NotNegative
        );
        return (u ?? halfWidth) switch
        {
            null => value,
            _ when given.HasU && given.HasHalfWidth => check.Refuse(Path + name, "either", "u", "halfWidth"),
            { } spread when double.IsNaN(value + spread) => double.NaN,
            { } spread when bounds.Least > 0 && spread >= value => check.Refuse(
                Path + name + (given.HasU ? ".u" : ".halfWidth"),
                "spread"
            ),
            { } spread => given.HasU ? Input.Normal(name, value, spread) : Input.Rectangular(name, value, spread),
        };
    }

    /// <summary>A repeatability is a scatter, and never moves the pressure.</summary>
    private Uncertain Repeatability(string name, UncertainValue? given)
    {
        if (given is { HasU: false, HasHalfWidth: false })
        {
            var u = check.Required(Path + name + ".value", given.HasValue, given.Value, InputBounds.NotNegative);
            return u > 0 ? Input.Normal(name, 0, u) : Uncertain.Exact(0);
        }

        return given is null or { Value: 0 }
            ? Optional(name, given, InputBounds.Signed)
            : check.Refuse(Path + name + ".value", "repeatability");
    }

    /// <summary>An absent factor is zero, which drops the term that the other was given for.</summary>
    private void WarnIfAlone(string name, UncertainValue? given, string partnerName, UncertainValue? partner)
    {
        if (partner is null && given is not (null or { Value: 0, U: 0, HalfWidth: 0 }))
        {
            check.Warn("term_dropped", "", name, partnerName);
        }
    }
}
