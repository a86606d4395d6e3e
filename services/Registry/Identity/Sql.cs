using System.Text.Json;
using Npgsql;

namespace Calibration.Registry.Identity;

/// <summary>Plain SQL, for the plain tables and for reading several tenants in one statement.</summary>
internal static class Sql
{
    public static NpgsqlCommand With(this NpgsqlCommand command, params object[] values)
    {
        foreach (var value in values)
        {
            command.Parameters.AddWithValue(value);
        }

        return command;
    }

    public static async Task<object?> RunAsync(this NpgsqlDataSource database, string sql, params object[] values)
    {
        await using var command = database.CreateCommand(sql).With(values);
        return await command.ExecuteScalarAsync();
    }

    public static async Task<object?> RunAsync(this NpgsqlConnection connection, string sql, params object[] values)
    {
        await using var command = new NpgsqlCommand(sql, connection).With(values);
        return await command.ExecuteScalarAsync();
    }

    /// <summary>The stored state in a column, or null.</summary>
    public static TState? State<TState>(this NpgsqlDataReader row, int column)
        where TState : class =>
        row.IsDBNull(column)
            ? null
            : JsonSerializer.Deserialize<TState>(row.GetFieldValue<byte[]>(column), EventJson.Options);
}
