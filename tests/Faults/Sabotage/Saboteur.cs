using System.Diagnostics;
using Calibration.Cli.Launcher;
using Calibration.Faults.Sites;
using Calibration.Faults.Work;

namespace Calibration.Faults.Sabotage;

/// <summary>Does to a site what a schedule says. Faults overlap: the next does not wait for a part to come back, unless two are down.</summary>
internal sealed class Saboteur(Site site, Notebook notebook, Action<string> tell, CancellationToken cancellation)
{
    private const int MostDown = 2;
    private const int MostStarts = 20;

    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(4);

    private readonly Dictionary<string, Task> down = [];

    public List<Fault> Done { get; } = [];

    /// <summary>How many struck just after a write had been answered. The others met a system that had yet to recover.</summary>
    public int AmidWork { get; private set; }

    /// <summary>A start may fail if a fault strikes it. A service manager would try again too.</summary>
    public static async Task StartAsync(IPart part, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await part.StartAsync(cancellation);
                return;
            }
            catch (LaunchException) when (attempt < MostStarts)
            {
                await Task.Delay(500, cancellation);
            }
        }
    }

    /// <summary>Ends when every fault has struck and every part is back.</summary>
    public async Task RunAsync(IReadOnlyList<Fault> schedule)
    {
        foreach (var fault in schedule)
        {
            var takesDown = fault.Kind is FaultKind.Kill or FaultKind.Restart;
            await (down.GetValueOrDefault(fault.Target) ?? Task.CompletedTask);
            while (
                takesDown && down.Values.Where(start => !start.IsCompleted).ToList() is { Count: >= MostDown } starts
            )
            {
                await Task.WhenAny(starts);
            }

            await UntilWorkFlowsAsync();
            await Task.Delay(fault.Pause, cancellation);
            tell($"{Done.Count + 1}/{schedule.Count} {fault.Kind} {fault.Target}");
            await StrikeAsync(fault);
            Done.Add(fault);
        }

        await Task.WhenAll(down.Values);
    }

    // A fault that meets no work shows nothing.
    private async Task UntilWorkFlowsAsync()
    {
        var (before, waited) = (notebook.Answers, Stopwatch.StartNew());
        while (notebook.Answers == before && waited.Elapsed < LongestPause)
        {
            await Task.Delay(50, cancellation);
        }

        AmidWork += notebook.Answers == before ? 0 : 1;
    }

    private async Task StrikeAsync(Fault fault)
    {
        switch (fault.Kind)
        {
            case FaultKind.Cut:
                site.WireTo(fault.Target).Cut();
                break;
            case FaultKind.LostAnswers:
                await site.WireTo(fault.Target).LoseAnswersAsync(fault.Length);
                break;
            case FaultKind.Partition:
                await site.WireTo(fault.Target).UnplugAsync(fault.Length);
                break;
            default:
                var part = site.Part(fault.Target);
                await (fault.Kind == FaultKind.Kill ? part.KillAsync() : part.StopAsync());
                down[part.Name] = StartAsync(part, cancellation);
                break;
        }
    }
}
