namespace Calibration.Contracts.Calculating;

/// <summary>The values that a quantity can have, both ends included. They are wide: they catch a wrong unit or sign, not a poor measurement.</summary>
internal sealed record Bounds(double Least, double Most)
{
    public static readonly Bounds MassKg = new(1e-9, 1e6);
    public static readonly Bounds GravityMS2 = new(9, 11);
    public static readonly Bounds AirDensityKgM3 = new(0, 100);
    public static readonly Bounds SolidDensityKgM3 = new(500, 25_000);
    public static readonly Bounds FluidDensityKgM3 = new(0, 25_000);
    public static readonly Bounds AreaCm2 = new(1e-5, 1e5);
    public static readonly Bounds ExpansionPerC = new(-1e-3, 1e-3);
    public static readonly Bounds TemperatureC = new(-100, 200);
    public static readonly Bounds LambdaPerMpa = new(-0.01, 0.01);
    public static readonly Bounds TiltArcmin = new(-2700, 2700);
    public static readonly Bounds SurfaceTensionNPerM = new(0, 1);
    public static readonly Bounds CircumferenceM = new(0, 20);
    public static readonly Bounds HeightM = new(-1000, 1000);
    public static readonly Bounds TrimStepMg = new(0, 1e6);
    public static readonly Bounds Ratio = new(1e-3, 1e3);
    public static readonly Bounds Signed = new(-1e12, 1e12);
    public static readonly Bounds NotNegative = new(0, 1e12);
}
