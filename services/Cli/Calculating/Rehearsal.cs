using Calibration.Contracts.Calculating;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Cli.Calculating;

/// <summary>
/// Runs a small calculation on another processor while the file is being read, and throws its result away. Vector code is compiled
/// on first use, for the processor at hand: the real calculation then finds it ready.
/// </summary>
internal static class Rehearsal
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Run) { IsBackground = true }.Start();
        }
    }

    private static void Run()
    {
        var inputs = new PressureInputs
        {
            MassKg = new() { Value = 1, U = 1e-6 },
            GravityMS2 = new() { Value = 9.8 },
            AirDensityKgM3 = new() { Value = 1.2 },
            MassDensityKgM3 = new() { Value = 8000 },
            A0Cm2 = new() { Value = 1 },
            ExpansionPerC = new() { Value = 0 },
            TemperatureC = new() { Value = 20 },
            LambdaPerMpa = new() { Value = 0 },
            TiltArcmin = new() { Value = 0, HalfWidth = 1 },
        };
        StrictJson.ToUtf8(
            Calculators.Pressure(
                new()
                {
                    Inputs = inputs,
                    MonteCarlo = new() { Trials = Calculators.FewestTrials },
                },
                threads: 1
            )
        );
    }
}
