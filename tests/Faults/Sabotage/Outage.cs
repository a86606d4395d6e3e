using Calibration.Faults.Sites;
using Calibration.Faults.Work;
using Calibration.ServiceDefaults.Hosting;

namespace Calibration.Faults.Sabotage;

/// <summary>
/// Takes RabbitMQ and four services down, one after another and all replicas, and at last restarts Acquisition, which then has
/// neither a connection nor a memory of its caller. An open verification must take readings at each step.
/// </summary>
internal sealed class Outage(Site site, Action<string> tell, CancellationToken cancellation)
{
    private static readonly string[] Victims =
    [
        Site.Rabbit,
        ServiceNames.Registry,
        ServiceNames.Calculation,
        ServiceNames.Certification,
        ServiceNames.Scheduling,
    ];

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>The steps after which readings were taken.</summary>
    public List<string> Survived { get; } = [];

    public List<string> Findings { get; } = [];

    /// <summary>One replica of each service comes back, to finish what those that stay dead had in hand.</summary>
    public async Task RunAsync(Job open)
    {
        foreach (var victim in Victims)
        {
            await KillAsync(victim);
            await MeasureAsync(open, victim + " down");
        }

        await KillAsync(ServiceNames.Acquisition);
        await Saboteur.StartAsync(site.Part(ServiceNames.Acquisition), cancellation);
        await MeasureAsync(open, "acquisition restarted");
        await Task.WhenAll(Victims.Select(victim => Saboteur.StartAsync(site.Part(victim), cancellation)));
    }

    private Task KillAsync(string name) => Task.WhenAll(site.ReplicasOf(name).Select(part => part.KillAsync()));

    private async Task MeasureAsync(Job open, string step)
    {
        tell("Outage: " + step);
        if (Findings.Count > 0)
        {
            return;
        }

        try
        {
            var first = 50 + (3 * Survived.Count);
            await open.Station.RecordAsync(Sample.Temperature(first)).WaitAsync(Patience, cancellation);
            await open
                .Station.StreamAsync([Sample.Temperature(first + 1), Sample.Temperature(first + 2)])
                .WaitAsync(Patience, cancellation);
            Survived.Add(step);
        }
        catch (TimeoutException)
        {
            Findings.Add($"No reading was taken with {step}.");
        }
    }
}
