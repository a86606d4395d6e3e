using Calibration.Bench.Drivers;
using Calibration.Bench.Setup;
using Calibration.Contracts.V1;
using static Calibration.Metrology.Rounding;

namespace Calibration.Bench.Runs;

/// <summary>
/// Logs the room while a run lasts. Every temperature is recorded. A record has one humidity and one rate of change, so it
/// gets the worst of each: at the end, or at once if that is past a procedure's limit, which a kill must not hide.
/// </summary>
internal sealed class RoomLog(Job job)
{
    private const decimal HumidityLimitPercent = 80;
    private const decimal ChangeLimitC = 1;
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(10);
    private readonly List<(TimeSpan Time, RoomAir Air, ReadingSource Source)> samples = [];
    private Connected<IRoomSensor>? sensor;
    private TimeSpan? due;
    private decimal change;
    private bool failing;

    /// <summary>True if the record is to say how fast the temperature changed.</summary>
    public bool RecordsChange { get; set; }

    private Conditions Recorded => job.Record.Environment ?? new();

    public void Start()
    {
        due = TimeSpan.Zero;
        Tick();
    }

    /// <summary>Reads the room if that is due.</summary>
    public void Tick()
    {
        if (job.Clock.Elapsed >= due)
        {
            Sample();
        }
    }

    public void Stop()
    {
        if (due is not null)
        {
            Sample();
            due = null;
            Summarise(final: true);
        }
    }

    /// <summary>Asks for what no sensor has given.</summary>
    public void Complete()
    {
        if (Recorded.TemperaturesC.Count == 0)
        {
            Store(new() { TemperaturesC = { Ask("ask.room_temperature", -40, 60) } });
        }

        if (!Recorded.HasHumidityPercent)
        {
            Store(new() { HumidityPercent = Ask("ask.humidity", 0, 100) });
        }

        if (!Recorded.HasSoakHours)
        {
            Store(new() { SoakHours = Ask("ask.soak", 0, 10_000) });
        }

        double Ask(string id, decimal least, decimal most) =>
            ToDouble(job.Dialogue.Number(Dialogue.Question(id), least, most));
    }

    private void Sample()
    {
        if (Read() is { } air)
        {
            var now = job.Clock.Elapsed;
            samples.Add((now, air, sensor!.Source("room", air.Raw)));
            change = Math.Max(
                change,
                samples
                    .Where(sample => now - sample.Time <= Window)
                    .Max(sample => Math.Abs(sample.Air.TemperatureC - air.TemperatureC))
            );
            Store(new() { TemperaturesC = { ToDouble(air.TemperatureC) } }, samples[^1].Source);
            Summarise(final: false);
        }

        due = job.Clock.Elapsed + TimeSpan.FromSeconds((double)job.Rig.File.Criteria.RoomSeconds);
    }

    /// <summary>A failing sensor is reported once, and tried again each time. It does not stop the work.</summary>
    private RoomAir? Read()
    {
        try
        {
            var air = (sensor ??= job.Connect<IRoomSensor>(job.Rig.File.Room))?.Driver.ReadAir();
            failing = false;
            return air;
        }
        catch (BenchException failure)
        {
            if (!failing)
            {
                job.Dialogue.Tell("room.failed", failure.Text);
            }

            failing = true;
            return null;
        }
    }

    private void Summarise(bool final)
    {
        if (samples.Count == 0)
        {
            return;
        }

        var (_, dampest, source) = samples.MaxBy(sample => sample.Air.HumidityPercent);
        if (
            (final || dampest.HumidityPercent > HumidityLimitPercent)
            && (!Recorded.HasHumidityPercent || ToDouble(dampest.HumidityPercent) > Recorded.HumidityPercent)
        )
        {
            Store(new() { HumidityPercent = ToDouble(dampest.HumidityPercent) }, source, Recorded.HasHumidityPercent);
        }

        if (
            RecordsChange
            && samples.Count > 1
            && (final || change > ChangeLimitC)
            && (!Recorded.HasChangeCPer10Min || ToDouble(change) > Recorded.ChangeCPer10Min)
        )
        {
            Store(new() { ChangeCPer10Min = ToDouble(change) }, samples[^1].Source, Recorded.HasChangeCPer10Min);
        }

        if (
            final
            && !Recorded.HasBarometerHpa
            && !Recorded.HasAirDensityKgM3
            && samples.Average(sample => sample.Air.BarometerHpa) is { } barometer
        )
        {
            Store(new() { BarometerHpa = ToDouble(ToDecimals(barometer, 1)) }, samples[^1].Source);
        }
    }

    private void Store(Conditions conditions, ReadingSource? source = null, bool replaces = false) =>
        job.Store(
            new() { Environment = conditions },
            source is null ? [] : [source],
            replaces ? Job.Bilingual("room.worse") : ""
        );
}
