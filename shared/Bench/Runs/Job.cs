using Calibration.Bench.Drivers;
using Calibration.Bench.Setup;
using Calibration.Bench.Spooling;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Texts;

namespace Calibration.Bench.Runs;

/// <summary>What the parts of a run share. One thread does it all, and whatever waits calls <see cref="Meanwhile"/>.</summary>
internal sealed class Job
{
    private readonly Spool spool;
    private readonly CancellationToken cancel;

    public Job(Rig rig, Spool spool, IOperator person, RunOptions options, CancellationToken cancel)
    {
        (Rig, this.spool, Options, this.cancel) = (rig, spool, options, cancel);
        if (spool.Content.Record() is not { } record)
        {
            throw new BenchException(Fault.Setup, "spool.no_record");
        }

        Record = record;
        Choice = new(
            options.Choice.Points ?? spool.Content.Choice.Points,
            options.Choice.Cycles ?? spool.Content.Choice.Cycles
        );
        Room = new(this);
        Dialogue = new(person, Meanwhile);
    }

    /// <summary>This and the other jobs of its run, whose rooms are logged while any of them waits.</summary>
    public required IReadOnlyList<Job> All { get; init; }

    public Rig Rig { get; }

    public RunOptions Options { get; }

    public SeriesChoice Choice { get; }

    public Dialogue Dialogue { get; }

    public RoomLog Room { get; }

    public BenchClock Clock => Rig.Clock;

    /// <summary>The record, with every reading so far.</summary>
    public Record Record { get; }

    /// <summary>The standard piston gauge's weights: the set-up's, or else the register's.</summary>
    public GaugeWithWeights StandardWeights => Rig.File.WeightSet ?? spool.Content.StandardWeights;

    /// <summary>The unit of the record's pressures.</summary>
    public string Unit => Record.Instrument.Range.Unit;

    public decimal PascalsPerUnit => PascalsIn(Record.Instrument?.Range, "instrument.range");

    /// <summary>Whether a measurement showed the line to be vented; null if no controller was driven.</summary>
    public bool? Vented { get; set; }

    /// <summary>A text that goes into the record, which has readers of both languages.</summary>
    public static string Bilingual(string id) => $"{BenchTexts.Get(id).Chinese} {BenchTexts.Get(id).English}";

    public static decimal PascalsIn(MeasuringRange? range, string field)
    {
        if (
            range is not { HasLower: true, HasUpper: true }
            || range.Lower >= range.Upper
            || PressureUnit.Find(range.Unit) is not { } unit
        )
        {
            throw Lacks(field);
        }

        return unit.Pascals;
    }

    public static BenchException Lacks(string field) => new(Fault.Setup, "record.lacks", field);

    /// <summary>What the procedure asks of this instrument. The planner leaves a list that has rows as it is, so it gets none.</summary>
    public Plan Plan(Action<Record> clearRows)
    {
        var heading = Record.Clone();
        clearRows(heading);
        var plan = Planner.Plan(heading);
        if (plan.Problems is [var problem, ..])
        {
            throw new BenchException(Fault.Setup, new Text(problem.Message, problem.MessageZh));
        }

        return plan;
    }

    /// <summary>Only a point that has a reading can be measured again.</summary>
    public void RequireMeasured(Func<PointName, bool> isMeasured)
    {
        if (Options.Again.FirstOrDefault(point => !isMeasured(point)) is { } unknown)
        {
            throw new BenchException(Fault.Setup, "run.no_such_point", unknown);
        }
    }

    /// <summary>Starts the work, once its plan has been found sound.</summary>
    public void Begin()
    {
        if (Options.Choice != new SeriesChoice())
        {
            spool.Choose(Choice);
        }

        var mark = Bilingual("record.simulated");
        if (Rig.Simulated && !Record.Remarks.Contains(mark, StringComparison.Ordinal))
        {
            Store(
                new() { Remarks = $"{Record.Remarks} {mark}".TrimStart() },
                [],
                Record.Remarks.Length == 0 ? "" : mark
            );
        }

        Room.Start();
    }

    /// <summary>
    /// Connects an instrument. If it is not the <paramref name="device"/> that the record names, the operator must
    /// vouch for it.
    /// </summary>
    public Connected<T>? Connect<T>(InstrumentAddress? connection, Device? device = null)
        where T : IInstrument
    {
        var isNew = !Rig.IsConnected(connection);
        var instrument = Rig.Connect<T>(connection);
        if (instrument is not null)
        {
            if (isNew)
            {
                Dialogue.Tell("run.connected", instrument.Name);
            }

            Match(instrument.Identity, device);
        }

        return instrument;
    }

    public void Match(Identity identity, Device? device)
    {
        if (
            !Rig.Simulated
            && device is { Serial.Length: > 0 }
            && identity.Serial.Length > 0
            && !identity.Serial.Is(device.Serial)
            && !Dialogue.Confirms("ask.other_serial", device.Serial, identity)
        )
        {
            throw new BenchException(Fault.Setup, "run.other_serial", device.Serial, identity);
        }
    }

    /// <summary>Records readings. They are on the disk when this returns.</summary>
    public void Store(Record readings, IEnumerable<ReadingSource> sources, string reason = "")
    {
        spool.Add(Options.VerificationId, readings, sources, reason);
        RecordMerge.Add(Record, readings, reason);
    }

    public void Pause(TimeSpan time)
    {
        Clock.Sleep(time, cancel);
        Meanwhile();
    }

    private void Meanwhile()
    {
        cancel.ThrowIfCancellationRequested();
        foreach (var job in All)
        {
            job.Room.Tick();
        }
    }
}
