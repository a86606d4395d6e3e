using Calibration.Cli.Launcher.Servers;
using Calibration.ServiceDefaults.Hosting;
using Npgsql;

namespace Calibration.Cli.Launcher;

/// <summary>Looks at a database before services start on it, for what a start would make worse.</summary>
internal static class StoredState
{
    public static bool HasKeys(string folder) =>
        Directory.Exists(folder) && Directory.EnumerateFiles(folder, "*.key").Any();

    /// <exception cref="LaunchException">The database does not answer, its keys are gone, or facts wait in it that this layout would never read.</exception>
    public static async Task RequireFitAsync(
        string connectionString,
        string keys,
        bool distributed,
        CancellationToken cancellation
    )
    {
        await using var connection = await GivenServers.ConnectOrExplainAsync(connectionString, cancellation);

        // New keys would be made without a word, and could open none of the stored seals.
        if (!HasKeys(keys) && await HasRowsAsync(connection, $"{ServiceNames.Registry}.mt_events", cancellation))
        {
            throw new LaunchException("keys-lost", keys);
        }

        foreach (var service in distributed ? ServiceNames.All : [])
        {
            if (await HasRowsAsync(connection, $"queues.wolverine_queue_{service}", cancellation))
            {
                throw new LaunchException("facts-waiting");
            }
        }
    }

    public static async Task<bool> ExistsAsync(
        NpgsqlConnection connection,
        string table,
        CancellationToken cancellation
    )
    {
        await using var command = new NpgsqlCommand("select to_regclass($1) is not null", connection)
        {
            Parameters = { new() { Value = table } },
        };
        return await command.ExecuteScalarAsync(cancellation) is true;
    }

    private static async Task<bool> HasRowsAsync(
        NpgsqlConnection connection,
        string table,
        CancellationToken cancellation
    )
    {
        await using var command = new NpgsqlCommand($"select exists (select from {table})", connection);
        return await ExistsAsync(connection, table, cancellation)
            && await command.ExecuteScalarAsync(cancellation) is true;
    }
}
