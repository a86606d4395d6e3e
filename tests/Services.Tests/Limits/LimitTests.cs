using System.Net;
using System.Text;
using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Records;
using Google.Protobuf;
using Grpc.Core;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Limits;

/// <summary>Each limit of docs/limits.md, reached and passed under a cap on memory. After each test the system must still take a record.</summary>
public sealed class LimitTests(CappedSystem system) : IClassFixture<CappedSystem>, IAsyncDisposable
{
    private CalculationService.CalculationServiceClient Calculation => system.Verifier.Calculation;

    [Theory]
    [InlineData(false, (16 << 20) - 100, "RECORD_INVALID")]
    [InlineData(false, 16 << 20, "MESSAGE_TOO_LARGE")]
    [InlineData(true, 1000, "RECORD_INVALID")]
    [InlineData(true, 16 << 20, "MESSAGE_TOO_LARGE")]
    public async Task A_message_may_have_16_megabytes_even_when_it_is_sent_compressed(
        bool compressed,
        int bytes,
        string reason
    )
    {
        var request = new EvaluateRecordRequest
        {
            File = new() { Name = "record.json", Content = UnsafeByteOperations.UnsafeWrap(new byte[bytes]) },
        };
        Metadata headers = compressed ? [new("grpc-internal-encoding-request", "gzip")] : [];

        await Refused.WithAsync(reason, Calculation.EvaluateRecordAsync(request, headers));
    }

    [Fact]
    public async Task Millions_of_empty_readings_within_that_size_are_refused_before_they_fill_the_memory()
    {
        var span = new Transmitter.Types.Span
        {
            Readings = { Enumerable.Repeat(new Transmitter.Types.Reading(), 5000) },
        };
        var record = new Record { Transmitter = new() { Spans = { Enumerable.Repeat(span, 1500) } } };
        var spanAsJson = $$"""{"readings":[{{string.Join(',', Enumerable.Repeat("{}", 5000))}}]}""";
        var json = $$$"""{"transmitter":{"spans":[{{{string.Join(',', Enumerable.Repeat(spanAsJson, 650))}}}]}}""";

        var asMessage = await Refused.WithAsync(
            "TOO_MANY_VALUES",
            Calculation.EvaluateRecordAsync(new() { Record = record })
        );
        var asFile = await Refused.ByAsync(
            Calculation.EvaluateRecordAsync(
                new()
                {
                    File = new() { Name = "record.json", Content = ByteString.CopyFromUtf8(json) },
                }
            )
        );
        var asJson = await PostAsync("/v1/verifications", $$"""{"record":{{json}}}""");
        using var stream = system.Verifier.Verifications.StreamReadings();
        await stream.RequestStream.WriteAsync(new() { Readings = record }, TestContext.Current.CancellationToken);

        await Refused.WithAsync("TOO_MANY_VALUES", stream.ResponseStream.MoveNext());
        Assert.All([asMessage.Message.English, asFile.Message.English, asJson.Body], said =>
            Assert.Contains("up to 400000 values", said, StringComparison.Ordinal)
        );
        Assert.Equal(HttpStatusCode.BadRequest, asJson.Status);
    }

    [Fact]
    public async Task A_file_of_the_largest_size_fits_in_a_json_body()
    {
        var file = new byte[Records.Limits.FileBytes];
        Array.Fill(file, (byte)' ');
        (
            await File.ReadAllBytesAsync(
                Checkout.PathOf("examples", "records", "transmitter.json"),
                TestContext.Current.CancellationToken
            )
        ).CopyTo(file, 0);

        var (status, body) = await PostAsync(
            "/v1/records:evaluate",
            $$$"""{"file":{"name":"record.json","content":"{{{Convert.ToBase64String(file)}}}"}}"""
        );

        Assert.True(status == HttpStatusCode.OK, body);
    }

    [Fact]
    public async Task A_verification_may_have_5000_entries_and_a_list_as_many_elements()
    {
        var id = await system.OpenAsync();
        var room =
            5000
            - (await system.Verifier.VerificationAsync(id, cancellation: TestContext.Current.CancellationToken))
                .Entries
                .Count;

        var list = await Refused.ByAsync(RecordAsync(id, temperatures: 5001));
        await Refused.WithAsync("TOO_MANY_ENTRIES", RecordAsync(id, room + 1));
        await RecordAsync(id, room);
        await Refused.WithAsync("TOO_MANY_ENTRIES", RecordAsync(id, temperatures: 1));

        Assert.Equal("readings.environment.temperaturesC: may have up to 5000 elements.", list.Message.English);
        Assert.Equal(
            5000,
            (await system.Verifier.VerificationAsync(id, cancellation: TestContext.Current.CancellationToken))
                .Entries
                .Count
        );
    }

    [Fact]
    public async Task A_record_with_nearly_the_most_values_is_evaluated()
    {
        var record = RecordFile.Read(Checkout.PathOf("examples", "records", "transmitter.json"));
        var points = Enumerable.Range(0, 2500).Select(step => step / 1250.0).ToList();
        var readings = points
            .Select(pressure => (Stroke.Up, pressure))
            .Concat(Enumerable.Reverse(points).Select(pressure => (Stroke.Down, pressure)))
            .Select(point => new Transmitter.Types.Reading
            {
                Cycle = 1,
                Stroke = point.Item1,
                Pressure = point.pressure,
                Output = Math.Round(4 + (8 * point.pressure), 4),
            });
        record.Transmitter.Spans.AddRange(
            Enumerable
                .Range(1, 15)
                .Select(more => new Transmitter.Types.Span
                {
                    Lower = 0,
                    Upper = 2 + (more / 1e6),
                    Readings = { readings },
                })
        );

        var evaluation = await Calculation.PreviewRecordAsync(
            new() { Record = record },
            cancellationToken: TestContext.Current.CancellationToken
        );

        Assert.Equal(record.Procedure, evaluation.Procedure);
    }

    [Fact]
    public async Task A_text_may_have_2000_characters_and_a_reason_500()
    {
        var id = await system.OpenAsync();
        RecordReadingsRequest Remark(int text, int reason) =>
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                VerificationId = id,
                Readings = new() { Place = new('室', text) },
                Reason = new('因', reason),
            };

        var refusal = await Refused.ByAsync(
            system.Verifier.Verifications.RecordReadingsAsync(
                Remark(2001, 501),
                cancellationToken: TestContext.Current.CancellationToken
            )
        );
        await system.Verifier.Verifications.RecordReadingsAsync(
            Remark(2000, 500),
            cancellationToken: TestContext.Current.CancellationToken
        );

        Assert.Equal(
            "readings.place: may have up to 2000 characters.\nreason: may have up to 500 characters.",
            refusal.Message.English
        );
    }

    [Fact]
    public async Task A_simulation_may_have_a_hundred_million_trials()
    {
        var inputs = StrictJson.Parse<PressureInputs>(
            await File.ReadAllBytesAsync(Checkout.Case("pressure-oil-250mpa"), TestContext.Current.CancellationToken)
        );
        AsyncUnaryCall<PressureResult> Simulate(int trials) =>
            Calculation.CalculatePressureAsync(
                new()
                {
                    Inputs = inputs,
                    MonteCarlo = new() { Trials = trials, Seed = 1 },
                }
            );

        var refusal = await Refused.ByAsync(Simulate(100_000_001));
        var result = await Simulate(100_000_000);

        Assert.Equal("monteCarlo.trials", Assert.Single(refusal.Fields).Field);
        Assert.Contains("100000000", result.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_burst_past_the_rate_limit_is_refused_and_a_later_call_is_served()
    {
        Task<string[]> Burst(int calls) =>
            Task.WhenAll(
                Enumerable
                    .Range(0, calls)
                    .Select(async _ =>
                    {
                        try
                        {
                            return (await Calculation.ListProceduresAsync(new())).CalculationVersion;
                        }
                        catch (RpcException refusal)
                        {
                            return ApiError.From(refusal).Reason;
                        }
                    })
            );

        var answers = await Eventually.ReadAsync(
            () => Burst(3 * CappedSystem.RequestsASecond),
            all => all.Contains("TOO_MANY_REQUESTS")
        );
        await Eventually.ReadAsync(() => Burst(10), all => !all.Contains("TOO_MANY_REQUESTS"));

        Assert.Equal(
            [Contracts.Evaluating.Evaluator.CalculationVersion],
            answers.Distinct().Except(["TOO_MANY_REQUESTS"])
        );
    }

    public async ValueTask DisposeAsync() =>
        Assert.StartsWith("ver_", await system.OpenAsync(), StringComparison.Ordinal);

    private Task<Receipt> RecordAsync(string id, int temperatures) =>
        system
            .Verifier.Verifications.RecordReadingsAsync(
                new()
                {
                    RequestId = CalibrationClient.NewRequestId(),
                    VerificationId = id,
                    Readings = new()
                    {
                        Environment = new() { TemperaturesC = { Enumerable.Repeat(20.2, temperatures) } },
                    },
                }
            )
            .ResponseAsync;

    private async Task<(HttpStatusCode Status, string Body)> PostAsync(string address, string json)
    {
        using var content = new StringContent(json, Encoding.UTF8, "application/json");
        using var response = await system.Http.PostAsync(address, content);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}
