using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Calibration.Cli.Launcher.Servers;

/// <summary>The servers that an operator runs themselves.</summary>
internal static class GivenServers
{
    /// <exception cref="LaunchException">It does not answer, or refuses us.</exception>
    public static async Task<NpgsqlConnection> ConnectOrExplainAsync(
        string connectionString,
        CancellationToken cancellation
    )
    {
        try
        {
            return await ConnectAsync(connectionString, cancellation);
        }
        catch (Exception error) when (error is NpgsqlException or SocketException)
        {
            throw new LaunchException("database-unusable", error.Message);
        }
    }

    /// <summary>A connection of its own, which no pool keeps open afterwards.</summary>
    public static async Task<NpgsqlConnection> ConnectAsync(string connectionString, CancellationToken cancellation)
    {
        var connection = new NpgsqlConnection(connectionString + ";Pooling=false");
        await connection.OpenAsync(cancellation);
        return connection;
    }

    public static Task<bool> BrokerAnswersAsync(Uri broker, CancellationToken cancellation) =>
        Ports.AnswersAsync(
            new DnsEndPoint(
                broker.IdnHost,
                broker switch
                {
                    { Port: > 0 } => broker.Port,
                    { Scheme: "amqps" } => 5671,
                    _ => 5672,
                }
            ),
            cancellation
        );
}
