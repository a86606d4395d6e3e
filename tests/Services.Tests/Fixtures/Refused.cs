using Calibration.Contracts.Client;
using Grpc.Core;

namespace Calibration.Services.Tests.Fixtures;

/// <summary>Calls that must fail.</summary>
public static class Refused
{
    public static Task<ApiError> ByAsync<T>(AsyncUnaryCall<T> call) => ByAsync(call.ResponseAsync);

    public static async Task<ApiError> ByAsync(Task call) =>
        ApiError.From(await Assert.ThrowsAsync<RpcException>(() => call));

    public static Task<ApiError> WithAsync<T>(string reason, AsyncUnaryCall<T> call) =>
        WithAsync(reason, call.ResponseAsync);

    public static async Task<ApiError> WithAsync(string reason, Task call)
    {
        var error = await ByAsync(call);
        Assert.True(error.Reason == reason, $"It was refused with {error.Reason} and not {reason}: {error.Message}");
        return error;
    }
}
