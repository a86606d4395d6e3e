using System.CommandLine;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Metrology.Texts;
using Grpc.Core;

namespace Calibration.Cli.Api;

/// <summary>How a command reaches the API: at CALIB_URL, under CALIB_TOKEN.</summary>
internal static class Connection
{
    private static readonly TextCatalog Texts = new(typeof(Connection).Assembly);

    /// <summary>
    /// Makes a command a client of the API. It prints as <see cref="Report.Printing"/> does, the server's refusals
    /// included.
    /// </summary>
    public static Command Calling(
        Command command,
        Func<ParseResult, CalibrationClient, Task<Answer>> run,
        bool anonymous = false
    ) => Report.Printing(command, line => CallAsync(client => run(line, client), anonymous).GetAwaiter().GetResult());

    /// <summary>Connects, and does some work.</summary>
    /// <exception cref="RecordException">Nothing answers, or the server refuses.</exception>
    public static async Task<T> CallAsync<T>(Func<CalibrationClient, Task<T>> work, bool anonymous = false)
    {
        using var client = await OpenAsync(anonymous);
        try
        {
            return await work(client);
        }
        catch (RpcException failure)
        {
            throw Explain(failure);
        }
    }

    /// <exception cref="RecordException">A variable is not set, or nothing answers.</exception>
    public static async Task<CalibrationClient> OpenAsync(bool anonymous = false)
    {
        var url = Url();
        var token = anonymous ? null : Token();
        try
        {
            return await CalibrationClient.ConnectAsync(url, token);
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException)
        {
            throw Refusal("api.unreachable", url, error.Message);
        }
    }

    public static Uri Url()
    {
        if (
            !Uri.TryCreate(Variable("CALIB_URL"), UriKind.Absolute, out var given)
            || given.Scheme is not ("http" or "https")
        )
        {
            throw Refusal("api.url");
        }

        return given;
    }

    public static string Token()
    {
        if (Variable("CALIB_TOKEN") is not { } text || !text.All(char.IsAscii) || text.Any(char.IsControl))
        {
            throw Refusal("api.token");
        }

        return text;
    }

    /// <summary>A failed call, as lines that name each field and cause.</summary>
    public static RecordException Explain(RpcException failure)
    {
        var error = ApiError.From(failure);
        return error.Reason.Length == 0
            ? Refusal("api.failed", error.Code, error.Message)
            : new([
                .. error
                    .Message.English.Split('\n')
                    .Zip(error.Message.Chinese.Split('\n'), (english, chinese) =>
                        new RecordFault("", new(english, chinese))
                    ),
            ]);
    }

    /// <summary>A command's own refusal, from one of this assembly's texts. It ends the command with status 2.</summary>
    public static RecordException Refusal(string key, params object?[] arguments) =>
        new(new RecordFault("", Texts.Get(key, arguments)));

    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;
}
