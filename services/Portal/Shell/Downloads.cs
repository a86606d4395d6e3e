using System.Buffers.Text;
using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Portal.Sessions;
using Google.Api;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;
using Microsoft.Net.Http.Headers;
using MethodType = Grpc.Core.MethodType;

namespace Calibration.Portal.Shell;

/// <summary>Links to the files that the API gives to a GET, fetched under the session's token.</summary>
public static class Downloads
{
    private static readonly MethodDescriptor[] Methods =
    [
        .. ApiCatalog
            .Services.Where(service => !service.IsInternal())
            .SelectMany(service => service.Methods)
            .Where(method =>
                method.OutputType == FileContent.Descriptor
                && method.GetOptions()?.GetExtension(AnnotationsExtensions.Http)?.PatternCase
                    == HttpRule.PatternOneofCase.Get
            ),
    ];

    /// <summary>
    /// The address of the file that answers a request, such as a <see cref="DownloadDocumentRequest"/>. Only a PDF is
    /// ever shown inline.
    /// </summary>
    public static string Link(IMessage request, bool inline = false) =>
        $"/files/{Methods.Single(method => method.InputType == request.Descriptor).Name}"
        + $"?request={Base64Url.EncodeToString(request.ToByteArray())}{(inline ? "&inline=true" : "")}";

    internal static void MapDownloads(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/files/{name}", FetchAsync).RequireAuthorization();
        routes.MapGet("/progress/{code}/certificates", FetchLinkedAsync).AllowAnonymous();
    }

    /// <summary>What a customer's link leads to. Its code is all the leave that is needed.</summary>
    private static Task<IResult> FetchLinkedAsync(
        string code,
        string? item,
        HttpContext http,
        CalibrationClient client
    ) =>
        ServeAsync(http, inline: false, () =>
            client.CustomerNews.GetLinkedCertificatesAsync(
                new() { Code = code, SlipNumber = item ?? "" },
                cancellationToken: http.RequestAborted
            )
        );

    private static async Task<IResult> FetchAsync(
        string name,
        string? request,
        bool? inline,
        HttpContext http,
        CalibrationClient client
    )
    {
        if (Array.Find(Methods, method => method.Name == name) is not { } method || !Base64Url.IsValid(request))
        {
            return Results.Redirect("/missing");
        }

        var call = new Method<byte[], FileContent>(
            MethodType.Unary,
            method.Service.FullName,
            name,
            Marshallers.Create<byte[]>(bytes => bytes, bytes => bytes),
            Marshallers.Create(file => file.ToByteArray(), FileContent.Parser.ParseFrom)
        );
        return await ServeAsync(http, inline == true, () =>
            client
                .As(http.User.Token())
                .Invoker.AsyncUnaryCall(
                    call,
                    null,
                    new(cancellationToken: http.RequestAborted),
                    Base64Url.DecodeFromChars(request)
                )
        );
    }

    private static async Task<IResult> ServeAsync(
        HttpContext http,
        bool inline,
        Func<AsyncUnaryCall<FileContent>> fetch
    )
    {
        http.Response.Headers.CacheControl = "no-store";
        http.Response.Headers.ContentSecurityPolicy = "frame-ancestors 'self'";
        try
        {
            var file = await fetch();
            var isPdf = file.MediaType == "application/pdf";
            var disposition = new ContentDispositionHeaderValue(inline && isPdf ? "inline" : "attachment");
            disposition.SetHttpFileName(file.Name);
            http.Response.Headers.ContentDisposition = disposition.ToString();
            return Results.Bytes(file.Content.Memory, isPdf ? file.MediaType : "application/octet-stream");
        }
        catch (RpcException refusal) when (refusal.StatusCode == StatusCode.Unauthenticated)
        {
            return Results.Redirect(SessionCookie.SignInLink(http.Request.Path + http.Request.QueryString));
        }
        catch (RpcException refusal)
        {
            return Results.Text(
                ApiError.From(refusal).Message.In(Languages.Of(http.Request)),
                "text/plain; charset=utf-8",
                statusCode: refusal.StatusCode switch
                {
                    StatusCode.NotFound => StatusCodes.Status404NotFound,
                    StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
                    StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
                    _ => StatusCodes.Status400BadRequest,
                }
            );
        }
    }
}
