using Calibration.Bench.Runs;
using Calibration.Bench.Setup;
using Calibration.Bench.Simulators;
using Calibration.Bench.Spooling;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Bench.Tests;

/// <summary>A simulated bench and a spool, with an operator whom a test can watch and overrule.</summary>
internal sealed class Trial : IOperator, IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("bench-");
    private readonly SimulatedOperator simulated;
    private CancellationTokenSource stop = new();

    public Trial(Record record, string controller = "pace")
    {
        Bench = new(record, controller: controller);
        File = Bench.File with { Room = Bench.OnTcp("vaisala", Bench.Room) with { Rtu = true } };
        simulated = new(record, Bench, this);
        using var spool = new Spool(Path);
        spool.Know(record);
    }

    public SimulatedBench Bench { get; }

    public BenchFile File { get; set; }

    public List<(string Id, string Text)> Shown { get; } = [];

    public Action<string> OnShow { get; set; } = _ => { };

    /// <summary>Answers that come before the simulated operator's, by question.</summary>
    public List<(string Id, string? Answer)> Answers { get; } = [];

    public SpoolContent Spooled => SpoolContent.Read(Path);

    public Record Record => Spooled.Record()!;

    private string Path => Spool.PathOf(folder.FullName, "trial");

    /// <summary>An example whose standards bear the simulators' serial numbers.</summary>
    public static Record Example(string name)
    {
        var record = SimulatedBench.Example(name);
        record.Standard.Serial = record.PistonGauge is null ? "SIM-PACE" : record.Standard.Serial;
        return record;
    }

    /// <summary>A case, without the readings that the bench takes.</summary>
    public static Record Blank(string name)
    {
        var record = RecordFile.Read(Checkout.Case(name));
        record.Transmitter?.Spans.ToList().ForEach(span => span.Readings.Clear());
        record.PistonGauge?.CrossFloat.Points.Clear();
        record.PistonGauge?.CrossFloat.Start = null;
        record.PistonGauge?.CrossFloat.Recheck = null;
        record.DualPiston?.KRun = null;
        record.DualPiston?.AreaRun = null;
        return record;
    }

    public RunResult Run(RunOptions? options = null, bool marked = false)
    {
        using var spool = new Spool(Path);
        using var rig = new Rig(File, Bench.Clock, marked);
        using (stop = new())
        {
            return BenchRun.Run(rig, spool, this, options ?? new(), stop.Token);
        }
    }

    /// <summary>Runs to the end.</summary>
    public Evaluation Finish(RunOptions? options = null, bool marked = false)
    {
        var result = Run(options, marked);
        Assert.True(result.Finished, result.Fault?.Message);
        return Contracts.Evaluating.Evaluator.Evaluate(Record);
    }

    /// <summary>Does something once, when a line has been shown so often.</summary>
    public void After(int count, string id, Action action) =>
        OnShow += shown =>
        {
            if (shown == id && Count(id) == count)
            {
                action();
            }
        };

    public void Interrupt() => stop.Cancel();

    public int Count(string id) => Shown.Count(line => line.Id == id);

    public void Show(string id, Text text)
    {
        Shown.Add((id, text.English));
        OnShow(id);
    }

    public string? Ask(Question question, Action meanwhile)
    {
        if (Answers.FindIndex(answer => answer.Id == question.Id) is not (>= 0 and var index))
        {
            return simulated.Ask(question, meanwhile);
        }

        var answer = Answers[index].Answer;
        Answers.RemoveAt(index);
        return answer;
    }

    public void Dispose()
    {
        Bench.Dispose();
        stop.Dispose();
        folder.Delete(recursive: true);
    }
}
