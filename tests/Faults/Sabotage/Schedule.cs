using Calibration.Cli.Launcher;
using Calibration.Faults.Sites;
using Calibration.ServiceDefaults.Hosting;

namespace Calibration.Faults.Sabotage;

public enum FaultKind
{
    /// <summary>SIGKILL, and a new start.</summary>
    Kill,

    /// <summary>A stop in good order, and a new start.</summary>
    Restart,

    /// <summary>Every connection to the target is reset.</summary>
    Cut,

    /// <summary>The target hears requests and its answers are lost; then a cut.</summary>
    LostAnswers,

    /// <summary>A cut, and no new connection for a while.</summary>
    Partition,
}

/// <param name="Pause">The least time since the fault before.</param>
/// <param name="Length">How long answers are lost, or a partition lasts.</param>
public sealed record Fault(FaultKind Kind, string Target, TimeSpan Pause, TimeSpan Length);

/// <summary>The faults of a run. The same seed and count give the same list.</summary>
public static class Schedule
{
    // The services that hold readings and numbers come first, and most often.
    private static readonly string[] Victims =
    [
        ServiceNames.Acquisition,
        ServiceNames.Certification,
        ServiceNames.Registry,
        ServiceNames.Calculation,
        ServiceNames.Acquisition,
        ServiceNames.Scheduling,
        ServiceNames.Certification,
        Hosts.Portal,
    ];

    private static readonly string[] Wires = [Site.Postgres, Site.Rabbit, Hosts.Portal];

    private static readonly FaultKind[] WireFaults =
    [
        FaultKind.LostAnswers,
        FaultKind.Cut,
        FaultKind.LostAnswers,
        FaultKind.Partition,
    ];

    /// <summary>Of each forty faults, eight kill a service, two take PostgreSQL down and one RabbitMQ; the first eight have all of these. A start is costly, and a cut is not.</summary>
    public static IReadOnlyList<Fault> Of(int seed, int count)
    {
        var random = new Random(seed);
        var (kills, cuts) = (0, 0);
        Fault[] faults =
        [
            .. Enumerable
                .Range(0, count)
                .Select(Choose)
                .Select(fault => new Fault(fault.Kind, fault.Target, Between(100, 700), Between(300, 1500))),
        ];
        random.Shuffle(faults);
        return faults;

        (FaultKind Kind, string Target) Choose(int index) =>
            index switch
            {
                _ when index % 5 == 0 => (FaultKind.Kill, Replica(Victims[kills++ % Victims.Length])),
                _ when index % 20 == 1 => (index % 40 == 1 ? FaultKind.Kill : FaultKind.Restart, Site.Postgres),
                _ when index % 40 == 2 => (index % 80 == 2 ? FaultKind.Kill : FaultKind.Restart, Site.Rabbit),
                _ => (WireFaults[cuts / Wires.Length % WireFaults.Length], Wires[cuts++ % Wires.Length]),
            };

        string Replica(string service) => service == Hosts.Portal || random.Next(2) == 0 ? service : service + "-2";

        TimeSpan Between(int least, int most) => TimeSpan.FromMilliseconds(random.Next(least, most));
    }
}
