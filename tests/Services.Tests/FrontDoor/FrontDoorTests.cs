using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Api;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Reflection.V1;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.Services.Tests.FrontDoor;

public sealed class FrontDoorTests(Systems systems)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_client_learns_the_grpc_address_from_the_portal_and_finds_every_service_healthy(bool distributed)
    {
        var system = await systems.SharedAsync(distributed);
        using var client = await CalibrationClient.ConnectAsync(system.Deployment.Url, token: null);

        var health = new Health.HealthClient(client.Invoker);
        foreach (var service in new[] { "", VerificationService.Descriptor.FullName })
        {
            await Eventually.ReadAsync(
                () => health.CheckAsync(new() { Service = service }).ResponseAsync,
                answer => answer.Status == HealthCheckResponse.Types.ServingStatus.Serving
            );
        }
    }

    [Fact]
    public async Task Reflection_describes_every_public_service_and_no_internal_one()
    {
        var system = await systems.EmbeddedAsync();
        using var call = new ServerReflection.ServerReflectionClient(system.Client.Invoker).ServerReflectionInfo();

        var listed = (await AskAsync(new() { ListServices = "" })).ListServicesResponse.Service.Select(service =>
            service.Name
        );
        var files = (await AskAsync(new() { FileContainingSymbol = VerificationService.Descriptor.FullName }))
            .FileDescriptorResponse
            .FileDescriptorProto;

        Assert.Equal(
            ApiCatalog
                .Services.Where(api => !api.IsInternal())
                .Select(api => api.FullName)
                .Append("grpc.health.v1.Health")
                .Order(),
            listed.Order()
        );
        Assert.Contains(
            "calibration/v1/record.proto",
            files.Select(file => FileDescriptorProto.Parser.ParseFrom(file).Name)
        );

        async Task<ServerReflectionResponse> AskAsync(ServerReflectionRequest request)
        {
            await call.RequestStream.WriteAsync(request);
            Assert.True(await call.ResponseStream.MoveNext());
            return call.ResponseStream.Current;
        }
    }

    [Fact]
    public async Task No_internal_method_has_a_route()
    {
        var system = await systems.EmbeddedAsync();
        var methods = ApiCatalog.Services.Where(api => api.IsInternal()).SelectMany(api => api.Methods).ToList();
        var bytes = Marshallers.Create<byte[]>(message => message, message => message);

        Assert.NotEmpty(methods);
        foreach (var method in methods)
        {
            var call = new Method<byte[], byte[]>(MethodType.Unary, method.Service.FullName, method.Name, bytes, bytes);
            var refusal = await Assert.ThrowsAsync<RpcException>(() =>
                system.Client.Invoker.AsyncUnaryCall(call, null, default, []).ResponseAsync
            );
            Assert.Equal(StatusCode.Unimplemented, refusal.StatusCode);
        }
    }

    [Fact]
    public async Task An_unknown_address_of_the_api_is_refused_as_json()
    {
        using var response = await (await systems.EmbeddedAsync()).Http.GetAsync("/v1/no-such-things");

        Assert.Equal((HttpStatusCode.NotFound, "NO_SUCH_METHOD"), (response.StatusCode, await ReasonAsync(response)));
    }

    [Fact]
    public async Task A_body_past_the_limit_is_refused_before_it_is_sent()
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/v1/verifications")
        {
            Content = new ByteArrayContent(new byte[RequestLimits.JsonBytes + 1]),
        };
        request.Headers.ExpectContinue = true;
        using var http = new HttpClient(new SocketsHttpHandler { Expect100ContinueTimeout = Eventually.Deadline })
        {
            BaseAddress = (await systems.EmbeddedAsync()).Deployment.Url,
        };

        using var response = await http.SendAsync(request);

        Assert.Equal(
            (HttpStatusCode.RequestEntityTooLarge, "MESSAGE_TOO_LARGE"),
            (response.StatusCode, await ReasonAsync(response))
        );
    }

    [Theory]
    [InlineData(RequestLimits.MessageBytes)]
    [InlineData(2 * RequestLimits.JsonBytes)]
    public async Task A_grpc_message_past_the_limit_is_refused_as_too_large(int bytes)
    {
        var client = (await systems.EmbeddedAsync()).Client;

        var refusal = await Refused.ByAsync(
            client.Verifications.OpenVerificationAsync(
                new() { File = new() { Content = UnsafeByteOperations.UnsafeWrap(new byte[bytes]) } }
            )
        );

        Assert.Equal(StatusCode.ResourceExhausted, refusal.Code);
    }

    [Fact]
    public async Task Blazor_s_script_is_served_whole_and_only_once()
    {
        var http = (await systems.EmbeddedAsync()).Http;
        using var first = await http.GetAsync("/_framework/blazor.web.js");
        using var again = new HttpRequestMessage(HttpMethod.Get, "/_framework/blazor.web.js")
        {
            Headers = { IfNoneMatch = { first.Headers.ETag! } },
        };
        using var second = await http.SendAsync(again);

        Assert.Equal("text/javascript", first.Content.Headers.ContentType?.MediaType);
        Assert.Contains("window.Blazor", await first.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.NotModified, second.StatusCode);
    }

    [Fact]
    public async Task The_pages_own_client_comes_in_by_the_front_door()
    {
        var client = (await systems.EmbeddedAsync())
            .Deployment.ServicesOf("portal")
            .GetRequiredService<CalibrationClient>();

        var refusal = await Assert.ThrowsAsync<RpcException>(() =>
            new AccessService.AccessServiceClient(client.Invoker).IntrospectAsync(new()).ResponseAsync
        );

        Assert.Equal(StatusCode.Unimplemented, refusal.StatusCode);
    }

    internal static async Task<string?> ReasonAsync(HttpResponseMessage response) =>
        (string?)(await response.Content.ReadFromJsonAsync<JsonNode>())?["details"]?[0]?["reason"];
}
