using System.Reflection;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.Api;
using Calibration.ServiceDefaults.Messaging;
using Calibration.ServiceDefaults.Operations;
using Calibration.ServiceDefaults.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.ServiceDefaults.Hosting;

/// <summary>Builds a service from what its assembly holds: gRPC services, validators, events, fact handlers and modules.</summary>
public static class ServiceHost
{
    public static WebApplication Build(string name, Assembly assembly, ServiceSettings settings)
    {
        var service = new ServiceIdentity(name, assembly);
        var modules = service.Create<IServiceModule>();
        var builder = BareHost.CreateBuilder(service, settings);

        builder
            .Services.AddSingleton(new KeyRing(settings.KeysFolder))
            .AddSingleton<Tokens>()
            .AddSingleton<Peers>()
            .AddSingleton<Gate>();
        builder.Services.AddSingleton<IStandings, RegistryStandings>();
        builder.Services.AddStore(service, settings, modules);
        builder.Services.AddMessaging(service, settings);
        builder.Services.AddApi(service);
        if (name == ServiceNames.Registry)
        {
            builder.Services.AddHostedService<KeyRotation>();
        }

        foreach (var module in modules)
        {
            module.Register(builder.Services);
        }

        var app = builder.Build();
        app.MapApi(service);
        app.MapHealth();
        return app;
    }
}
