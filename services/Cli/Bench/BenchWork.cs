using System.Security.Cryptography;
using Calibration.Bench;
using Calibration.Bench.Runs;
using Calibration.Bench.Setup;
using Calibration.Bench.Simulators;
using Calibration.Bench.Spooling;
using Calibration.Cli.Calculating;
using Calibration.Cli.Reports;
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
        if (request.VerificationId is { } id)
        {
            return IntoVerification(id);
        }

        if (request.RecordFile is { } file)
        {
            return IntoRecord(Origins.InFile(file, () => RecordFile.Read(file)));
        }

        var example = SimulatedBench.Example(request.Example ?? SimulatedBench.Examples[^1]);
        return Api.Connection.Variable("CALIB_URL") is null || Api.Connection.Variable("CALIB_TOKEN") is null
            ? IntoRecord(example)
            : IntoVerification(
                Api.Connection.CallAsync(client => ExampleVerification.OpenAsync(client, example))
                    .GetAwaiter()
                    .GetResult()
            );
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

            return Conclude(spool, "", Measure(spool, ""), keepsSpool: scratch is null);
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }
    }

    private Answer IntoVerification(string id)
    {
        var connect = SpoolCommands.Connector();
        using var spool = new Spool(Spool.PathOf(SpoolCommands.Folder(request.SpoolFolder), id));
        using var uploader = new SpoolUploader(spool, connect, terminal);
        uploader.FetchAsync(id, terminal.Interrupted).GetAwaiter().GetResult();

        using var stop = new CancellationTokenSource();
        var carrying = Task.Run(() => uploader.RunAsync(stop.Token));
        var result = Measure(spool, id);
        stop.Cancel();
        carrying.GetAwaiter().GetResult();

        using var deadline = new CancellationTokenSource(LastDelivery);
        ((Task)uploader.SendAsync(deadline.Token))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing)
            .GetAwaiter()
            .GetResult();
        return Conclude(spool, id, result, keepsSpool: true);
    }

    private RunResult Measure(Spool spool, string verificationId)
    {
        var record = spool.Content.Record();
        using var bench = request.Simulate
            ? new SimulatedBench(record ?? new(), request.Speed ?? double.PositiveInfinity)
            : null;
        bench?.InjectFaults();
        using var rig = new Rig(bench?.File ?? setup!, bench?.Clock ?? new BenchClock(), request.Simulate);
        IOperator person = bench is null ? terminal : new SimulatedOperator(record ?? new(), bench, terminal);
        return BenchRun.Run(rig, spool, person, options with { VerificationId = verificationId }, terminal.Interrupted);
    }

    private Answer Conclude(Spool spool, string verificationId, RunResult run, bool keepsSpool)
    {
        if (run is { Fault: { Fault: Fault.Setup } refusal, Vented: not false })
        {
            throw refusal;
        }

        var record = spool.Content.Record()!;
        if (run.Finished && outFormat is { } format)
        {
            Origins.InFile(request.OutFile!, () =>
            {
                RecordFile.Save(request.OutFile!, RecordFile.Write(record, format), request.Force);
                return record;
            });
        }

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

        var status = run switch
        {
            { Vented: false } => 3,
            { Finished: true } when SpoolCommands.IsSettled(result.Spool) => 0,
            _ => 1,
        };
        return new(result, report => BenchReport.Describe(result, report), status);
    }
}
