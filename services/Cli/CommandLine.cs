using System.CommandLine;

namespace Calibration.Cli;

/// <summary>The list of commands.</summary>
internal static class CommandLine
{
    public static Task<int> RunAsync(string[] args)
    {
        var root = new RootCommand("Verifies pressure instruments to JJG 59, JJG 159 and JJG 882.");
        return root.Parse(args).InvokeAsync();
    }
}
