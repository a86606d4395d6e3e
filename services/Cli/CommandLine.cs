using System.CommandLine;
using Calibration.Cli.Calculating;

namespace Calibration.Cli;

/// <summary>The list of commands.</summary>
internal static class CommandLine
{
    public static Task<int> RunAsync(string[] args)
    {
        var root = new RootCommand("Verifies pressure instruments to JJG 59, JJG 159 and JJG 882.");
        root.Add(new PressureCommand().Create());
        root.Add(new LoadCommand().Create());
        root.Add(new TrimCommand().Create());
        root.Add(new PlanCommand().Create());
        return root.Parse(args).InvokeAsync();
    }
}
