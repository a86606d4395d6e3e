using Calibration.Cli.Demo;
using Calibration.Cli.Launcher;
using Calibration.Cli.Operations;
using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Records;
using Calibration.ServiceDefaults.MerkleLog;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace Calibration.Benchmarks.Speed;

/// <summary>The embedded layout in this process, with a PostgreSQL of its own and the demo's lab. Its clients call it over loopback.</summary>
internal sealed class PrivateSystem : IAsyncDisposable
{
    /// <summary>The readings of the example record: 11 pressures, up and down, three times.</summary>
    public const int UsualReadings = 66;

    private static readonly Record Example = RecordFile.Read(
        File.ReadAllBytes(Checkout.Case("jjg882-annex-d")),
        "example.json"
    );

    private readonly WorkFolder folder = new(Path.GetTempPath());
    private Deployment? deployment;
    private CalibrationClient? door;
    private DemoLab lab = null!;
    private int serials;
    private bool stopped;

    public CancellationToken Cancellation { get; private init; }

    public string ConnectionString => deployment!.ConnectionString;

    public int DatabaseProcess => deployment!.Part("postgres").ProcessId!.Value;

    public string LabId { get; private set; } = "";

    /// <summary>A client of the front door, with every role.</summary>
    public CalibrationClient Client => lab.Everything.Client;

    public static async Task<PrivateSystem> StartAsync(CancellationToken cancellation)
    {
        var system = new PrivateSystem { Cancellation = cancellation };
        try
        {
            system.deployment = await Deployment.StartAsync(
                new() { DataFolder = system.folder.Root, Errors = Console.Error },
                cancellation
            );
            system.door = new(system.deployment.GrpcUrl, token: null);
            system.lab = await DemoLab.SetUpAsync(system.door, system.deployment, cancellation);
            system.LabId = (await system.Client.Identity.WhoAmIAsync(new(), cancellationToken: cancellation))
                .Caller
                .Lab
                .Id;
            return await system.ScalarAsync<bool>(
                "select current_setting('fsync') = 'on' and current_setting('synchronous_commit') = 'on'"
            )
                ? system
                : throw new InvalidOperationException(
                    "PostgreSQL does not wait for the disk, so the figures would mean nothing."
                );
        }
        catch
        {
            await system.DisposeAsync();
            throw;
        }
    }

    /// <summary>The same record without its readings.</summary>
    public static Record Unread(Record record)
    {
        var heading = record.Clone();
        heading.Transmitter.Spans[0].Readings.Clear();
        return heading;
    }

    /// <summary>A request for each of a record's readings.</summary>
    public static IEnumerable<RecordReadingsRequest> OneByOne(Record record, string id) =>
        from span in record.Transmitter.Spans
        from reading in span.Readings
        select new RecordReadingsRequest
        {
            RequestId = CalibrationClient.NewRequestId(),
            VerificationId = id,
            Readings = new()
            {
                Transmitter = new()
                {
                    Spans =
                    {
                        new Transmitter.Types.Span
                        {
                            Lower = span.Lower,
                            Upper = span.Upper,
                            Readings = { reading },
                        },
                    },
                },
            },
        };

    public T Part<T>(string service)
        where T : notnull => deployment!.ServicesOf(service).GetRequiredService<T>();

    /// <summary>The example record, of a transmitter that is newly registered, with its cycles repeated.</summary>
    public async Task<Record> NewRecordAsync(int times = 1)
    {
        var record = Example.Clone();
        record.Instrument.Serial = $"SN-{Interlocked.Increment(ref serials):D6}";
        var usual = Example.Transmitter.Spans[0].Readings;
        record
            .Transmitter.Spans[0]
            .Readings.AddRange(
                from repeat in Enumerable.Range(1, times - 1)
                from reading in usual
                select new Transmitter.Types.Reading(reading) { Cycle = reading.Cycle + (repeat * usual[^1].Cycle) }
            );
        await Client.Register.RegisterFromRecordAsync(
            new() { RequestId = CalibrationClient.NewRequestId(), Record = record },
            cancellationToken: Cancellation
        );
        return record;
    }

    public async Task<string> OpenAsync(Record record) =>
        (
            await Client.Verifications.OpenVerificationAsync(
                new() { RequestId = CalibrationClient.NewRequestId(), Record = record },
                cancellationToken: Cancellation
            )
        ).VerificationId;

    /// <summary>Has a verification signed, evaluated, checked and approved.</summary>
    public async Task<Document> IssueAsync(string id)
    {
        await Client.SubmitAsync(id, lab.Everything.Password, cancellation: Cancellation);
        return await Workflow.IssueAsync(id, lab.Accounts[Role.Checker], lab.Accounts[Role.Approver], Cancellation);
    }

    /// <summary>Takes a service's new events into the Merkle log, which would otherwise happen within some later measure.</summary>
    public Task LogAsync(string service) => Part<Sequencer>(service).CatchUpAsync(LabId, Cancellation);

    public async Task<T> ScalarAsync<T>(string sql) => (T)(await RunAsync(sql))!;

    public async Task<object?> RunAsync(string sql)
    {
        await using var connection = new NpgsqlConnection(ConnectionString);
        await connection.OpenAsync(Cancellation);
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
        return await command.ExecuteScalarAsync(Cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        if (!Interlocked.Exchange(ref stopped, true))
        {
            door?.Dispose();
            await (deployment?.DisposeAsync() ?? default);
            folder.Dispose();
        }
    }
}
