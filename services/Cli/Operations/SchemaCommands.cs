using System.CommandLine;
using Calibration.Cli.Launcher;

namespace Calibration.Cli.Operations;

/// <summary><c>calib migrate</c> and <c>calib rebuild</c>.</summary>
internal sealed class SchemaCommands
{
    private readonly Argument<string[]> migrated = Services();
    private readonly Argument<string[]> rebuilt = Services();
    private readonly Option<bool> check = new("--check")
    {
        Description = "Change nothing, and exit with 1 if the schema is behind.",
    };

    private static string[] AllServices => [.. Hosts.Names.Where(name => name != Hosts.Portal)];

    public Command CreateMigrate() =>
        OperatorCommand.Create(
            new("migrate", "Bring the database's schema up to this version. Nothing is dropped.") { migrated, check },
            OperatorCommand.StoreFlags,
            MigrateAsync
        );

    public Command CreateRebuild() =>
        OperatorCommand.Create(
            new("rebuild", "Make the projections again from the events. Stop the services first.") { rebuilt },
            OperatorCommand.StoreFlags,
            RebuildAsync
        );

    private static Argument<string[]> Services() =>
        new Argument<string[]>("SERVICE")
        {
            Description = $"Any of {string.Join(", ", AllServices)}; by default all.",
            HelpName = "SERVICE",
            Arity = ArgumentArity.ZeroOrMore,
        }.AcceptOnlyFromAmong(AllServices);

    private async Task<int> MigrateAsync(OperatorCommand run)
    {
        await using var installation = await Installation.OpenAsync(run);
        var onlyCheck = run.Line.GetValue(check);
        Dictionary<string, IReadOnlyList<string>> changes = [];
        foreach (var service in run.Line.GetValue(migrated) is [_, ..] named ? named : AllServices)
        {
            changes[service] = await installation.MaintainAsync(service, store =>
                onlyCheck ? store.PendingAsync() : store.MigrateAsync(run.Interrupted)
            );
        }

        var withChanges = onlyCheck ? "schema-behind" : "schema-migrated";
        run.Print(
            new { Applied = !onlyCheck, Changes = changes },
            changes.Select(service =>
                LauncherTexts.Get(
                    service.Value is [] ? "schema-current" : withChanges,
                    service.Key,
                    string.Join(", ", service.Value)
                )
            )
        );
        return onlyCheck && changes.Values.Any(pending => pending is not []) ? 1 : 0;
    }

    private async Task<int> RebuildAsync(OperatorCommand run)
    {
        await using var installation = await Installation.OpenAsync(run);
        var services = run.Line.GetValue(rebuilt) is [_, ..] named
            ? named
            : await installation.RequireServicesAsync(run.Interrupted);
        Dictionary<string, IReadOnlyList<string>> projections = [];
        foreach (var service in services)
        {
            if (await installation.IsRunningAsync(service, run.Interrupted))
            {
                throw new LaunchException("rebuild-running", service);
            }

            projections[service] = await installation.MaintainAsync(service, store =>
                store.RebuildAsync(run.Interrupted)
            );
        }

        run.Print(
            new { Projections = projections },
            projections.Select(service =>
                LauncherTexts.Get(
                    service.Value is [] ? "no-projections" : "rebuilt",
                    service.Key,
                    string.Join(", ", service.Value)
                )
            )
        );
        return 0;
    }
}
