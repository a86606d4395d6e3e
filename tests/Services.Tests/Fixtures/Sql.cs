using Npgsql;

namespace Calibration.Services.Tests.Fixtures;

/// <summary>Goes round the services, to look at their tables or to damage them. Parameters are $1, $2 and so on.</summary>
public static class Sql
{
    /// <summary>Runs a statement, and gives the number of rows that it changed.</summary>
    public static Task<int> ExecuteAsync(string connectionString, string sql, params object[] parameters) =>
        RunAsync(connectionString, sql, parameters, command => command.ExecuteNonQueryAsync());

    public static async Task<T> ScalarAsync<T>(string connectionString, string sql, params object[] parameters) =>
        (T)(await RunAsync(connectionString, sql, parameters, command => command.ExecuteScalarAsync()))!;

    private static async Task<T> RunAsync<T>(
        string connectionString,
        string sql,
        object[] parameters,
        Func<NpgsqlCommand, Task<T>> run
    )
    {
        await using var connection = new NpgsqlConnection(connectionString + ";Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection)
        {
            CommandTimeout = (int)Eventually.Deadline.TotalSeconds,
        };
        command.Parameters.AddRange(parameters.Select(value => new NpgsqlParameter { Value = value }).ToArray());
        return await run(command);
    }
}
