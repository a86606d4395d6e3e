using System.CommandLine;
using System.Globalization;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Contracts.V1;
using Google.Protobuf.WellKnownTypes;

namespace Calibration.Cli.Work;

/// <summary>The commands that take a verification on its way, and what they share.</summary>
internal static class WorkCommands
{
    public static void AddTo(Command root)
    {
        root.Add(RecordingCommands.Open());
        root.Add(RecordingCommands.Record());
        root.Add(RecordingCommands.Heading());
        root.Add(RecordingCommands.Submit());
        root.Add(RecordingCommands.Abandon());
        root.Add(ReadingCommands.List());
        root.Add(ReadingCommands.Show());
        root.Add(ReadingCommands.History());
        root.Add(ReviewCommands.Check());
        root.Add(ReviewCommands.Approve());
        root.Add(ReviewCommands.Return());
        root.Add(DocumentCommands.Document());
        root.Add(DocumentCommands.Withdraw());
        root.Add(PictureCommands.Create());
    }

    public static Argument<string> VerificationArgument() =>
        new("VERIFICATION") { Description = "The verification's id." };

    /// <summary>A time with its offset. Any other text is refused in the words that the key names.</summary>
    public static Timestamp TimeOf(string text, string refusalKey, params object?[] arguments)
    {
        string[] formats = ["yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];
        if (!DateTimeOffset.TryParseExact(text, formats, CultureInfo.InvariantCulture, default, out var time))
        {
            throw Connection.Refusal(refusalKey, arguments);
        }

        return Timestamp.FromDateTimeOffset(time);
    }

    /// <summary>Prints warnings at once and on standard error, so that they come before a prompt, with --json too.</summary>
    public static void Warn(ParseResult line, string headingKey, IReadOnlyList<Finding> warnings)
    {
        var language = Report.LanguageOf(line.GetValue<string>("--lang"));
        using var error = Console.OpenStandardError();
        error.Write(Report.TextOf(report => report.Findings(headingKey, warnings), language));
    }

    public static Option<string> ReasonOption(bool required) =>
        new("--reason") { Description = "Why. It is kept in the history.", Required = required };

    public static Option<string> RequestIdOption() =>
        new("--request-id") { Description = "An id of your own, which makes running the same command again harmless." };
}
