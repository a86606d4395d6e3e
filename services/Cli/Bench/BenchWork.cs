using System.Security.Cryptography;
using Calibration.Bench;
using Calibration.Bench.Runs;
using Calibration.Bench.Setup;
using Calibration.Bench.Simulators;
using Calibration.Bench.Spooling;
using Calibration.Cli.Calculating;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;
using Google.Protobuf;

namespace Calibration.Cli.Bench;

/// <summary>One run: where its record comes from, which instruments it uses, and where its readings go.</summary>
internal sealed class BenchWork(BenchRequest request, Terminal terminal)
{
    private static readonly TimeSpan LastDelivery = TimeSpan.FromSeconds(30);
    private readonly RunOptions options = request.Options();
    private readonly RecordFormat? outFormat = request.OutFile is { } file
        ? Origins.InFile(file, () => RecordFile.FormatOf(file))
        : null;
    private readonly BenchFile? setup = request.SetupFile is { } file ? BenchFile.Read(file) : null;

    public Answer Run()
    {
        if (request.BatchId is { } batch)
        {
            return IntoVerifications(
                Api.Connection.CallAsync(client => OpenInAsync(client, batch)).GetAwaiter().GetResult()
            );
        }

        if (request.VerificationIds.Count > 0)
        {
            return IntoVerifications(request.VerificationIds.Distinct());
        }

        if (request.RecordFile is { } file)
        {
            return IntoRecord(Origins.InFile(file, () => RecordFile.Read(file)));
        }

        var example = SimulatedBench.Example(request.Example ?? SimulatedBench.Examples[^1]);
        return Api.Connection.Variable("CALIB_URL") is null || Api.Connection.Variable("CALIB_TOKEN") is null
            ? IntoRecord(example)
            : IntoVerifications([
                Api
                    .Connection.CallAsync(client => ExampleVerification.OpenAsync(client, example))
                    .GetAwaiter()
                    .GetResult(),
            ]);
    }

    private static async Task<List<string>> OpenInAsync(CalibrationClient client, string batchId)
    {
        var batch = await client.Batches.GetBatchAsync(new() { BatchId = batchId });
        var open = batch
            .Verifications.Where(one => one.State == Verification.Types.State.Open)
            .Select(one => one.Id)
            .ToList();
        if (open.Count == 0)
        {
            throw Api.Connection.Refusal("bench.batch_done");
        }

        return open;
    }

    /// <summary>
    /// A record file's spool is named for its content, so the same file resumes the same work. A simulation leaves none
    /// behind unasked.
    /// </summary>
    private Answer IntoRecord(Record record)
    {
        var scratch = request is { Simulate: true, SpoolFolder: null }
            ? Directory.CreateTempSubdirectory("calib-bench-")
            : null;
        try
        {
            var name =
                $"{(request.Simulate ? "simulated" : "record")}-{Convert.ToHexStringLower(SHA256.HashData(record.ToByteArray()), 0, 8)}";
            using var spool = new Spool(
                Spool.PathOf(scratch?.FullName ?? SpoolCommands.Folder(request.SpoolFolder), name)
            );
            if (spool.Content.Record() is null)
            {
                spool.Know(record);
            }

            return Conclude([(spool, "")], Measure([(spool, "")]), keepsSpool: scratch is null);
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }
    }

    private Answer IntoVerifications(IEnumerable<string> ids)
    {
        var connect = SpoolCommands.Connector();
        List<(Spool Spool, string Id)> records = [];
        List<SpoolUploader> uploaders = [];
        try
        {
            foreach (var id in ids)
            {
                records.Add((new(Spool.PathOf(SpoolCommands.Folder(request.SpoolFolder), id)), id));
                uploaders.Add(new(records[^1].Spool, connect, terminal));
                uploaders[^1].FetchAsync(id, terminal.Interrupted).GetAwaiter().GetResult();
            }

            using var stop = new CancellationTokenSource();
            var carrying = Task.WhenAll(uploaders.Select(uploader => Task.Run(() => uploader.RunAsync(stop.Token))));
            var result = Measure(records);
            stop.Cancel();
            carrying.GetAwaiter().GetResult();

            using var deadline = new CancellationTokenSource(LastDelivery);
            var delivery = Task.WhenAll(uploaders.Select(uploader => (Task)uploader.SendAsync(deadline.Token)));
            delivery.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            return Conclude(records, result, keepsSpool: true);
        }
        finally
        {
            uploaders.ForEach(uploader => uploader.Dispose());
            records.ForEach(one => one.Spool.Dispose());
        }
    }

    private RunResult Measure(List<(Spool Spool, string Id)> records)
    {
        var record = records[0].Spool.Content.Record();
        using var bench = request.Simulate
            ? new SimulatedBench(record ?? new(), request.Speed ?? double.PositiveInfinity)
            : null;
        bench?.InjectFaults();
        using var rig = new Rig(bench?.File ?? setup!, bench?.Clock ?? new BenchClock(), request.Simulate);
        IOperator person = bench is null ? terminal : new SimulatedOperator(record ?? new(), bench, terminal);
        return BenchRun.Run(rig, records, person, options, terminal.Interrupted);
    }

    private Answer Conclude(List<(Spool Spool, string Id)> records, RunResult run, bool keepsSpool)
    {
        if (run is { Fault: { Fault: Fault.Setup } refusal, Vented: not false })
        {
            throw refusal;
        }

        var record = records[0].Spool.Content.Record()!;
        if (run.Finished && outFormat is { } format)
        {
            Origins.InFile(request.OutFile!, () =>
            {
                RecordFile.Save(request.OutFile!, RecordFile.Write(record, format), request.Force);
                return record;
            });
        }

        var results = records.ConvertAll(one => ResultOf(one.Spool, one.Id, run, keepsSpool));
        var status = run switch
        {
            { Vented: false } => 3,
            { Finished: true } when results.TrueForAll(one => SpoolCommands.IsSettled(one.Spool)) => 0,
            _ => 1,
        };
        results[0].Others.Add(results.Skip(1));
        return new(results[0], report => BenchReport.Describe(results[0], report), status);
    }

    private BenchResult ResultOf(Spool spool, string verificationId, RunResult run, bool keepsSpool)
    {
        var record = spool.Content.Record()!;
        var result = new BenchResult
        {
            VerificationId = verificationId,
            Finished = run.Finished,
            Fault = run.Interrupted ? BenchReport.Interruption() : BenchReport.FindingOf(run.Fault),
            Simulated = request.Simulate,
            Record = record,
            Evaluation = Evaluator.Faults(record).All(fault => fault.Missing) ? Evaluator.Preview(record) : null,
            Spool = keepsSpool ? SpoolCommands.StatusOf(spool.Path, spool.Content) : null,
        };
        if (run.Vented is { } vented)
        {
            result.Vented = vented;
        }

        return result;
    }
}
