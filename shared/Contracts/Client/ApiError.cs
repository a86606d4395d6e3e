using Calibration.Metrology.Texts;
using Google.Rpc;
using Grpc.Core;

namespace Calibration.Contracts.Client;

/// <summary>One field of a request, and what is wrong with it.</summary>
/// <param name="Field">The field's JSON path.</param>
/// <param name="Cause">What is wrong.</param>
public sealed record FieldError(string Field, Text Cause);

/// <summary>A refusal, as the API's rich errors carry it.</summary>
/// <param name="Code">The gRPC status.</param>
/// <param name="Reason">A stable name for the cause, such as SAME_PERSON; empty if the call reached no service.</param>
/// <param name="Message">Every field and cause, as one text.</param>
/// <param name="Fields">The fields at fault.</param>
public sealed record ApiError(StatusCode Code, string Reason, Text Message, IReadOnlyList<FieldError> Fields)
{
    /// <summary>Reads the details of a failed call.</summary>
    public static ApiError From(RpcException exception)
    {
        var status = exception.GetRpcStatus();
        var english = status?.Message ?? exception.Status.Detail;
        return new(
            exception.StatusCode,
            status?.GetDetail<ErrorInfo>()?.Reason ?? "",
            new Text(english, status?.GetDetail<LocalizedMessage>()?.Message ?? english),
            [
                .. (status?.GetDetail<BadRequest>()?.FieldViolations ?? []).Select(violation => new FieldError(
                    violation.Field,
                    new Text(violation.Description, violation.LocalizedMessage?.Message ?? violation.Description)
                )),
            ]
        );
    }
}
