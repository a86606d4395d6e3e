using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using Calibration.Cli.Reports;
using Calibration.Metrology.Texts;

namespace Calibration.Cli.Launcher;

/// <summary>
/// One run of an operator's command: its settings, in which a flag overrides the variable of the same name, and its
/// output.
/// </summary>
internal sealed class OperatorCommand(
    ParseResult line,
    Settings settings,
    Language language,
    bool asJson,
    CancellationToken interrupted
)
{
    private static readonly Dictionary<string, string> Flags = new()
    {
        ["data"] = "The folder of the database, keys and logs. By default ~/.local/share/calibration.",
        ["database"] = "The connection string of a PostgreSQL of your own.",
        ["broker"] = "The amqp:// address of a RabbitMQ of your own.",
        ["keys"] = "The folder of the keys. By default in the data folder.",
        ["listen"] = "The address to listen on. By default 127.0.0.1.",
        ["port"] = "The HTTP port; gRPC takes the next. By default 5080 for the portal.",
        ["public-url"] = "The portal's address as users reach it. QR codes lead there.",
        ["tls-certificate"] = "A PEM file with the certificate and its chain.",
        ["tls-key"] = "A PEM file with the certificate's key.",
        ["allow-plaintext"] = "Listen beyond loopback without TLS.",
    };

    /// <summary>The flags that say which installation is meant.</summary>
    public static string[] StoreFlags => ["data", "database", "keys"];

    public static string[] HostFlags => [.. Flags.Keys];

    public ParseResult Line => line;

    public Settings Settings => settings;

    /// <summary>Set by Ctrl-C or SIGTERM.</summary>
    public CancellationToken Interrupted => interrupted;

    /// <summary>
    /// Gives a command its flags, <c>--json</c> and <c>--lang</c>, and an action whose refusal is one sentence and exit
    /// status 2.
    /// </summary>
    public static Command Create(Command command, string[] flags, Func<OperatorCommand, Task<int>> run)
    {
        var options = flags
            .Select(flag =>
                flag == "allow-plaintext" ? (Option)new Option<bool>("--" + flag) : new Option<string>("--" + flag)
            )
            .ToList();
        options.ForEach(option =>
            option.Description = $"{Flags[option.Name[2..]]} [{Settings.Prefix}{SettingOf(option)}]"
        );
        var json = new Option<bool>("--json") { Description = "Print the result as JSON." };
        var lang = new Option<string>("--lang")
        {
            Description = "The language of the text; by default that of LANG.",
        }.AcceptOnlyFromAmong("en", "zh");
        foreach (var option in options.Append(json).Append(lang))
        {
            command.Options.Add(option);
        }

        command.SetAction(
            async (line, interrupted) =>
            {
                var language = Report.LanguageOf(line.GetValue(lang));
                var settings = options
                    .Where(option => line.GetResult(option) is { Implicit: false })
                    .Aggregate(Settings.FromEnvironment(), (known, option) =>
                        known.With(SettingOf(option), line.GetResult(option)!.GetValueOrDefault<object>())
                    );
                try
                {
                    return await run(new(line, settings, language, line.GetValue(json), interrupted));
                }
                catch (OperationCanceledException) when (interrupted.IsCancellationRequested)
                {
                    return 130;
                }
                catch (Exception error)
                    when (error
                            is LaunchException
                                or IOException
                                or InvalidDataException
                                or UnauthorizedAccessException
                                or System.Data.Common.DbException
                    )
                {
                    await Console.Error.WriteLineAsync(
                        error is LaunchException refusal ? refusal.Text.In(language) : error.Message
                    );
                    return 2;
                }
            }
        );
        return command;
    }

    /// <summary>Prints a result as one line of JSON, or in words.</summary>
    public void Print(object result, params IEnumerable<Text> words) =>
        Console.Out.WriteLine(
            asJson
                ? JsonSerializer.Serialize(result, Json.Options)
                : string.Join('\n', words.Select(text => Table.OnOneLine(text.In(language))))
        );

    /// <summary>Tells a person of progress. JSON output is one result, so it has none.</summary>
    public void Tell(Text progress)
    {
        if (!asJson)
        {
            Print(progress, progress);
        }
    }

    /// <summary>Returns at Ctrl-C or SIGTERM, or when one of the other tokens is set.</summary>
    public async Task UntilInterruptedAsync(params CancellationToken[] others)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource([interrupted, .. others]);
        await Task.Delay(Timeout.Infinite, either.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
    }

    private static string SettingOf(Option option) => option.Name[2..].Replace('-', '_').ToUpperInvariant();

    // Apart, so that listing the commands does not load the serialiser.
    private static class Json
    {
        public static readonly JsonSerializerOptions Options = new(JsonSerializerOptions.Web)
        {
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
    }
}
