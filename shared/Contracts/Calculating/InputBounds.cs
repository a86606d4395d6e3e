namespace Calibration.Contracts.Calculating;

/// <summary>
/// The values that a quantity can have, both ends included. They are wide: they catch a wrong unit or sign, not a poor
/// measurement.
/// </summary>
internal sealed record InputBounds(double Least, double Most)
{
    public static readonly InputBounds MassKg = new(1e-9, 1e6);
    public static readonly InputBounds GravityMS2 = new(9, 11);
    public static readonly InputBounds AirDensityKgM3 = new(0, 100);
    public static readonly InputBounds SolidDensityKgM3 = new(500, 25_000);
    public static readonly InputBounds FluidDensityKgM3 = new(0, 25_000);
    public static readonly InputBounds AreaCm2 = new(1e-5, 1e5);
    public static readonly InputBounds ExpansionPerC = new(-1e-3, 1e-3);
    public static readonly InputBounds TemperatureC = new(-100, 200);
    public static readonly InputBounds LambdaPerMpa = new(-0.01, 0.01);
    public static readonly InputBounds TiltArcmin = new(-2700, 2700);
    public static readonly InputBounds SurfaceTensionNPerM = new(0, 1);
    public static readonly InputBounds CircumferenceM = new(0, 20);
    public static readonly InputBounds HeightM = new(-1000, 1000);
    public static readonly InputBounds TrimStepMg = new(0, 1e6);
    public static readonly InputBounds Ratio = new(1e-3, 1e3);
    public static readonly InputBounds Signed = new(-1e12, 1e12);
    public static readonly InputBounds NotNegative = new(0, 1e12);
}
