using System.CommandLine;
using Calibration.Cli.Reports;

namespace Calibration.Cli.Signing;

/// <summary>What the commands share that take one id or several.</summary>
internal static class SeveralIds
{
    /// <summary>The exit status if any of them was refused, as it is for one alone.</summary>
    public const int NotAll = 2;

    /// <summary>The ids after the first.</summary>
    public static Argument<string[]> Argument(string description)
    {
        var more = new Argument<string[]>("MORE") { Description = description, Arity = ArgumentArity.ZeroOrMore };

        // A mistyped flag would otherwise be taken for one more id, and the others be signed without it.
        more.Validators.Add(given =>
        {
            foreach (var flag in given.Tokens.Where(token => token.Value.StartsWith('-')))
            {
                given.AddError($"Unrecognized command or argument '{flag.Value}'.");
            }
        });
        return more;
    }

    /// <summary>Prints at once and on standard error, so that it comes before a prompt, with --json too.</summary>
    public static void Warn(ParseResult line, Action<Report> describe)
    {
        using var error = Console.OpenStandardError();
        error.Write(Report.TextOf(describe, Report.LanguageOf(line.GetValue<string>("--lang"))));
    }
}
