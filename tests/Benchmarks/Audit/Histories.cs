using Calibration.Acquisition.Verifications;
using Calibration.Benchmarks.Speed;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;
using Calibration.ServiceDefaults.Hosting;
using Calibration.ServiceDefaults.Store;

namespace Calibration.Benchmarks.Audit;

/// <summary>Fills a lab with evaluated verifications. Each repeats the events of an example record, and is hashed and logged as any other.</summary>
internal sealed class Histories(PrivateSystem system, List<IReadOnlyList<EventEnvelope>> examples)
{
    private int made;

    public static async Task<Histories> StartAsync(PrivateSystem system)
    {
        var examples = new List<IReadOnlyList<EventEnvelope>>();
        foreach (
            var record in Directory
                .GetFiles(Checkout.PathOf("examples", "records"), "*.json")
                .Order()
                .Select(path => RecordFile.Read(path))
        )
        {
            await system.Client.Register.RegisterFromRecordAsync(
                new() { RequestId = CalibrationClient.NewRequestId(), Record = record },
                cancellationToken: system.Cancellation
            );
            examples.Add(
                await system
                    .Part<Journal>(ServiceNames.Acquisition)
                    .EventsAsync(system.LabId, await system.OpenAsync(record))
            );
        }

        return new(system, examples);
    }

    public async Task GrowToAsync(int count)
    {
        foreach (var numbers in Enumerable.Range(made, count - made).Chunk(20))
        {
            system.Cancellation.ThrowIfCancellationRequested();
            await system
                .Part<Journal>(ServiceNames.Acquisition)
                .ActAsync(system.LabId, examples[0][0].Actor, CalibrationClient.NewRequestId(), work =>
                {
                    Array.ForEach(numbers, number => Copy(examples[number % examples.Count], work));
                    return Task.CompletedTask;
                });
        }

        made = count;
        await system.Client.Audit.GetCheckpointsAsync(
            new GetCheckpointsRequest(),
            cancellationToken: system.Cancellation
        );
        await system.RunAsync("vacuum analyze");
    }

    private static void Copy(IReadOnlyList<EventEnvelope> example, UnitOfWork work)
    {
        var stream = work.Start<VerificationState>(UnitOfWork.NewId("ver"));
        stream.Append(example.Select(envelope => envelope.Data));
        stream.Append(new RecordSubmitted(stream.Hash));
        stream.Append(new RecordEvaluated(stream.Version, Evaluator.Evaluate(stream.State!.Compose())));
    }
}
