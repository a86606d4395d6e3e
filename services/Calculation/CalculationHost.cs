using Microsoft.AspNetCore.Builder;

namespace Calibration.Calculation;

/// <summary>Evaluation and the calculators. It keeps no state of its own.</summary>
public static class CalculationHost
{
    public static WebApplication Build(ServiceSettings settings) =>
        ServiceHost.Build(ServiceNames.Calculation, typeof(CalculationHost).Assembly, settings);
}
