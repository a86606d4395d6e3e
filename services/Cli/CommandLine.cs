using System.CommandLine;
using System.Runtime.CompilerServices;
using Calibration.Cli.Auditing;
using Calibration.Cli.Bench;
using Calibration.Cli.Calculating;
using Calibration.Cli.Demo;
using Calibration.Cli.Evaluating;
using Calibration.Cli.Identity;
using Calibration.Cli.Imports;
using Calibration.Cli.LabProcedures;
using Calibration.Cli.Launcher;
using Calibration.Cli.Operations;
using Calibration.Cli.Orders;
using Calibration.Cli.Papers;
using Calibration.Cli.RecordFiles;
using Calibration.Cli.Registering;
using Calibration.Cli.Scheduling;
using Calibration.Cli.Statistics;
using Calibration.Cli.Work;

namespace Calibration.Cli;

/// <summary>The list of commands.</summary>
internal static class CommandLine
{
    /// <summary>Each is built alone when it is the one asked for, so that it starts fast and loads nothing of the services.</summary>
    private static readonly OrderedDictionary<string, Func<Command>> Offline = new()
    {
        ["evaluate"] = () => EvaluateCommand.Create(),
        ["pressure"] = () => new PressureCommand().Create(),
        ["load"] = () => new LoadCommand().Create(),
        ["trim"] = () => new TrimCommand().Create(),
        ["plan"] = () => new PlanCommand().Create(),
        ["convert"] = () => new ConvertCommand().Create(),
        ["template"] = () => new TemplateCommand().Create(),
    };

    public static async Task<int> RunAsync(string[] args)
    {
        var root = new RootCommand("Verifies pressure instruments to JJG 59, JJG 159 and JJG 882.")
        {
            HelpName = "calib",
        };
        if (args is [var name, ..] && Offline.TryGetValue(name, out var create))
        {
            root.Add(create());
        }
        else
        {
            root = WithEveryCommand(root);
        }

        // After Ctrl-C a command has servers to stop, or a bench to vent, which the default two seconds would cut short.
        var line = root.Parse(args);
        var status = await line.InvokeAsync(new() { ProcessTerminationTimeout = TimeSpan.FromMinutes(3) });

        // The parser's own status for a mistyped line is 1, which a script would take for a failed instrument.
        return line.Errors.Count > 0 ? 2 : status;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    internal static RootCommand WithEveryCommand(RootCommand root)
    {
        foreach (var create in Offline.Values)
        {
            root.Add(create());
        }

        root.Add(new DemoCommand().Create());
        root.Add(OrderCommands.Create());
        root.Add(PaperCommands.Create());
        root.Add(CustomerLinkCommands.Link());
        root.Add(CustomerLinkCommands.Mail());
        root.Add(StatisticsCommands.Create());
        root.Add(CustomerCommands.Create());
        root.Add(InstrumentCommands.Create());
        root.Add(StandardCommands.Create());
        root.Add(MeasurementStandardCommands.Create());
        root.Add(EquipmentCommands.CreateWeights());
        root.Add(EquipmentCommands.CreateRoom());
        root.Add(ImportCommand.Create());
        root.Add(ImportsCommands.Create());
        root.Add(ExportCommand.Create());
        root.Add(TraceCommand.Create());
        root.Add(RecallCommands.Create());
        root.Add(DueCommands.Due());
        root.Add(DueCommands.Drift());
        root.Add(ReminderCommands.Reminders());
        root.Add(ReminderCommands.Calendar());
        root.Add(new BenchCommand().Create());
        root.Add(new UpCommand().Create());
        root.Add(new ServeCommand().Create());
        WorkCommands.AddTo(root);
        root.Add(AuditCommands.Create());
        root.Add(EventCommands.Events());
        root.Add(SessionCommands.Setup());
        root.Add(SessionCommands.Login());
        root.Add(SessionCommands.Logout());
        root.Add(SessionCommands.WhoAmI());
        root.Add(SessionCommands.ChangePassword());
        root.Add(LabCommands.Create());
        root.Add(PersonCommands.Create());
        root.Add(MemberCommands.Create());
        root.Add(IntegrationKeyCommands.Create());
        root.Add(ProcedureCommands.Create());
        root.Add(new BackupCommands().CreateBackup());
        root.Add(new BackupCommands().CreateRestore());
        root.Add(new SchemaCommands().CreateMigrate());
        root.Add(new SchemaCommands().CreateRebuild());
        root.Add(new MessagesCommand().Create());
        root.Add(KeyCommands.CreateRotate());
        root.Add(KeyCommands.CreateSetupCode());

        return root;
    }
}
