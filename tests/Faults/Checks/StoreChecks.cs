using System.Diagnostics;
using Calibration.Cli.Launcher;
using Calibration.Faults.Sites;
using Calibration.ServiceDefaults.Hosting;

namespace Calibration.Faults.Checks;

/// <summary>What only the database can tell.</summary>
internal static class StoreChecks
{
    /// <summary>Messages in an outbox or an inbox that have yet to be dealt with.</summary>
    public static Task<List<string>> WaitingAsync(Site site) =>
        site.QueryAsync(
            OfEach(service =>
                $"""
                    select '{service} has yet to send ' || message_type from {service}.wolverine_outgoing_envelopes where message_type like 'Calibration%' union all
                    select '{service} has yet to take in ' || message_type from {service}.wolverine_incoming_envelopes where message_type like 'Calibration%' and status <> 'Handled'
                    """
            )
        );

    public static Task<List<string>> DeadLettersAsync(Site site) =>
        site.QueryAsync(
            OfEach(service =>
                $"select concat_ws(' ', '{service} set aside', message_type, exception_type, exception_message) from {service}.wolverine_dead_letters"
            )
        );

    /// <summary>Ends the services, runs <c>calib rebuild</c>, and compares every row of every projection. It gives their number too.</summary>
    public static async Task<(int Rows, List<string> Findings)> RebuildAsync(Site site, CancellationToken cancellation)
    {
        await Task.WhenAll(Hosts.Names.SelectMany(site.ReplicasOf).Select(part => part.KillAsync()));
        while (
            await site.QueryAsync(
                "select application_name::text from pg_stat_activity where application_name like 'calib %'"
            )
                is [_, ..]
        )
        {
            await Task.Delay(100, cancellation);
        }

        var before = await RowsAsync(site);
        var start = new ProcessStartInfo("dotnet", [typeof(Deployment).Assembly.Location, "rebuild"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        (start.Environment["CALIB_DATABASE"], start.Environment["CALIB_KEYS"]) = (
            site.ConnectionString,
            site.KeysFolder
        );
        using var rebuild = Process.Start(start)!;
        await using var ending = cancellation.Register(rebuild.Kill);
        var said = await Task.WhenAll(
            rebuild.StandardOutput.ReadToEndAsync(cancellation),
            rebuild.StandardError.ReadToEndAsync(cancellation)
        );
        await rebuild.WaitForExitAsync(cancellation);
        if (rebuild.ExitCode != 0)
        {
            return (0, ["calib rebuild failed: " + string.Concat(said)]);
        }

        var after = await RowsAsync(site);
        return (
            before.Count,
            [
                .. before.Except(after).Select(row => "Only before the rebuild: " + row),
                .. after.Except(before).Select(row => "Only after the rebuild: " + row),
            ]
        );
    }

    private static async Task<List<string>> RowsAsync(Site site)
    {
        var tables = await site.QueryAsync(
            @"select schemaname || '.' || tablename from pg_tables where tablename like 'mt\_doc\_%'"
        );
        return await site.QueryAsync(
            string.Join(
                " union all ",
                tables.Select(table =>
                    $"select '{table} ' || (to_jsonb(projected) - array['mt_last_modified', 'mt_created_at', 'mt_version'])::text from {table} projected"
                )
            )
        );
    }

    private static string OfEach(Func<string, string> query) =>
        string.Join(" union all ", ServiceNames.All.Select(query));
}
