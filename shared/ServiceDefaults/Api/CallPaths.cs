using Grpc.AspNetCore.Server;
using Grpc.Core;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Http;

namespace Calibration.ServiceDefaults.Api;

/// <summary>The method that a call was routed to, whether it came as gRPC or as JSON.</summary>
internal static class CallPaths
{
    public static string Of(ServerCallContext call) =>
        JsonMethod(call.GetHttpContext()) is { } json
            ? Contracts.Api.ApiCatalog.Path(json.MethodDescriptor)
            : call.GetHttpContext().GetEndpoint()?.Metadata.GetMetadata<GrpcMethodMetadata>()?.Method.FullName ?? "";

    public static GrpcJsonTranscodingMetadata? JsonMethod(HttpContext http) =>
        http.GetEndpoint()?.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>();
}
