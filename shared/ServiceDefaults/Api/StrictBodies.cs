using System.Collections.Concurrent;
using System.Reflection;
using Calibration.Contracts.Api;
using Calibration.Contracts.Evaluating;
using Calibration.Records;
using Calibration.ServiceDefaults.Access;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace Calibration.ServiceDefaults.Api;

/// <summary>
/// JSON transcoding drops a field that it does not know, so a misspelt reading would be lost. This reads each body and
/// query strictly first.
/// </summary>
internal sealed class StrictBodies(RequestDelegate next, Gate gate)
{
    private static readonly ConcurrentDictionary<Type, Func<byte[], IMessage>> Parsers = new();

    private static readonly JsonFormatter Formatter = new(
        JsonFormatter.Settings.Default.WithTypeRegistry(ApiSetup.ErrorTypes)
    );

    public async Task InvokeAsync(HttpContext http)
    {
        if (CallPaths.JsonMethod(http) is { MethodDescriptor: var method } route)
        {
            try
            {
                if (route.HttpRule.Body == "*")
                {
                    await gate.AdmitAsync(http, method.Path());
                    await RewriteBodyAsync(http, method.InputType.ClrType);
                }
                else if (!method.Access().Anonymous)
                {
                    // An anonymous address is handed round, and other programs add parameters to it.
                    StrictQueries.Check(http.Request.Query, method.InputType);
                }
            }
            catch (Exception error) when (RefusalOf(error) is { } refusal)
            {
                await RefuseAsync(http.Response, refusal);
                return;
            }
        }

        await next(http);
    }

    private static RefusalException? RefusalOf(Exception error) =>
        error switch
        {
            RefusalException refusal => refusal,
            RecordException record => RefusalException.Of(record.Faults, "INVALID_REQUEST"),
            BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } => Refuse.Of(
                StatusCode.ResourceExhausted,
                "",
                "message_too_large",
                RequestLimits.JsonBytes >> 20
            ),
            _ => null,
        };

    private static async Task RewriteBodyAsync(HttpContext http, Type type)
    {
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body, http.RequestAborted);
        var request = Parsers.GetOrAdd(type, ParserOf)(body.Length == 0 ? "{}"u8.ToArray() : body.ToArray());
        http.Request.Body = new MemoryStream(StrictJson.ToUtf8(request, indented: false));
        http.Request.ContentType = "application/json";
    }

    private static Task RefuseAsync(HttpResponse response, RefusalException refusal)
    {
        response.StatusCode = refusal.Code switch
        {
            StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
            StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
            StatusCode.ResourceExhausted => StatusCodes.Status413PayloadTooLarge,
            StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
            _ => StatusCodes.Status400BadRequest,
        };
        response.ContentType = "application/json; charset=utf-8";
        return response.WriteAsync(Formatter.Format(refusal.ToStatus(whole: true)));
    }

    private static Func<byte[], IMessage> ParserOf(Type type) =>
        typeof(StrictBodies)
            .GetMethod(nameof(Parse), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(type)
            .CreateDelegate<Func<byte[], IMessage>>();

    private static T Parse<T>(byte[] json)
        where T : IMessage, new() => StrictJson.Parse<T>(json, RequestLimits.JsonBytes);
}
