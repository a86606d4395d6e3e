using System.CommandLine;
using Calibration.Bench.Spooling;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Bench;

/// <summary><c>calib bench spool</c> and <c>calib bench send</c>: the readings on this computer.</summary>
internal static class SpoolCommands
{
    public static Option<string> FolderOption() =>
        new("--spool")
        {
            Description =
                "The folder where readings are kept; by default CALIB_SPOOL, or calib-bench in the user's application data.",
            HelpName = "DIR",
        };

    public static Command CreateList()
    {
        var folder = FolderOption();
        var command = new Command(
            "spool",
            "List the readings on this computer. Exit status 1 if any waits or was refused."
        )
        {
            folder,
        };
        return Report.Printing(command, line => List(Folder(line.GetValue(folder))));
    }

    public static Command CreateSend()
    {
        var folder = FolderOption();
        var refused = new Option<string>("--refused")
        {
            Description = "Also send this verification's refused readings again.",
            HelpName = "ID",
        };
        var reason = new Option<string>("--reason")
        {
            Description = "Why those readings replace what the server has.",
            HelpName = "TEXT",
        };
        var command = new Command(
            "send",
            "Send the readings that wait on this computer. Exit status 1 if any still waits or was refused."
        )
        {
            folder,
            refused,
            reason,
        };
        return Report.Printing(command, line =>
            Terminal.Run(line, terminal =>
                Send(terminal, Folder(line.GetValue(folder)), line.GetValue(refused), line.GetValue(reason))
            )
        );
    }

    public static string Folder(string? given) =>
        given
        ?? Connection.Variable("CALIB_SPOOL")
        ?? Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "calib-bench"
        );

    /// <summary>A variable that is not set is refused now. A server that does not answer is for the uploader to wait for.</summary>
    public static Func<CancellationToken, Task<CalibrationClient>> Connector()
    {
        var (url, token) = (Connection.Url(), Connection.Token());
        return cancel => CalibrationClient.ConnectAsync(url, token, cancel);
    }

    public static SpoolStatus StatusOf(string path, SpoolContent content) =>
        new()
        {
            Path = path,
            Readings = content.Readings.Count,
            Waiting = content.Waiting.Count(),
            Refused =
            {
                content.Refused.Select(reading => new RefusedReading
                {
                    Request = reading.Request,
                    Refusal = reading.Refusal,
                }),
            },
            DamagedLines = content.DamagedLines,
        };

    public static bool IsSettled(SpoolStatus? spool) =>
        spool is null or { Waiting: 0, Refused.Count: 0, DamagedLines: 0 };

    private static Answer Send(Terminal terminal, string folder, string? refusedOf, string? reason)
    {
        var (connect, retried) = (Connector(), refusedOf is null ? null : Spool.PathOf(folder, refusedOf));
        if (retried is null ? reason is not null : !File.Exists(retried))
        {
            throw Connection.Refusal("bench.no_such_spool");
        }

        foreach (var path in Spool.In(folder).Where(path => path == retried || SpoolContent.Read(path).Waiting.Any()))
        {
            try
            {
                using var spool = new Spool(path);
                using var uploader = new SpoolUploader(spool, connect, terminal);
                if (path == retried)
                {
                    spool.RetryRefused(reason);
                }

                uploader.SendAsync(terminal.Interrupted).GetAwaiter().GetResult();
            }
            catch (Calibration.Bench.BenchException busy)
            {
                terminal.Show("spool.open", busy.Text);
            }
        }

        return List(folder);
    }

    private static Answer List(string folder)
    {
        var list = new SpoolList
        {
            Spools = { Spool.In(folder).Select(path => StatusOf(path, SpoolContent.Read(path))) },
        };
        return new(list, Describe, list.Spools.All(IsSettled) ? 0 : 1);

        void Describe(Report report)
        {
            report.Line(report["bench.spools", folder, list.Spools.Count]);
            list.Spools.ToList().ForEach(spool => BenchReport.Describe(spool, report));
        }
    }
}
