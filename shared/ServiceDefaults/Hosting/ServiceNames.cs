namespace Calibration.ServiceDefaults.Hosting;

/// <summary>The five services. A name is also the service's schema and its queue.</summary>
public static class ServiceNames
{
    public const string Registry = "registry";
    public const string Acquisition = "acquisition";
    public const string Calculation = "calculation";
    public const string Certification = "certification";
    public const string Scheduling = "scheduling";

    public static IReadOnlyList<string> All { get; } = [Registry, Acquisition, Calculation, Certification, Scheduling];
}
