using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using Calibration.Cli.Launcher;
using Calibration.Faults.Sites;

namespace Calibration.Faults;

/// <summary><c>infra/faults</c>. The exit status is 0 if every promise held, 1 if one was broken, and 2 if the run could not be made.</summary>
internal sealed class FaultsCommand
{
    private const int MostFaults = 10_000;

    private readonly Option<int> seed = new("--seed")
    {
        Description = "Decides the faults, their order and the repeats.",
        DefaultValueFactory = _ => 1,
    };
    private readonly Option<int> faults = new("--faults")
    {
        Description = $"How many faults to cause, up to {MostFaults}.",
        DefaultValueFactory = _ => 200,
    };
    private readonly Option<bool> withoutIds = new("--without-request-ids")
    {
        Description = "Repeat readings under new request ids. The run must then fail.",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print the report as JSON." };

    public async Task<int> RunAsync(string[] arguments)
    {
        faults.Validators.Add(given =>
        {
            if (given.Tokens is [var token] && int.TryParse(token.Value, out var count) && count is < 0 or > MostFaults)
            {
                given.AddError($"--faults must be from 0 to {MostFaults}.");
            }
        });
        var command = new RootCommand(
            "Drives verifications through a private distributed system while parts of it fail, and checks that nothing was lost."
        )
        {
            seed,
            faults,
            withoutIds,
            json,
        };
        command.SetAction(RunAsync);
        var line = command.Parse(arguments);
        var status = await line.InvokeAsync(new() { ProcessTerminationTimeout = TimeSpan.FromMinutes(1) });
        return line.Errors.Count > 0 ? 2 : status;
    }

    private async Task<int> RunAsync(ParseResult line, CancellationToken interrupted)
    {
        var (folder, clock) = (Directory.CreateTempSubdirectory("calib-faults-"), Stopwatch.StartNew());
        var options = new RunOptions(line.GetValue(seed), line.GetValue(faults))
        {
            KeepsRequestIds = !line.GetValue(withoutIds),
            Tell = step => Console.Error.WriteLine($"{clock.Elapsed:hh\\:mm\\:ss} {step}"),
        };
        options.Tell($"Starting in {folder}, which is kept with its logs unless the run passes");

        Report report;
        try
        {
            await using var site = await Site.StartAsync(folder.FullName, interrupted);
            report = await Run.WholeAsync(site, options, interrupted);
        }
        catch (Exception error)
            when (error
                    is LaunchException
                        or OperationCanceledException
                        or Grpc.Core.RpcException
                        or InvalidDataException
            )
        {
            options.Tell(
                error is OperationCanceledException ? "The run was interrupted, or its time ran out." : error.Message
            );
            return 2;
        }

        options.Tell("Done");
        Console.WriteLine(line.GetValue(json) ? JsonSerializer.Serialize(report, JsonSerializerOptions.Web) : report);
        if (report.Passed)
        {
            folder.Delete(recursive: true);
        }

        return report.Passed ? 0 : 1;
    }
}
