using System.Diagnostics;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Messaging;
using Google.Protobuf;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Calibration.ServiceDefaults.Operations;

/// <summary>
/// Traces and metrics by OTLP, where the standard <c>OTEL_EXPORTER_OTLP_ENDPOINT</c> names a collector. There is one for a
/// process, not for a host: each would hear every host's spans, and send them again.
/// </summary>
public sealed class Telemetry : IDisposable
{
    private readonly OpenTelemetrySdk sdk;

    private Telemetry(string name) =>
        sdk = OpenTelemetrySdk.Create(telemetry =>
            telemetry
                .ConfigureResource(resource =>
                    resource.AddService(name, "calibration").AddEnvironmentVariableDetector()
                )
                .WithTracing(tracing =>
                    tracing
                        .SetSampler(new ParentBasedSampler(new CallsOnly()))
                        .AddAspNetCoreInstrumentation(calls =>
                            calls.Filter = http => !http.Request.Path.StartsWithSegments("/health")
                        )
                        .AddHttpClientInstrumentation()
                        .AddSource("Wolverine", "Npgsql")
                        .AddProcessor(new WithoutAddresses())
                        .AddOtlpExporter()
                )
                .WithMetrics(metrics =>
                    metrics
                        .AddMeter("Microsoft.AspNetCore.Hosting", "System.Runtime", "Npgsql", "Wolverine*")
                        .AddOtlpExporter()
                )
        );

    /// <summary>Starts exporting under a service's name; null if no collector is named.</summary>
    public static Telemetry? Start(string name) =>
        Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT") is { Length: > 0 } ? new(name) : null;

    /// <summary>Sends what is still held.</summary>
    public void Dispose() => sdk.Dispose();

    /// <summary>
    /// Marks the span in hand with the verification that a request or a fact is about, so that its traces can be found
    /// together.
    /// </summary>
    internal static void Follow(string service, object? subject)
    {
        if (Activity.Current is not { IsAllDataRequested: true } span)
        {
            return;
        }

        span.SetTag("calibration.service", service);
        if (subject is IMessage message && VerificationOf(message) is { Length: > 0 } id)
        {
            span.SetTag("calibration.verification_id", id);
        }
    }

    // A verification's stream and its review's have its id.
    private static string? VerificationOf(IMessage message) =>
        message
            is VerificationSubmitted
                or VerificationEvaluated
                or ReviewRequested
                or ReviewReturned
                or DocumentIssued
                or DocumentWithdrawn
            ? message.Origin()?.StreamId
            : message.Descriptor.FindFieldByName("verification_id")?.Accessor.GetValue(message) as string;

    /// <summary>A trace begins with a call. Polling the queues would begin ten a second.</summary>
    private sealed class CallsOnly : Sampler
    {
        public override SamplingResult ShouldSample(in SamplingParameters samplingParameters) =>
            new(samplingParameters.Kind is ActivityKind.Server or ActivityKind.Consumer);
    }

    /// <summary>The address of a feed, a webhook or a public page is a secret. The route says enough.</summary>
    private sealed class WithoutAddresses : BaseProcessor<Activity>
    {
        public override void OnEnd(Activity data) =>
            data.SetTag("url.path", null).SetTag("url.query", null).SetTag("url.full", null);
    }
}
