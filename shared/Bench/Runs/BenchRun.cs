using Calibration.Bench.CrossFloats;
using Calibration.Bench.Series;
using Calibration.Bench.Setup;
using Calibration.Bench.Spooling;
using Calibration.Contracts.Benches;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;

namespace Calibration.Bench.Runs;

/// <summary>What a run is asked to do.</summary>
public sealed record RunOptions
{
    /// <summary>The verification that the readings are for; empty for a record file.</summary>
    public string VerificationId { get; init; } = "";

    /// <summary>Points and cycles instead of the planned ones.</summary>
    public SeriesChoice Choice { get; init; } = new();

    /// <summary>True for the readings before an adjustment.</summary>
    public bool AsFound { get; init; }

    /// <summary>Points to measure again.</summary>
    public IReadOnlyList<PointName> Again { get; init; } = [];

    /// <summary>Why they are measured again.</summary>
    public string Reason { get; init; } = "";
}

/// <summary>How a run ended.</summary>
/// <param name="Fault">What stopped it, if anything.</param>
/// <param name="Interrupted">True if the operator stopped it.</param>
/// <param name="Vented">Whether a measurement showed the line to be vented; null if no controller was driven.</param>
public sealed record RunResult(BenchException? Fault, bool Interrupted, bool? Vented)
{
    /// <summary>True if every point has its reading.</summary>
    public bool Finished => Fault is null && !Interrupted;
}

/// <summary>Takes the readings that the record in a spool still lacks.</summary>
public static class BenchRun
{
    /// <summary>Runs a series or guides a cross-float, as the record's procedure requires. It blocks until the line is vented.</summary>
    public static RunResult Run(Rig rig, Spool spool, IOperator person, RunOptions options, CancellationToken cancel) =>
        Run(rig, [(spool, options.VerificationId)], person, options, cancel);

    /// <summary>The same for instruments that share a manifold: each pressure is made once, and each instrument is read there.</summary>
    public static RunResult Run(
        Rig rig,
        IReadOnlyList<(Spool Spool, string VerificationId)> records,
        IOperator person,
        RunOptions options,
        CancellationToken cancel
    )
    {
        List<Job> jobs = [];
        try
        {
            jobs.AddRange(
                records.Select(one => new Job(
                    rig,
                    one.Spool,
                    person,
                    options with
                    {
                        VerificationId = one.VerificationId,
                    },
                    cancel
                )
                {
                    All = jobs,
                })
            );
            Measure(jobs);
            jobs.ForEach(job => job.Room.Complete());
            return new(null, false, Vented());
        }
        catch (Exception failure) when (failure is BenchException or RecordException or OperationCanceledException)
        {
            var fault = failure is RecordException unusable ? new(unusable, "record") : failure as BenchException;
            return new(fault, failure is OperationCanceledException, Vented());
        }

        bool? Vented() => jobs.Select(job => job.Vented).FirstOrDefault(vented => vented is not null);
    }

    private static void Measure(List<Job> jobs)
    {
        var job = jobs[0];
        if (job.Options is { Again.Count: > 0 } options && string.IsNullOrWhiteSpace(options.Reason))
        {
            throw new BenchException(Fault.Setup, "run.reason");
        }

        try
        {
            var method = Procedures.Of(job.Record).Bench;
            if (method == BenchMethod.None)
            {
                throw new BenchException(Fault.Setup, "run.procedure", job.Record.Procedure);
            }

            if (method is SeriesMethod || jobs.Count > 1)
            {
                SeriesRun.Run(jobs);
            }
            else
            {
                CrossFloatGuide.Run(job, method);
            }
        }
        finally
        {
            jobs.ForEach(one => one.Room.Stop());
        }
    }
}
