using Calibration.Contracts.Api;
using Calibration.ServiceDefaults.Api;
using Calibration.ServiceDefaults.Hosting;
using Grpc.Health.V1;
using Grpc.Reflection;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using ServiceDescriptor = Google.Protobuf.Reflection.ServiceDescriptor;

namespace Calibration.Portal.FrontDoor;

/// <summary>A route for each public method that the .proto files declare, as gRPC and as JSON, and none for an internal one.</summary>
internal static class FrontDoorSetup
{
    private static readonly ServiceDescriptor[] Public =
    [
        .. ApiCatalog.Services.Where(api => !api.IsInternal() && api.ServedBy().Length > 0),
    ];

    public static void AddFrontDoor(this IServiceCollection services, ServiceSettings settings)
    {
        services
            .AddHttpForwarder()
            .AddSingleton<RateLimit>()
            .AddSingleton(_ => new HttpMessageInvoker(Forwarder.CreateHandler()));
        services.AddGrpc();
        services.AddLogging(logging => logging.AddFilter("Yarp.ReverseProxy.Forwarder.HttpForwarder", LogLevel.Error));

        // Reflection describes what is behind the door, which the default would not find among this host's own endpoints.
        ServiceDescriptor[] described = [.. Public, Health.Descriptor];
        services
            .AddSingleton(_ => new ReflectionServiceImpl(described))
            .AddSingleton(_ => new ReflectionV1ServiceImpl(described))
            .AddGrpcReflection();

        var health = services.AddGrpcHealthChecks(grpc =>
        {
            foreach (var api in Public)
            {
                grpc.Services.Map(api.FullName, check => check.Name == api.ServedBy());
            }
        });
        foreach (var service in ServiceNames.All)
        {
            health.Add(
                new HealthCheckRegistration(
                    service,
                    provider => new ServiceHealth(
                        ReplicasOf(service, settings),
                        provider.GetRequiredService<HttpMessageInvoker>()
                    ),
                    null,
                    [BareHost.Peer],
                    TimeSpan.FromSeconds(10)
                )
            );
        }
    }

    public static void MapFrontDoor(this WebApplication app, ServiceSettings settings)
    {
        // The pages' cookies, anti-forgery and headers have no part in an API call, so each route ends at the routing.
        var door = app.MapGroup("");
        door.AllowAnonymous().ShortCircuit();
        foreach (var apis in Public.GroupBy(api => api.ServedBy()))
        {
            var forwarder = ActivatorUtilities.CreateInstance<Forwarder>(
                app.Services,
                apis.Key,
                ReplicasOf(apis.Key, settings)
            );
            foreach (var method in apis.SelectMany(api => api.Methods))
            {
                door.MapPost(
                    method.Path(),
                    method.IsClientStreaming ? Unbounded(forwarder.ForwardAsync) : Bounded(forwarder.ForwardAsync)
                );
            }

            foreach (var (verb, pattern) in apis.SelectMany(HttpRoutes.Of).Distinct())
            {
                door.MapMethods(pattern, [verb], Bounded(forwarder.ForwardAsync));
            }
        }

        door.Map("/v1/{**rest}", context => DoorRefusal.NoSuchMethod.WriteAsync(context));
        door.MapGet("/.well-known/calibration", context =>
            context.Response.WriteAsJsonAsync(new { Grpc = GrpcUrlFor(context.Request, settings) })
        );
        door.MapGrpcReflectionService();
        door.MapGrpcHealthChecksService();
        door.MapHealth();
        door.MapHealth("/health/services", check => check.Tags.Contains(BareHost.Peer));
    }

    private static IReadOnlyList<Uri> ReplicasOf(string service, ServiceSettings settings) =>
        settings.Peers.GetValueOrDefault(service) ?? [];

    // By the name under which the caller found us, since a machine has several.
    private static string GrpcUrlFor(HttpRequest request, ServiceSettings settings) =>
        settings.Option("PUBLIC_GRPC_URL")
        ?? $"{request.Scheme}://{new HostString(request.Host.HasValue ? request.Host.Host : settings.PublicUrl.Host, settings.Grpc.Port)}";

    private static RequestDelegate Bounded(RequestDelegate forward) =>
        context =>
            context.Request.ContentLength > RequestLimits.JsonBytes
                ? DoorRefusal.TooLarge.WriteAsync(context)
                : forward(context);

    // The service limits each message of a stream.
    private static RequestDelegate Unbounded(RequestDelegate forward) =>
        context =>
        {
            context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
            return forward(context);
        };
}
