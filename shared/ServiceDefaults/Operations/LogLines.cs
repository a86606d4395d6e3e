using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Calibration.ServiceDefaults.Hosting;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace Calibration.ServiceDefaults.Operations;

/// <summary>
/// Logs as lines of time, level, service, category, trace and text. Whatever a library says, tokens and the settings'
/// passwords are blanked.
/// </summary>
public sealed partial class LogLines(string service, ServiceSettings settings, Action<LogLevel, string> write)
    : ILoggerProvider
{
    private const string Blank = "[secret]";

    private readonly string[] secrets =
    [
        .. SecretsOf(settings)
            .OfType<string>()
            .Where(secret => secret.Length > 3)
            .OrderByDescending(secret => secret.Length),
    ];

    public ILogger CreateLogger(string categoryName) => new Logger(this, categoryName);

    public void Dispose() { }

    /// <summary>The text without its secrets.</summary>
    public string Redact(string text) =>
        Token()
            .Replace(
                secrets.Aggregate(text, (line, secret) => line.Replace(secret, Blank, StringComparison.Ordinal)),
                Blank
            );

    private static IEnumerable<string?> SecretsOf(ServiceSettings settings)
    {
        var broker = settings.Broker?.UserInfo.Split(':', 2).ElementAtOrDefault(1) ?? "";
        return settings
            .Options.Where(option => option.Key.Split('_')[^1] is "PASSWORD" or "SECRET" or "TOKEN")
            .Select(option => option.Value)
            .Concat([
                new NpgsqlConnectionStringBuilder(settings.Database).Password,
                broker,
                Uri.UnescapeDataString(broker),
            ]);
    }

    [GeneratedRegex(@"eyJ[\w-]+\.[\w-]+\.[\w-]*")]
    private static partial Regex Token();

    private void Write(LogLevel level, string category, string message, Exception? error)
    {
        var trace = Activity.Current is { } activity ? $" trace={activity.TraceId}" : "";

        // Further lines are indented, so that a user's text cannot pass for an entry.
        var text = Redact(error is null ? message : $"{message}\n{error}").ReplaceLineEndings("\n    ");
        write(
            level,
            string.Create(
                CultureInfo.InvariantCulture,
                $"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ss.fffZ} {level} {service} {category}{trace}: {text}"
            )
        );
    }

    private sealed class Logger(LogLines lines, string category) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        // The web server's chatter gives each address in full, and that of a feed or a public page is a secret.
        public bool IsEnabled(LogLevel logLevel) =>
            logLevel != LogLevel.None
            && (
                logLevel >= LogLevel.Warning
                || !(
                    category.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal)
                    || category.StartsWith("Yarp", StringComparison.Ordinal)
                )
            );

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        )
        {
            if (IsEnabled(logLevel))
            {
                lines.Write(logLevel, category, formatter(state, exception), exception);
            }
        }
    }
}
