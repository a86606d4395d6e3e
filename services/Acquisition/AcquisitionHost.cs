using Microsoft.AspNetCore.Builder;

namespace Calibration.Acquisition;

/// <summary>The verification: every reading, its history and its audit.</summary>
public static class AcquisitionHost
{
    public static WebApplication Build(ServiceSettings settings) =>
        ServiceHost.Build(ServiceNames.Acquisition, typeof(AcquisitionHost).Assembly, settings);
}
