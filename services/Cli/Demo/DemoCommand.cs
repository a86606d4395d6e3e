using System.CommandLine;
using Calibration.Cli.Launcher;
using Calibration.Cli.Operations;
using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Cli.Demo;

/// <summary><c>calib demo</c>: the whole system in a throwaway folder, and records taken through it to their documents.</summary>
internal sealed class DemoCommand
{
    private const string Examples = "examples/";

    private static readonly TextCatalog Texts = new(typeof(DemoCommand).Assembly);

    private readonly Argument<string[]> records = new("RECORD")
    {
        Description = "Record files: .json, .xlsx or .csv. By default the examples.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string> output = new("--out")
    {
        Description = "The folder for the documents. By default demo-output.",
    };
    private readonly Option<bool> distributed = new("--distributed")
    {
        Description = "Run a process for each service, on RabbitMQ.",
    };
    private readonly Option<bool> serve = new("--serve")
    {
        Description = "Then keep running, with the portal, until Ctrl-C.",
    };

    public static Text Say(string key, params object?[] arguments) => Texts.Get("demo." + key, arguments);

    public Command Create() =>
        OperatorCommand.Create(
            new("demo", "Take records through the whole system to specimen documents. Exit 1 if one gets none.")
            {
                records,
                output,
                distributed,
                serve,
            },
            [],
            RunAsync
        );

    private static List<FileContent> ExampleFiles()
    {
        var assembly = typeof(DemoCommand).Assembly;
        var names = assembly
            .GetManifestResourceNames()
            .Where(name => name.StartsWith(Examples, StringComparison.Ordinal))
            .OrderByDescending(name => name.Contains("piston-gauge", StringComparison.Ordinal))
            .ThenBy(Path.GetFileNameWithoutExtension, StringComparer.Ordinal);
        return [.. names.Select(Read)];

        FileContent Read(string name)
        {
            using var content = assembly.GetManifestResourceStream(name)!;
            return new() { Name = name[Examples.Length..], Content = ByteString.FromStream(content) };
        }
    }

    // Before anything is started, so that a mistake in a file costs no wait.
    private static FileContent Usable(string path)
    {
        try
        {
            var file = Workflow.FileAt(path);
            RecordFile.Open(file.Content.Span, file.Name).Use(Evaluator.Evaluate);
            return file;
        }
        catch (RecordException unusable)
        {
            throw new LaunchException(
                "demo-unusable",
                path,
                new Text(
                    unusable.Message,
                    string.Join('\n', unusable.Faults.Select(fault => fault.In(Language.Chinese)))
                )
            );
        }
    }

    private async Task<int> RunAsync(OperatorCommand run)
    {
        var files = run.Line.GetValue(records) is { Length: > 0 } paths ? [.. paths.Select(Usable)] : ExampleFiles();
        var folder = Directory.CreateDirectory(run.Line.GetValue(output) ?? "demo-output").FullName;
        using var data = new WorkFolder(Path.GetTempPath());
        await using var deployment = await Deployment.StartAsync(
            new()
            {
                DataFolder = data.Root,
                Distributed = run.Line.GetValue(distributed),
                Errors = Console.Error,
            },
            run.Interrupted
        );
        using var door = new CalibrationClient(deployment.GrpcUrl, token: null);
        try
        {
            var lab = await DemoLab.SetUpAsync(door, deployment, run.Interrupted);
            var demo = new DemoRun(lab, folder, run.Interrupted);
            var orders = new DemoOrders(lab, demo, run.Interrupted);
            var isLivedIn = run.Line.GetValue(serve) && run.Line.GetValue(records) is not { Length: > 0 };
            var examples = isLivedIn ? files.ConvertAll(file => RecordFile.Read(file.Content.Span, file.Name)) : [];
            List<Order> received = [];
            foreach (var brought in examples.Chunk(5))
            {
                received.Add(await orders.ReceiveAsync(brought));
            }

            var (outcomes, names) = (new List<DemoOutcome>(), new HashSet<string>(StringComparer.OrdinalIgnoreCase));
            foreach (var file in files)
            {
                var stem = Path.GetFileNameWithoutExtension(file.Name);
                var (outcome, words) = await demo.TakeAsync(
                    Enumerable
                        .Range(1, files.Count)
                        .Select(copy => copy == 1 ? stem : $"{stem}-{copy}")
                        .First(names.Add),
                    file
                );
                outcomes.Add(outcome);
                run.Tell(words);
            }

            if (!run.Line.GetValue(serve))
            {
                run.Print(new { Folder = folder, Records = outcomes }, Say("done", folder));
                return outcomes.TrueForAll(outcome => outcome.Number is not null) ? 0 : 1;
            }

            if (isLivedIn)
            {
                var unfinished = examples.Take(3).Select((example, index) => DemoRun.Copy(example, index + 1)).ToList();
                await orders.HandOverAsync(received[0]);
                await orders.ReceiveAsync(unfinished);
                await demo.LeaveWorkAsync(unfinished);
                await orders.LeaveWaitingAsync(examples[^2]);
            }

            await ServeAsync(run, deployment, lab, folder, outcomes);
            return 0;
        }
        catch (RpcException failure)
        {
            run.Interrupted.ThrowIfCancellationRequested();
            throw new LaunchException("demo-failed", ApiError.From(failure).Message);
        }
    }

    private static async Task ServeAsync(
        OperatorCommand run,
        Deployment deployment,
        DemoLab lab,
        string folder,
        List<DemoOutcome> outcomes
    )
    {
        // The file appears whole, for a script that waits for it, and only its owner can read the tokens.
        var path = Path.Combine(folder, "env");
        using (var draft = new WorkFolder(folder))
        {
            var written = Path.Combine(draft.Root, "env");
            await File.WriteAllTextAsync(written, lab.Environment(deployment.Url));
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(written, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            }

            File.Move(written, path, overwrite: true);
        }

        var accounts = lab
            .Accounts.Values.Prepend(lab.Everything)
            .Select(account => new { account.Person.Login, account.Password })
            .ToList();
        run.Print(
            new
            {
                Folder = folder,
                Records = outcomes,
                deployment.Url,
                Env = path,
                Accounts = accounts,
            },
            [
                Say("done", folder),
                Say("serving", deployment.Url),
                .. accounts.Select(account => Say("account", account.Login, account.Password)),
                Say("env", path),
                Say("stop"),
            ]
        );
        await run.UntilInterruptedAsync();
        File.Delete(path);
    }
}
