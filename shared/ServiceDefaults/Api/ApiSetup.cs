using System.Reflection;
using Calibration.ServiceDefaults.Hosting;
using Google.Protobuf.Reflection;
using Google.Rpc;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Calibration.ServiceDefaults.Api;

/// <summary>Serves every gRPC service of an assembly, as gRPC and as JSON, with reflection and health.</summary>
internal static class ApiSetup
{
    public static readonly TypeRegistry ErrorTypes = TypeRegistry.FromFiles(ErrorDetailsReflection.Descriptor);

    public static void AddApi(this IServiceCollection services, ServiceIdentity service)
    {
        services.AddSingleton<RequestChecks>().AddSingleton<CallInterceptor>();
        services
            .AddGrpc(grpc =>
            {
                grpc.MaxReceiveMessageSize = RequestLimits.MessageBytes;
                grpc.Interceptors.Add<CallInterceptor>();
            })
            .AddJsonTranscoding(json => json.TypeRegistry = ErrorTypes);
        services.AddGrpcReflection();
        services.AddGrpcHealthChecks();

        // The interceptor logs what failed. These would log each refusal too, with its text.
        services.AddLogging(logging =>
            logging
                .AddFilter("Grpc.AspNetCore.Grpc.JsonTranscoding", LogLevel.Critical)
                .AddFilter("Microsoft.AspNetCore.Grpc.JsonTranscoding", LogLevel.Critical)
        );
        foreach (var api in Apis(service))
        {
            services.AddSingleton(api);
        }
    }

    public static void MapApi(this WebApplication app, ServiceIdentity service)
    {
        app.UseRouting();
        app.UseMiddleware<StrictBodies>();
        app.Use(MessageScreen.InvokeAsync);
        var map = typeof(GrpcEndpointRouteBuilderExtensions)
            .GetMethods()
            .Single(method =>
                method is { Name: nameof(GrpcEndpointRouteBuilderExtensions.MapGrpcService), IsGenericMethod: true }
            );
        foreach (var api in Apis(service))
        {
            map.MakeGenericMethod(api).Invoke(null, [app]);
        }

        app.MapGrpcReflectionService();
        app.MapGrpcHealthChecksService();
    }

    private static IEnumerable<Type> Apis(ServiceIdentity service) =>
        service.Classes.Where(type => type.BaseType?.GetCustomAttribute<BindServiceMethodAttribute>() is not null);
}
