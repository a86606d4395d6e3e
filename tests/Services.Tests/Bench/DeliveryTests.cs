using Calibration.Bench.Simulators;
using Calibration.Bench.Spooling;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Services.Tests.Bench;

public sealed class DeliveryTests(Systems systems) : IDisposable
{
    private readonly TestFolder spools = new();
    private CalibrationClient client = null!;
    private Dictionary<string, string> environment = [];

    [Fact]
    public async Task Every_reading_arrives_once_through_a_lost_answer_an_outage_and_a_kill()
    {
        using var relay = new Relay((await ConnectAsync()).Deployment.GrpcUrl);
        var id = await OpenAsync("transmitter");
        environment["CALIB_URL"] = relay.Url;
        string[] command = ["bench", "--simulate", "--verification", id, "--cycles", "2"];

        // The server stores a reading whose answer never comes, and the program is killed with more behind it.
        await using (var first = Calib.Start(environment, [.. command, "--speed", "30"]))
        {
            await Eventually.TrueAsync(() =>
                File.Exists(Spool.PathOf(spools.Root, id))
                && Spooled(id)
                    .Readings.Any(reading => reading is { Answer: not null, Request.Readings.Transmitter: not null })
            );
            relay.Passes = Relay.Passing.RequestsOnly;
            await Eventually.ReadAsync(
                () => GetAsync(id),
                stored =>
                    stored.Entries.Count(entry =>
                        entry.Sources.Count > 0
                        && entry.Kind is EntryKind.Reading or EntryKind.Condition
                        && entry.Sources[0].RawReply.Length > 0
                    )
                        > Spooled(id)
                            .Readings.Count(reading => reading is { Answer: not null, Request.Sources.Count: > 0 })
                    && Spooled(id).Waiting.Count() > 1
            );
            await first.SignalAsync("KILL");
        }

        relay.Passes = Relay.Passing.Nothing;
        var offline = await Calib.RunAsync(environment, command);
        Assert.Equal(1, offline.ExitCode);
        Assert.Contains("wait on this disk", offline.Output, StringComparison.Ordinal);
        Assert.Contains("[36/36]", offline.Output, StringComparison.Ordinal);

        relay.Passes = Relay.Passing.Everything;
        (await Calib.RunAsync(environment, "bench", "send")).Succeeded();

        var verification = await GetAsync(id);
        var readings = verification.Entries.Where(entry => entry.Kind == EntryKind.Reading).ToList();
        Assert.Equal((36, 36), (readings.Count, readings.DistinctBy(entry => entry.Subject).Count()));
        Assert.Equal(Spooled(id).Record(), verification.Record);
        Assert.All(readings, entry =>
            Assert.Contains(entry.Sources, source =>
                source is { Quantity: "output", RawReply: ['+', ..] }
                && source.Instrument.Contains("34465A", StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public async Task A_refused_reading_is_kept_and_shown_and_those_behind_it_still_arrive()
    {
        await ConnectAsync();
        var id = await OpenAsync("red-oil");
        using (var spool = new Spool(Spool.PathOf(spools.Root, id)))
        {
            spool.Add(id, new() { Environment = new() { SoakHours = 5 } }, []);
            spool.Add(id, new() { Environment = new() { HumidityPercent = 51 } }, []);
        }

        var sent = await Calib.RunAsync(environment, "bench", "send");

        Assert.Equal(1, sent.ExitCode);
        Assert.Contains("""{"environment":{"soakHours":5}}""", sent.Output, StringComparison.Ordinal);
        Assert.Equal("REASON_NEEDED", Spooled(id).Refused.Single().Refusal!.Reason);
        Assert.Equal(
            (3, 51),
            (await GetAsync(id)).Record.Environment is var room ? (room.SoakHours, room.HumidityPercent) : default
        );

        (
            await Calib.RunAsync(
                environment,
                "bench",
                "send",
                "--refused",
                id,
                "--reason",
                "It stood since the morning"
            )
        ).Succeeded();

        Assert.Equal(5, (await GetAsync(id)).Record.Environment.SoakHours);
    }

    [Fact]
    public async Task A_simulated_cross_float_goes_into_a_new_verification_with_its_remeasurement()
    {
        await ConnectAsync();

        var result = StrictJson.Parse<BenchResult>(
            (await Calib.RunAsync(environment, "bench", "--simulate", "--example", "cross-float", "--json")).Succeeded()
        );

        var verification = await GetAsync(result.VerificationId);
        Assert.Equal(result.Evaluation, Contracts.Evaluating.Evaluator.Evaluate(verification.Record));
        Assert.Equal(Verdict.Pass, result.Evaluation.Verdict);
        Assert.Single(verification.Record.PistonGauge.CrossFloat.Points, point => point.Superseded.Length > 0);
    }

    [Fact]
    public async Task The_standard_s_registered_weights_are_fetched_with_the_verification()
    {
        await ConnectAsync();
        var id = await OpenAsync("cross-float");
        var weights = StrictJson
            .Parse<GaugeWithWeights>(File.ReadAllText(Checkout.PathOf("examples", "bench", "standard-weights.json")))
            .Weights;
        var details = new WeightSetDetails
        {
            Name = "专用砝码",
            Serial = "W-1",
            StandardId = (await GetAsync(id)).Standards[0].StandardId,
            Weights = { weights },
        };
        await client.WeightSets.SetWeightSetAsync(
            new() { RequestId = CalibrationClient.NewRequestId(), Details = details }
        );
        File.WriteAllText(spools.PathOf("setup.json"), "{}");

        var unanswered = await Calib.RunAsync(
            environment,
            "bench",
            "--setup",
            spools.PathOf("setup.json"),
            "--verification",
            id
        );

        Assert.Contains("Load the standard with P + S1, and about", unanswered.Output, StringComparison.Ordinal);
        Assert.Contains("The input ended", unanswered.Output, StringComparison.Ordinal);
    }

    public void Dispose() => spools.Dispose();

    private async Task<TestSystem> ConnectAsync()
    {
        var system = await systems.EmbeddedAsync();
        client = (await (await system.NewLabAsync()).AddAsync(Role.Verifier, Role.Registrar)).Client;
        environment = new(system.ClientEnvironment(client.Token!)) { ["CALIB_SPOOL"] = spools.Root };
        return system;
    }

    private Task<string> OpenAsync(string example) =>
        ExampleVerification.OpenAsync(client, SimulatedBench.Example(example));

    private async Task<Verification> GetAsync(string id) =>
        await client.Verifications.GetVerificationAsync(new() { VerificationId = id });

    private SpoolContent Spooled(string id) => SpoolContent.Read(Spool.PathOf(spools.Root, id));
}
