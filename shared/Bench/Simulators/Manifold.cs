namespace Calibration.Bench.Simulators;

/// <summary>The pressure line that a simulated controller drives and the other simulators sense. Pressures are gauge, in Pa.</summary>
public sealed class Manifold(SimulatedClock clock)
{
    /// <summary>The simulated atmosphere.</summary>
    public const double AtmospherePa = 100_865;

    private const double TimeConstantSeconds = 0.7;
    private readonly Lock gate = new();
    private readonly List<double> setPoints = [];
    private double from;
    private double aim;
    private double overshoot;
    private double pressure;
    private TimeSpan since;

    /// <summary>The clock that it moves by.</summary>
    public SimulatedClock Clock => clock;

    /// <summary>The part of each step by which the controller swings past its set point.</summary>
    public double Overshoot { get; set; }

    /// <summary>A fault: the vent valve does not open.</summary>
    public bool VentBlocked { get; set; }

    /// <summary>A fault: the pressure that the line goes to whatever the set point, as with a leak or a stuck valve.</summary>
    public double? StuckAtPa { get; set; }

    /// <summary>True while the controller controls.</summary>
    public bool Controlling { get; private set; }

    /// <summary>True if the pressure last moved down, which an instrument with hysteresis remembers.</summary>
    public bool Falling { get; private set; }

    /// <summary>The highest pressure so far.</summary>
    public double HighestPa { get; private set; }

    /// <summary>The lowest pressure so far.</summary>
    public double LowestPa { get; private set; }

    /// <summary>Every pressure that was controlled to.</summary>
    public IReadOnlyList<double> SetPoints
    {
        get
        {
            lock (gate)
            {
                return [.. setPoints];
            }
        }
    }

    /// <summary>
    /// The pressure now. It nears its aim exponentially, and for two seconds that aim lies beyond the set point by the
    /// overshoot.
    /// </summary>
    public double Pascals
    {
        get
        {
            lock (gate)
            {
                var seconds = (clock.Elapsed - since).TotalSeconds;
                pressure =
                    seconds <= 2
                        ? Near(from, aim + overshoot, seconds)
                        : Near(Near(from, aim + overshoot, 2), aim, seconds - 2);
                (HighestPa, LowestPa) = (Math.Max(HighestPa, pressure), Math.Min(LowestPa, pressure));
                return pressure;
            }

            static double Near(double start, double end, double seconds) =>
                end + ((start - end) * Math.Exp(-seconds / TimeConstantSeconds));
        }
    }

    /// <summary>A controller's own flag, which knows nothing of a stuck line.</summary>
    public bool Stable => Controlling && clock.Elapsed - since > TimeSpan.FromSeconds(5);

    /// <summary>Controls to a pressure.</summary>
    public void Control(double pascals)
    {
        lock (gate)
        {
            if (Controlling && setPoints[^1] == pascals)
            {
                return;
            }

            setPoints.Add(pascals);
            Move(StuckAtPa ?? pascals, Overshoot, controlling: true);
        }
    }

    /// <summary>Stops controlling, and keeps the pressure.</summary>
    public void Hold() => Move(Pascals, 0, controlling: false);

    /// <summary>Opens the line to the air.</summary>
    public void Vent() => Move(VentBlocked ? Pascals : 0, 0, controlling: false);

    private void Move(double to, double part, bool controlling)
    {
        lock (gate)
        {
            from = Pascals;
            Falling = Math.Abs(to - from) > Math.Abs(to) * 1e-4 ? to < from : Falling;
            (aim, overshoot, since, Controlling) = (to, (to - from) * part, clock.Elapsed, controlling);
        }
    }
}
