using System.Collections.Concurrent;
using System.Net;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Calibration.Services.Tests.Operations;

/// <summary>An OTLP/HTTP collector on loopback.</summary>
internal sealed class Collector : IAsyncDisposable
{
    private readonly ConcurrentQueue<ByteString> exports = new();
    private readonly WebApplication app;

    public Collector()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        app = builder.Build();
        app.Run(
            async (HttpContext http) =>
            {
                if (http.Request.Path == "/v1/traces")
                {
                    exports.Enqueue(await ByteString.FromStreamAsync(http.Request.Body));
                }
            }
        );
    }

    /// <summary>In OTLP's trace.proto a request has resources (1), which have scopes (2), which have spans (2), with a trace (1), a name (5) and attributes (9).</summary>
    public IReadOnlyList<CollectedSpan> Spans =>
        [
            .. exports
                .SelectMany(export => Fields(export, 1, 2, 2))
                .Select(span => new CollectedSpan(
                    Convert.ToHexString(Fields(span, 1).Single().Span),
                    Fields(span, 5).Single().ToStringUtf8(),
                    Fields(span, 9)
                        .DistinctBy(pair => Fields(pair, 1).Single())
                        .ToDictionary(
                            pair => Fields(pair, 1).Single().ToStringUtf8(),
                            pair => Fields(pair, 2, 1).SingleOrDefault()?.ToStringUtf8()
                        )
                )),
        ];

    /// <summary>Starts listening, and gives the variables that make a process export here.</summary>
    public async Task<Dictionary<string, string>> StartAsync()
    {
        await app.StartAsync();
        return new()
        {
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = app.Urls.Single(),
            ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
            ["OTEL_BSP_SCHEDULE_DELAY"] = "200",
        };
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static List<ByteString> Fields(ByteString message, params int[] path)
    {
        List<ByteString> found = [];
        using var input = message.CreateCodedInput();
        while (input.ReadTag() is > 0 and var tag)
        {
            if (tag == WireFormat.MakeTag(path[0], WireFormat.WireType.LengthDelimited))
            {
                found.AddRange(path is [_] ? [input.ReadBytes()] : Fields(input.ReadBytes(), path[1..]));
            }
            else
            {
                input.SkipLastField();
            }
        }

        return found;
    }
}

public sealed record CollectedSpan(string Trace, string Name, Dictionary<string, string?> Attributes)
{
    public string? Service => Attributes.GetValueOrDefault("calibration.service");

    public string? Verification => Attributes.GetValueOrDefault("calibration.verification_id");
}
