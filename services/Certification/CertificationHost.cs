using Microsoft.AspNetCore.Builder;

namespace Calibration.Certification;

/// <summary>Checking, approval, numbers and documents.</summary>
public static class CertificationHost
{
    public static WebApplication Build(ServiceSettings settings) =>
        ServiceHost.Build(ServiceNames.Certification, typeof(CertificationHost).Assembly, settings);
}
