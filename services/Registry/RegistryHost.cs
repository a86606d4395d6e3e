using Microsoft.AspNetCore.Builder;

namespace Calibration.Registry;

/// <summary>Labs, people, customers, instruments, standards and traceability.</summary>
public static class RegistryHost
{
    public static WebApplication Build(ServiceSettings settings) =>
        ServiceHost.Build(ServiceNames.Registry, typeof(RegistryHost).Assembly, settings);
}
