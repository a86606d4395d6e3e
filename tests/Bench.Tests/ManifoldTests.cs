using Calibration.Bench.Runs;
using Calibration.Bench.Setup;
using Calibration.Bench.Spooling;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Bench.Tests;

public sealed class ManifoldTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("bench-");
    private readonly List<(Spool Spool, string Id)> spools = [];

    [Fact]
    public void Three_transmitters_are_read_at_pressures_that_are_made_once_and_a_stopped_run_goes_on()
    {
        using var trial = new Trial(Trial.Example("transmitter"));
        Mount(Trial.Example("transmitter"), "A", "B", "C");
        using var stop = new CancellationTokenSource();
        trial.After(4, "series.point", stop.Cancel);

        Assert.True(Run(trial, stop.Token).Interrupted);
        Assert.Equal([2, 1, 1], spools.Select(one => one.Spool.Content.Record()!.Transmitter.Spans[0].Readings.Count));
        Assert.Equal(new RunResult(null, false, true), Run(trial, default));

        Assert.Equal(3 * 18, trial.Count("series.point"));
        Assert.Single(trial.Bench.Line.SetPoints, pascals => pascals == 400_000);
        Assert.All(spools, one => Assert.Equal(Verdict.Pass, Evaluator.Evaluate(one.Spool.Content.Record()!).Verdict));
        Assert.Contains(trial.Shown, line => line.Text.Contains("Connect the meter to C", StringComparison.Ordinal));
    }

    [Fact]
    public void A_gauge_of_a_smaller_range_is_refused_before_any_pressure_is_made()
    {
        var small = Trial.Example("transmitter");
        using var trial = new Trial(small);
        Mount(small, "A");
        small.Instrument.Range.Upper = 100;
        small.Transmitter.Spans.Clear();
        Mount(small, "B");

        Assert.StartsWith(
            "B cannot share a manifold with A",
            Run(trial, default).Fault!.Message,
            StringComparison.Ordinal
        );
        Assert.Empty(trial.Bench.Line.SetPoints);
    }

    public void Dispose()
    {
        spools.ForEach(one => one.Spool.Dispose());
        folder.Delete(recursive: true);
    }

    private void Mount(Record record, params string[] serials)
    {
        foreach (var serial in serials)
        {
            var own = record.Clone();
            own.Instrument.Serial = serial;
            spools.Add((new(Spool.PathOf(folder.FullName, serial)), ""));
            spools[^1].Spool.Know(own);
        }
    }

    private RunResult Run(Trial trial, CancellationToken cancel)
    {
        using var rig = new Rig(trial.File, trial.Bench.Clock, simulated: true);
        return BenchRun.Run(rig, spools, trial, new(), cancel);
    }
}
