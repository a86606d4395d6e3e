using Marten;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.ServiceDefaults.Hosting;

/// <summary>What one folder of a service adds to its host. Every module in the service's assembly is applied.</summary>
public interface IServiceModule
{
    /// <summary>Adds singletons and background work.</summary>
    void Register(IServiceCollection services) { }

    /// <summary>Adds projections, indexes and tables.</summary>
    void Configure(StoreOptions store) { }
}
