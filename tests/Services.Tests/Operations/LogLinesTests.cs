using Calibration.Cli.Launcher;
using Calibration.ServiceDefaults.Operations;
using Microsoft.Extensions.Logging;

namespace Calibration.Services.Tests.Operations;

public sealed class LogLinesTests
{
    [Theory]
    [InlineData("refused Password=database-word;", "refused Password=[secret];")]
    [InlineData("amqp://calib:broker%2Fword@localhost as broker/word", "amqp://calib:[secret]@localhost as [secret]")]
    [InlineData("535 mail-word is wrong", "535 [secret] is wrong")]
    [InlineData("Bearer eyJhbGciOi.eyJjYWxs.c2ln-_x expired", "Bearer [secret] expired")]
    [InlineData("serial 1\r\n2026-03-12 Error forged", "serial 1\n    2026-03-12 Error forged")]
    public void A_line_holds_no_secret_and_is_one_entry(string said, string written)
    {
        var settings = new Settings([])
            .With("DATABASE", "Host=localhost;Password=database-word")
            .With("BROKER", "amqp://calib:broker%2Fword@localhost")
            .With("SMTP_PASSWORD", "mail-word");
        List<string> lines = [];
        using var log = new LogLines("registry", settings.For("registry"), (_, line) => lines.Add(line));

        log.CreateLogger("Library").Log(LogLevel.Error, default, said, null, (text, _) => text);

        Assert.EndsWith(" Error registry Library: " + written, Assert.Single(lines), StringComparison.Ordinal);
    }

    // Wolverine gives that level to what it has been told not to log, such as its polling of every second.
    [Fact]
    public void The_level_none_is_not_logged()
    {
        List<string> lines = [];
        using var log = new LogLines("portal", new Settings([]).For("portal"), (_, line) => lines.Add(line));

        log.CreateLogger("Wolverine").Log(LogLevel.None, default, "polled", null, (text, _) => text);

        Assert.Empty(lines);
    }
}
