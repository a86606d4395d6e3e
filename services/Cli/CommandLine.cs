using System.CommandLine;
using Calibration.Cli.Calculating;
using Calibration.Cli.Evaluating;
using Calibration.Cli.Launcher;
using Calibration.Cli.Operations;
using Calibration.Cli.RecordFiles;

namespace Calibration.Cli;

/// <summary>The list of commands.</summary>
internal static class CommandLine
{
    public static Task<int> RunAsync(string[] args)
    {
        var root = new RootCommand("Verifies pressure instruments to JJG 59, JJG 159 and JJG 882.");
        root.Add(EvaluateCommand.Create());
        root.Add(new PressureCommand().Create());
        root.Add(new LoadCommand().Create());
        root.Add(new TrimCommand().Create());
        root.Add(new PlanCommand().Create());
        root.Add(new ConvertCommand().Create());
        root.Add(new TemplateCommand().Create());
        root.Add(new UpCommand().Create());
        root.Add(new ServeCommand().Create());
        root.Add(new BackupCommands().CreateBackup());
        root.Add(new BackupCommands().CreateRestore());
        root.Add(new SchemaCommands().CreateMigrate());
        root.Add(new SchemaCommands().CreateRebuild());
        root.Add(new MessagesCommand().Create());
        root.Add(KeyCommands.CreateRotate());
        root.Add(KeyCommands.CreateSetupCode());

        // After Ctrl-C a command has servers to stop, or a bench to vent, which the default two seconds would cut short.
        return root.Parse(args).InvokeAsync(new() { ProcessTerminationTimeout = TimeSpan.FromMinutes(3) });
    }
}
