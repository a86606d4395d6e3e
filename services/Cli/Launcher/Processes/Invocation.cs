using System.Collections.Concurrent;
using System.Diagnostics;

namespace Calibration.Cli.Launcher.Processes;

/// <summary>How to run a program as a child that neither hears the terminal's Ctrl-C nor outlives this process.</summary>
/// <param name="Program">The program's path.</param>
/// <param name="Arguments">Its arguments.</param>
internal sealed record Invocation(string Program, params IReadOnlyList<string> Arguments)
{
    // Linux sends the parent-death signal when the thread that forked ends, so one thread, which never does, forks them all.
    private static readonly BlockingCollection<(ProcessStartInfo Start, TaskCompletionSource<Process> Started)> Forks =
        StartForkingThread();

    /// <summary>Variables to set, or with null to remove.</summary>
    public IReadOnlyDictionary<string, string?> Environment { get; init; } = new Dictionary<string, string?>();

    /// <summary>The signal that asks the program to end in good order.</summary>
    public ProcessSignal StopSignal { get; init; } = ProcessSignal.Term;

    /// <summary>Where it runs. A server's account may not be allowed into ours.</summary>
    public string WorkingFolder { get; init; } = "/";

    /// <summary>The account to run as, when we are root.</summary>
    public string? User { get; init; }

    /// <summary>
    /// A folder that the program finds at <see cref="HandedFolderPath"/>, even if its account may not enter the
    /// folder's parents.
    /// </summary>
    public string? HandedFolder { get; init; }

    public static string HandedFolderPath => "/proc/self/fd/9";

    /// <summary>The first of the folders, or else of the PATH, that holds a program.</summary>
    public static string? Find(string name, params IEnumerable<string> folders) =>
        folders
            .Concat(
                (System.Environment.GetEnvironmentVariable("PATH") ?? "").Split(
                    Path.PathSeparator,
                    StringSplitOptions.RemoveEmptyEntries
                )
            )
            .Select(folder => Path.GetFullPath(Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);

    /// <summary>The last lines of a log, for an error message.</summary>
    public static string TailOf(string log) =>
        File.Exists(log) ? string.Concat(File.ReadLines(log).TakeLast(12).Select(line => "\n  " + line)) : "";

    /// <summary>
    /// Starts the program, appending its output to a log. Each wrapper replaces itself, so the process is the program's
    /// own.
    /// </summary>
    public Task<Process> StartAsync(string log)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new LaunchException("needs-unix");
        }

        List<string> line = [];
        if (OperatingSystem.IsLinux())
        {
            line.AddRange([
                Utility("setsid"),
                Utility("setpriv"),
                "--pdeathsig",
                StopSignal.ToString().ToUpperInvariant(),
            ]);
            line.AddRange(User is null ? [] : [$"--reuid={User}", $"--regid={User}", "--init-groups"]);
        }

        const string Script = """log=$1 folder=$2; shift 2; exec "$@" </dev/null >>"$log" 2>&1 9<"$folder" """;
        var start = new ProcessStartInfo(
            "/bin/sh",
            ["-c", Script, "sh", log, HandedFolder ?? "/dev/null", .. line, Program, .. Arguments]
        )
        {
            WorkingDirectory = WorkingFolder,
        };
        foreach (var (name, value) in Environment)
        {
            if (value is null)
            {
                start.Environment.Remove(name);
            }
            else
            {
                start.Environment[name] = value;
            }
        }

        var started = new TaskCompletionSource<Process>(TaskCreationOptions.RunContinuationsAsynchronously);
        Forks.Add((start, started));
        return started.Task;

        static string Utility(string name)
        {
            if (Find(name, "/usr/bin") is not { } found)
            {
                throw new LaunchException("package-missing", name, "util-linux");
            }

            return found;
        }
    }

    /// <summary>Runs the program to its end.</summary>
    /// <exception cref="LaunchException">It failed.</exception>
    public async Task RunAsync(string log, CancellationToken cancellation)
    {
        using var process = await StartAsync(log);
        try
        {
            await process.WaitForExitAsync(cancellation);
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync(CancellationToken.None);
            throw;
        }

        if (process.ExitCode != 0)
        {
            throw new LaunchException("program-failed", Path.GetFileName(Program), log, TailOf(log));
        }
    }

    private static BlockingCollection<(ProcessStartInfo, TaskCompletionSource<Process>)> StartForkingThread()
    {
        var forks = new BlockingCollection<(ProcessStartInfo, TaskCompletionSource<Process>)>();
        new Thread(() =>
        {
            foreach (var (start, started) in forks.GetConsumingEnumerable())
            {
                try
                {
                    started.SetResult(Process.Start(start)!);
                }
                catch (Exception error)
                {
                    started.SetException(error);
                }
            }
        })
        {
            IsBackground = true,
            Name = "Child processes",
        }.UnsafeStart();
        return forks;
    }
}
