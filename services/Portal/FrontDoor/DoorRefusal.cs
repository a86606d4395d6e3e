using System.Globalization;
using Calibration.Metrology.Texts;
using Calibration.ServiceDefaults.Api;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Rpc;
using Grpc.Core;

namespace Calibration.Portal.FrontDoor;

/// <summary>
/// A refusal by the front door itself, in the same rich form as a service's: as gRPC or as JSON, whichever the caller
/// spoke.
/// </summary>
internal sealed class DoorRefusal
{
    private static readonly RefusalFactory Refuse = new(new TextCatalog(typeof(DoorRefusal).Assembly));
    private static readonly JsonFormatter Json = new(
        JsonFormatter.Settings.Default.WithTypeRegistry(TypeRegistry.FromFiles(ErrorDetailsReflection.Descriptor))
    );

    private readonly int httpStatus;
    private readonly Google.Rpc.Status status;

    private DoorRefusal(int httpStatus, StatusCode code, string key, params object?[] arguments) =>
        (this.httpStatus, status) = (httpStatus, Refuse.Of(code, "", key, arguments).ToStatus(whole: true));

    public static DoorRefusal TooLarge =>
        new(
            StatusCodes.Status413PayloadTooLarge,
            StatusCode.ResourceExhausted,
            "message_too_large",
            RequestLimits.JsonBytes >> 20
        );

    public static DoorRefusal NoSuchMethod => new(StatusCodes.Status404NotFound, StatusCode.NotFound, "no_such_method");

    public static DoorRefusal TooMany(int limit) =>
        new(StatusCodes.Status429TooManyRequests, StatusCode.ResourceExhausted, "too_many_requests", limit);

    public static DoorRefusal Unavailable(string service) =>
        new(StatusCodes.Status503ServiceUnavailable, StatusCode.Unavailable, "service_unavailable", service);

    public Task WriteAsync(HttpContext context)
    {
        var response = context.Response;
        if (context.Request.ContentType?.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase) == true)
        {
            response.ContentType = "application/grpc";
            response.Headers.GrpcStatus = status.Code.ToString(CultureInfo.InvariantCulture);
            response.Headers.GrpcMessage = Uri.EscapeDataString(status.Message);
            response.Headers["grpc-status-details-bin"] = Convert.ToBase64String(status.ToByteArray());
            return Task.CompletedTask;
        }

        response.StatusCode = httpStatus;
        response.ContentType = "application/json; charset=utf-8";
        if (httpStatus is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
        {
            response.Headers.RetryAfter = "1";
        }

        return response.WriteAsync(Json.Format(status));
    }
}
