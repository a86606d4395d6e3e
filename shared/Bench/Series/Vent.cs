using Calibration.Bench.Drivers;
using Calibration.Bench.Runs;

namespace Calibration.Bench.Series;

/// <summary>Vents the line, and believes only a measurement. Neither Ctrl-C nor a failing link cuts it short.</summary>
internal sealed class Vent(Job job, IPressureController controller, bool absolute, decimal spanPa)
{
    private const int CalmReadings = 3;
    private decimal? atmosphere = absolute ? null : 0;

    public bool Absolute => absolute;

    /// <summary>A second gauge on the line, which can confirm a vent when the controller has fallen silent.</summary>
    public IPressureGauge? Standard { get; set; }

    /// <summary>What the vented line reads.</summary>
    public decimal AtmospherePa
    {
        get
        {
            if (atmosphere is not { } found)
            {
                throw new InvalidOperationException("A vent comes first.");
            }

            return found;
        }
    }

    public decimal TolerancePa { get; } = job.Rig.File.Criteria.VentedPa ?? Math.Max(spanPa / 1000, absolute ? 200 : 2);

    public void KnowBarometer(decimal? pascals) => atmosphere ??= pascals;

    /// <summary>Vents, and notes in the job whether every gauge that answers then read the atmosphere three times running.</summary>
    public bool Confirm()
    {
        job.Vented = false;
        var deadline = job.Clock.Elapsed + TimeSpan.FromSeconds((double)job.Rig.File.Criteria.PatienceSeconds);
        var (calm, last) = (0, (decimal?)null);
        for (var poll = 0; calm < CalmReadings && (poll <= 2 * CalmReadings || job.Clock.Elapsed < deadline); poll++)
        {
            // The command has no answer, so it may have been lost with a link.
            if (poll % 10 == 0 || last is null)
            {
                Try(controller.Vent);
            }

            job.Clock.Sleep(TimeSpan.FromSeconds(1), CancellationToken.None);
            var readings = new List<decimal>();
            Try(() => readings.Add(controller.ReadPressure().Value));
            var own = readings.Count > 0 ? readings[0] : (decimal?)null;
            Try(() => readings.AddRange(Standard is null ? [] : [Standard.ReadPressure().Value]));

            // With no barometer, the atmosphere is a steady pressure that weather and altitude can explain.
            var air = atmosphere ?? (last is >= 50_000 and <= 110_000 ? last : null);
            calm =
                readings.Count > 0
                && readings.TrueForAll(pascals => air is { } known && Math.Abs(pascals - known) <= TolerancePa)
                    ? calm + 1
                    : 0;
            last = own;
        }

        job.Vented = calm == CalmReadings;
        atmosphere ??= calm == CalmReadings ? last : null;
        return calm == CalmReadings;
    }

    /// <summary>Does what may fail without making matters worse.</summary>
    public static void Try(Action action)
    {
        try
        {
            action();
        }
        catch (BenchException)
        {
            // Only the measurement counts, and the run's own fault is the one to report.
        }
    }
}
