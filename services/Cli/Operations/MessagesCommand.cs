using System.CommandLine;
using System.Globalization;
using Calibration.Cli.Launcher;
using Npgsql;

namespace Calibration.Cli.Operations;

/// <summary><c>calib messages</c>: the messages that a service could not take in, and set aside in Wolverine's dead-letter table.</summary>
internal sealed class MessagesCommand
{
    private readonly Argument<Guid[]> ids = new("ID")
    {
        Description = "The messages to retry.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<bool> all = new("--all") { Description = "Retry every message." };

    public Command Create()
    {
        var retry = OperatorCommand.Create(
            new("retry", "Give messages to their service again.") { ids, all },
            OperatorCommand.StoreFlags,
            RetryAsync
        );
        return OperatorCommand.Create(
            new("messages", "List the messages that a service has set aside, and why.") { retry },
            OperatorCommand.StoreFlags,
            ListAsync
        );
    }

    private static async Task<int> ListAsync(OperatorCommand run)
    {
        await using var installation = await Installation.OpenAsync(run);
        var messages = await ReadAsync(installation, run.Interrupted);
        run.Print(
            new { Messages = messages },
            messages is []
                ? [LauncherTexts.Get("no-messages")]
                : messages.Select(message =>
                    LauncherTexts.Get(
                        message.Retrying ? "message-retrying" : "message",
                        message.Id,
                        message.Service,
                        message.Type,
                        message.Sent?.ToString("u", CultureInfo.InvariantCulture),
                        message.Cause
                    )
                )
        );
        return 0;
    }

    private static async Task<List<SetAside>> ReadAsync(Installation installation, CancellationToken cancellation)
    {
        List<SetAside> messages = [];
        foreach (var service in await installation.RequireServicesAsync(cancellation))
        {
            await using var command = new NpgsqlCommand(
                $"select id, message_type, sent_at, concat_ws(': ', exception_type, exception_message), "
                    + $"coalesce(replayable, false) from {service}.wolverine_dead_letters order by sent_at",
                installation.Connection
            );
            await using var row = await command.ExecuteReaderAsync(cancellation);
            while (await row.ReadAsync(cancellation))
            {
                messages.Add(
                    new(
                        row.GetGuid(0),
                        service,
                        row.GetString(1),
                        row[2] as DateTime?,
                        row.GetString(3),
                        row.GetBoolean(4)
                    )
                );
            }
        }

        return messages;
    }

    private async Task<int> RetryAsync(OperatorCommand run)
    {
        var chosen = run.Line.GetValue(ids) ?? [];
        if (run.Line.GetValue(all) == chosen.Length > 0)
        {
            throw new LaunchException("retry-which");
        }

        await using var installation = await Installation.OpenAsync(run);
        var messages = await ReadAsync(installation, run.Interrupted);
        if (chosen.Except(messages.Select(message => message.Id)).ToList() is [var unknown, ..])
        {
            throw new LaunchException("no-such-message", unknown);
        }

        messages.RemoveAll(message => chosen.Length > 0 && !chosen.Contains(message.Id));
        foreach (var service in messages.GroupBy(message => message.Service, message => message.Id))
        {
            await using var command = new NpgsqlCommand(
                $"update {service.Key}.wolverine_dead_letters set replayable = true where id = any($1)",
                installation.Connection
            );
            command.Parameters.AddWithValue(service.ToArray());
            await command.ExecuteNonQueryAsync(run.Interrupted);
        }

        run.Print(
            new { Retried = messages.Select(message => message.Id) },
            LauncherTexts.Get("retried", messages.Count)
        );
        return 0;
    }

    private sealed record SetAside(Guid Id, string Service, string Type, DateTime? Sent, string Cause, bool Retrying);
}
