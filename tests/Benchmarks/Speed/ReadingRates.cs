using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Hosting;
using Grpc.Core;
using Marten;
using Npgsql;

namespace Calibration.Benchmarks.Speed;

/// <summary>Readings a second by each way in, against Marten with nothing around it.</summary>
internal sealed class ReadingRates(PrivateSystem system, Record record, IDocumentStore bare)
{
    private const int Verifications = 16;
    private const int Readings = Verifications * PrivateSystem.UsualReadings;
    private const int WarmUps = 2;

    public static async Task<Table> MeasureAsync(PrivateSystem system, int rounds)
    {
        // Marten's defaults, on a pool that is set up like the service's.
        await using var bare = DocumentStore.For(store =>
        {
            store.Connection(
                new NpgsqlConnectionStringBuilder(
                    system.Part<NpgsqlDataSource>(ServiceNames.Acquisition).ConnectionString
                )
                {
                    Password = new NpgsqlConnectionStringBuilder(system.ConnectionString).Password,
                }.ConnectionString
            );
            store.DatabaseSchemaName = "bare";
        });
        using var service = new CalibrationClient(
            new($"http://{system.Part<ServiceSettings>(ServiceNames.Acquisition).Grpc}"),
            system.Client.Token
        );
        var rates = new ReadingRates(system, await system.NewRecordAsync(), bare);
        (string Name, int Baseline, double Least, Func<Task<Cost>> Measure)[] ways =
        [
            ("Bare Marten append, 1 client", 0, 0, () => rates.BareAsync(1)),
            ("One reading, straight to the service, 1 client", 0, 0.35, () => rates.SinglyAsync(service, 1)),
            ("One reading, through the front door, 1 client", 0, 0.35, () => rates.SinglyAsync(system.Client, 1)),
            ("Streamed through the front door, 1 client", 0, 3, rates.StreamedAsync),
            ("Whole records through the front door, 1 client", 0, 3, rates.WholeAsync),
            ("Bare Marten append, 16 clients", 5, 0, () => rates.BareAsync(16)),
            ("One reading, straight to the service, 16 clients", 5, 0.35, () => rates.SinglyAsync(service, 16)),
            ("One reading, through the front door, 16 clients", 5, 0.35, () => rates.SinglyAsync(system.Client, 16)),
        ];
        var costs = await Cost.InTurnsAsync(WarmUps, rounds, [.. ways.Select(way => way.Measure)]);

        var table = new Table(
            "Readings",
            $"Each round puts {Readings:N0} readings into {Verifications} open verifications, and ends when they are in the Merkle log too. "
                + $"Medians of {rounds} rounds, taken in turns after {WarmUps} that are not counted. "
                + "CPU time and allocation are for one reading; .NET is the client and the services together.",
            "Work",
            "A second",
            "To the bare rate (range)",
            "Target",
            ".NET CPU, µs",
            "PostgreSQL CPU, µs",
            "Allocated, kB"
        );
        foreach (var (way, own) in ways.Zip(costs))
        {
            double[] ratios = [.. own.Zip(costs[way.Baseline], (cost, baseline) => baseline.Seconds / cost.Seconds)];
            var ratio = Cost.Median(ratios);
            table.Add(
                way.Name,
                $"{Readings / Cost.Median(own.Select(cost => cost.Seconds)):N0}",
                way.Least > 0 ? $"{ratio:F2} ({ratios.Min():F2} to {ratios.Max():F2})" : "",
                way.Least > 0 ? table.Judge(ratio >= way.Least, $"{way.Least}") : "",
                $"{Cost.Median(own.Select(cost => cost.OwnCpu)) / Readings * 1e6:N0}",
                $"{own.Average(cost => cost.DatabaseCpu) / Readings * 1e6:N0}",
                $"{Cost.Median(own.Select(cost => cost.Bytes)) / Readings / 1e3:N0}"
            );
        }

        return table;
    }

    /// <summary>Sends all without waiting, as a bench does with its spool, and returns when all are acknowledged.</summary>
    public static async Task StreamAsync(CalibrationClient client, IReadOnlyList<RecordReadingsRequest> requests)
    {
        using var call = client.Verifications.StreamReadings();
        var stored = call
            .ResponseStream.ReadAllAsync()
            .CountAsync(answer => answer.Receipt is { EntryIds.Count: 1 })
            .AsTask();
        foreach (var request in requests)
        {
            await call.RequestStream.WriteAsync(request);
        }

        await call.RequestStream.CompleteAsync();
        Require(await stored == requests.Count);
    }

    private static void Require(bool stored) =>
        _ = stored ? 0 : throw new InvalidOperationException("A reading was not stored.");

    private static Task ShareAsync<T>(int clients, IEnumerable<T> verifications, Func<T, Task> fill) =>
        Parallel.ForEachAsync(
            verifications,
            new ParallelOptions { MaxDegreeOfParallelism = clients },
            async (verification, _) => await fill(verification)
        );

    private Task<Cost> BareAsync(int clients) =>
        Cost.OfAsync(system, () =>
            ShareAsync(clients, Enumerable.Range(0, Verifications).Select(_ => Guid.CreateVersion7()), async stream =>
            {
                foreach (var reading in record.Transmitter.Spans[0].Readings)
                {
                    await using var session = bare.LightweightSession();
                    session.Events.Append(
                        stream,
                        new BareReading(reading.Cycle, $"{reading.Stroke}", reading.Pressure, reading.Output)
                    );
                    await session.SaveChangesAsync();
                }
            })
        );

    private Task<Cost> SinglyAsync(CalibrationClient client, int clients) =>
        FillAsync(ids => ShareAsync(clients, ids, async id =>
            {
                foreach (var request in PrivateSystem.OneByOne(record, id))
                {
                    Require((await client.Verifications.RecordReadingsAsync(request)).EntryIds.Count == 1);
                }
            }));

    private Task<Cost> StreamedAsync() =>
        FillAsync(ids => StreamAsync(system.Client, [.. ids.SelectMany(id => PrivateSystem.OneByOne(record, id))]));

    private Task<Cost> WholeAsync() => FillAsync(ids => ShareAsync(1, ids, async id =>
            {
                var receipt = await system.Client.Verifications.ImportRecordAsync(
                    new()
                    {
                        RequestId = CalibrationClient.NewRequestId(),
                        VerificationId = id,
                        Record = record,
                    }
                );
                Require(receipt.EntryIds.Count == PrivateSystem.UsualReadings);
            }));

    private async Task<Cost> FillAsync(Func<string[], Task> fill)
    {
        var ids = await Task.WhenAll(
            Enumerable.Range(0, Verifications).Select(_ => system.OpenAsync(PrivateSystem.Unread(record)))
        );
        await system.LogAsync(ServiceNames.Acquisition);
        return await Cost.OfAsync(system, async () =>
        {
            await fill(ids);
            await system.LogAsync(ServiceNames.Acquisition);
        });
    }
}

/// <summary>The baseline's event.</summary>
public sealed record BareReading(int Cycle, string Stroke, double Pressure, double Output);
