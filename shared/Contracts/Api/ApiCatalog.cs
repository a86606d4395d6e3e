using System.Reflection;
using Calibration.Contracts.V1;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Api;

/// <summary>Everything that the .proto files declare, with what their options say of it.</summary>
public static class ApiCatalog
{
    /// <summary>The .proto files, by name.</summary>
    public static IReadOnlyList<FileDescriptor> Files { get; } =
    [
        .. typeof(ApiCatalog)
            .Assembly.GetExportedTypes()
            .Where(type => type.Name.EndsWith("Reflection", StringComparison.Ordinal))
            .Select(type => type.GetProperty("Descriptor", BindingFlags.Public | BindingFlags.Static)?.GetValue(null))
            .OfType<FileDescriptor>()
            .OrderBy(file => file.Name, StringComparer.Ordinal),
    ];

    /// <summary>The gRPC services, internal ones included.</summary>
    public static IReadOnlyList<ServiceDescriptor> Services { get; } = [.. Files.SelectMany(file => file.Services)];

    /// <summary>The messages that go between services.</summary>
    public static IReadOnlyList<MessageDescriptor> Facts { get; } =
    [.. Files.SelectMany(file => file.MessageTypes).Where(message => message.Receivers().Count > 0)];

    /// <summary>The name of the service that answers a gRPC service; empty if several do.</summary>
    public static string ServedBy(this ServiceDescriptor service) =>
        service.GetOptions()?.GetExtension(AccessExtensions.ServedBy) ?? "";

    /// <summary>Whether only the services call a gRPC service.</summary>
    public static bool IsInternal(this ServiceDescriptor service) =>
        service.GetOptions()?.GetExtension(AccessExtensions.Internal) ?? false;

    /// <summary>Who may call a method.</summary>
    public static Access Access(this MethodDescriptor method) =>
        method.GetOptions()?.GetExtension(AccessExtensions.Access) ?? new Access();

    /// <summary>A method's path, such as /calibration.v1.ReviewService/GetReview.</summary>
    public static string Path(this MethodDescriptor method) => $"/{method.Service.FullName}/{method.Name}";

    /// <summary>The services to which a fact is sent; none for another message.</summary>
    public static IReadOnlyList<string> Receivers(this MessageDescriptor message) =>
        [.. message.GetOptions()?.GetExtension(AccessExtensions.FactFor) ?? []];
}
