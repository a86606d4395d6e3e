using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Calibration.Services.Tests.Fixtures;

/// <summary>The <c>calib</c> command, run as a user runs it: in a process of its own.</summary>
public sealed class Calib : IAsyncDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();

    private Calib(ProcessStartInfo start)
    {
        process = Process.Start(start)!;
        process.StandardInput.Close();
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(error, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    /// <summary>The program that <c>dotnet</c> runs.</summary>
    public static string Program { get; } = Path.Combine(AppContext.BaseDirectory, "Calibration.Cli.dll");

    public int ProcessId => process.Id;

    /// <summary>Runs a command to its end.</summary>
    public static Task<CalibResult> RunAsync(params string[] arguments) => RunAsync([], arguments);

    /// <summary>Runs a command to its end, with some variables set.</summary>
    public static async Task<CalibResult> RunAsync(Dictionary<string, string> environment, params string[] arguments)
    {
        await using var calib = Start(environment, arguments);
        return await calib.EndedAsync();
    }

    /// <summary>Starts a command. None of the developer's own <c>CALIB_</c> settings reaches it.</summary>
    public static Calib Start(Dictionary<string, string> environment, params string[] arguments) =>
        StartBy(["dotnet", Program], environment, arguments);

    /// <summary>Starts a command by another line than <c>dotnet</c> and <see cref="Program"/>.</summary>
    public static Calib StartBy(string[] program, Dictionary<string, string> environment, params string[] arguments)
    {
        // A test runner in the background has SIGINT ignored, and its children would inherit that.
        var start = new ProcessStartInfo("env", ["--default-signal=INT", .. program, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (
            var name in start
                .Environment.Keys.Where(name => name.StartsWith("CALIB_", StringComparison.Ordinal))
                .ToList()
        )
        {
            start.Environment.Remove(name);
        }

        start.Environment["LC_ALL"] = "C.UTF-8";
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        return new(start);
    }

    /// <summary>Waits until standard output matches a pattern.</summary>
    public async Task<Match> PrintedAsync(string pattern)
    {
        await Eventually.TrueAsync(() => process.HasExited || Regex.IsMatch(Read(output), pattern));
        var match = Regex.Match(Read(output), pattern);
        Assert.True(match.Success, $"calib ended without printing {pattern}:\n{Read(output)}{Read(error)}");
        return match;
    }

    /// <summary>Sends a signal, by its name, and waits for the end.</summary>
    public async Task<CalibResult> SignalAsync(string signal)
    {
        using var kill = Process.Start(
            "/bin/sh",
            ["-c", "kill -s $0 $1", signal, process.Id.ToString(CultureInfo.InvariantCulture)]
        );
        await kill.WaitForExitAsync();
        return await EndedAsync();
    }

    public async Task<CalibResult> EndedAsync()
    {
        await process.WaitForExitAsync().WaitAsync(2 * Eventually.Deadline);
        return new(process.ExitCode, Read(output), Read(error));
    }

    public async ValueTask DisposeAsync()
    {
        process.Kill(entireProcessTree: true);
        await process.WaitForExitAsync();
        process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}

public sealed record CalibResult(int ExitCode, string Output, string Error)
{
    /// <summary>The standard output of a command that must have succeeded.</summary>
    public string Succeeded()
    {
        Assert.True(ExitCode == 0, $"calib ended with {ExitCode}:\n{Output}{Error}");
        return Output;
    }
}
