using Calibration.Bench.Drivers;

namespace Calibration.Bench.Simulators;

/// <summary>What the simulated controllers have in common: a unit, a set point and an error queue.</summary>
public abstract class ControllerSimulator(Manifold line, double fullScalePa) : TextSimulator(line.Clock, "\r\n")
{
    private double setPointPa;

    /// <summary>The unit, which someone can change on the front panel.</summary>
    public string Unit { get; set; } = "bar";

    /// <summary>True if it works in absolute pressure.</summary>
    public bool Absolute { get; set; }

    /// <summary>Errors that have not been read.</summary>
    public List<string> Errors { get; } = [];

    /// <summary>The line that it drives.</summary>
    protected Manifold Line => line;

    /// <summary>Its highest set point.</summary>
    protected double FullScalePa => fullScalePa;

    /// <summary>Its lowest set point.</summary>
    protected double LowestPa => Absolute ? 0 : -Math.Min(fullScalePa, 100_000);

    /// <summary>Pascals in its unit.</summary>
    protected double Factor => (double)(WireUnits.Pascals(Unit) ?? 1);

    /// <summary>The pressure in its unit.</summary>
    protected double Pressure => (line.Pascals + Offset) / Factor;

    /// <summary>The set point in its unit.</summary>
    protected double SetPoint => setPointPa / Factor;

    private double Offset => Absolute ? Manifold.AtmospherePa : 0;

    /// <summary>Takes a set point, which acts at once while it controls; false if that is out of range.</summary>
    protected bool TrySet(string data)
    {
        var pascals = Math.Round(Number(data) * Factor, 6);
        if (!(pascals >= LowestPa && pascals <= fullScalePa))
        {
            return false;
        }

        setPointPa = pascals;
        if (line.Controlling)
        {
            StartControl();
        }

        return true;
    }

    /// <summary>Controls to the set point.</summary>
    protected void StartControl() => line.Control(setPointPa - Offset);

    /// <summary>The oldest error, which is then forgotten.</summary>
    protected string? NextError()
    {
        var error = Errors.FirstOrDefault();
        Errors.Remove(error ?? "");
        return error;
    }

    /// <summary>Obeys a command that is not answered.</summary>
    protected static string? Silently(Action action)
    {
        action();
        return null;
    }

    /// <summary>Queues an error, and leaves a query unanswered.</summary>
    protected string? Refuse(string command, string error, int room, string overflow)
    {
        if (Errors.Count < room)
        {
            Errors.Add(error);
        }
        else
        {
            Errors[^1] = overflow;
        }

        if (command.EndsWith('?'))
        {
            KeepWaiting();
        }

        return null;
    }
}
