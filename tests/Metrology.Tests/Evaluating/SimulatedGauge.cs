using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Metrology.Tests.Evaluating;

/// <summary>
/// A piston gauge with known constants, balanced against a standard by the exact force balance and not by the
/// regulation's formulas.
/// </summary>
internal sealed record SimulatedGauge(double UpperMpa, double Class, double A0Cm2 = 0.1, double LambdaPerMpa = 0)
{
    private const double Gravity = 9.8015,
        AirDensity = 1.2,
        FluidDensity = 910,
        SurfaceTension = 0.031,
        StandardExpansion = 9e-6,
        Expansion = 2.4e-5;

    public bool Direct { get; init; }

    public double StandardA0Cm2 { get; init; } = 0.2;

    public double HeightM { get; init; }

    /// <summary>How much the gauge's piston warms from one balance to the next.</summary>
    public double WarmingC { get; init; }

    private double StandardLambda => UpperMpa >= 25 ? 7e-7 : 0;

    /// <summary>A first verification at the planned points, with a cross-float and nothing else measured.</summary>
    public Record Record()
    {
        var record = Planner
            .Plan(
                new()
                {
                    Procedure = "JJG 59-2022",
                    Kind = Contracts.V1.Record.Types.Kind.First,
                    Date = "2026-03-12",
                    Instrument = new()
                    {
                        AccuracyClass = Class,
                        Range = new()
                        {
                            Lower = UpperMpa / 10,
                            Upper = UpperMpa,
                            Unit = "MPa",
                        },
                    },
                    Environment = new()
                    {
                        TemperaturesC = { 20 },
                        HumidityPercent = 50,
                        SoakHours = 2,
                        Gravity = new() { MeasuredMS2 = Gravity },
                    },
                    Standard = new()
                    {
                        Primary = true,
                        ValidUntil = "2030-01-01",
                        Range = new()
                        {
                            Lower = 0,
                            Upper = UpperMpa,
                            Unit = "MPa",
                        },
                        Piston = new()
                        {
                            A0Cm2 = StandardA0Cm2,
                            LambdaPerMpa = StandardLambda,
                            ExpansionPerC = StandardExpansion,
                        },
                    },
                    PistonGauge = new()
                    {
                        NominalAreaCm2 = A0Cm2,
                        ExpansionPerC = Expansion,
                        CrossFloat = new()
                        {
                            Method = Direct ? CrossFloat.Types.Method.Direct : CrossFloat.Types.Method.InitialBalance,
                            Head = new() { HeightM = HeightM, DensityKgM3 = FluidDensity },
                            SurfaceTensionNPerM = SurfaceTension,
                        },
                    },
                }
            )
            .Skeleton;

        var run = record.PistonGauge.CrossFloat;
        if (run.Start is { } start)
        {
            (start.Standard, start.Test) = Loads(start.Pressure, 0);
        }

        foreach (var (step, point) in run.Points.Index())
        {
            (point.Standard, point.Test) = Loads(point.Pressure, step + 1);
            point.Standard.MassKg -= run.Start?.Standard.MassKg ?? 0;
            point.Test.MassKg -= run.Start?.Test.MassKg ?? 0;
        }

        return record;
    }

    /// <summary>m·g·(1 − ρa/ρ) + γ·C = p·A0·[1 + α·(t − 20)]·(1 + λ·p), solved for m.</summary>
    private static PistonLoad Load(
        double pascals,
        double a0Cm2,
        double lambdaPerMpa,
        double expansion,
        double temperature,
        double density
    )
    {
        var force = pascals * a0Cm2 * 1e-4 * (1 + expansion * (temperature - 20)) * (1 + lambdaPerMpa * pascals * 1e-6);
        var meniscus = SurfaceTension * 2 * Math.Sqrt(Math.PI * a0Cm2 * 1e-4);
        return new()
        {
            MassKg = (force - meniscus) / Gravity / (1 - AirDensity / density),
            DensityKgM3 = density,
            TemperatureC = temperature,
        };
    }

    private (PistonLoad Standard, PistonLoad Test) Loads(double megapascals, int step) =>
        (
            Load(megapascals * 1e6, StandardA0Cm2, StandardLambda, StandardExpansion, 20.1 + step * WarmingC / 3, 7920),
            Load(
                megapascals * 1e6 + (FluidDensity - AirDensity) * Gravity * HeightM,
                A0Cm2,
                LambdaPerMpa,
                Expansion,
                19.8 + step * WarmingC,
                7800
            )
        );
}
