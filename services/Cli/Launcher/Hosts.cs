using Calibration.Acquisition;
using Calibration.Calculation;
using Calibration.Certification;
using Calibration.Portal;
using Calibration.Registry;
using Calibration.Scheduling;
using Calibration.ServiceDefaults.Hosting;
using Microsoft.AspNetCore.Builder;

namespace Calibration.Cli.Launcher;

/// <summary>The portal and the five services.</summary>
public static class Hosts
{
    public const string Portal = PortalHost.Name;

    private const int FirstPort = 5080;

    private static readonly string[] Ordered =
    [
        Portal,
        ServiceNames.Registry,
        ServiceNames.Acquisition,
        ServiceNames.Calculation,
        ServiceNames.Certification,
        ServiceNames.Scheduling,
    ];

    public static IReadOnlyList<string> Names => Ordered;

    /// <summary>A host's HTTP port unless it is told another. Its gRPC port is the next, and no two hosts' ports meet.</summary>
    public static int DefaultPort(string name) => FirstPort + (2 * Array.IndexOf(Ordered, name));

    internal static WebApplication Build(string name, ServiceSettings settings) =>
        name switch
        {
            Portal => PortalHost.Build(settings),
            ServiceNames.Registry => RegistryHost.Build(settings),
            ServiceNames.Acquisition => AcquisitionHost.Build(settings),
            ServiceNames.Calculation => CalculationHost.Build(settings),
            ServiceNames.Certification => CertificationHost.Build(settings),
            ServiceNames.Scheduling => SchedulingHost.Build(settings),
            _ => throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such service."),
        };
}
