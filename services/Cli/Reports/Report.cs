using System.CommandLine;
using System.Text;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Google.Protobuf;

namespace Calibration.Cli.Reports;

/// <summary>What a command tells a person, in their language.</summary>
internal sealed class Report(Language language)
{
    private static readonly TextCatalog Texts = new(typeof(Report).Assembly);

    private readonly StringBuilder lines = new();

    public string this[Text text] => text.In(language);

    public string this[string key, params object?[] arguments] => Texts.Get(key, arguments).In(language);

    /// <summary>
    /// Gives a command <c>--json</c> and <c>--lang</c>, and an action that prints its result, or its refusal with exit
    /// status 2.
    /// </summary>
    public static Command Printing(Command command, Func<ParseResult, Answer> run) =>
        Writing(command, (line, asJson, language) => Print(line, run, asJson, language));

    /// <summary>Gives a command <c>--json</c> and <c>--lang</c>, and an action that does its own writing.</summary>
    public static Command Writing(Command command, Func<ParseResult, bool, Language, int> run)
    {
        var json = new Option<bool>("--json") { Description = "Print the result as JSON." };
        var lang = new Option<string>("--lang")
        {
            Description = "The language of the text; by default that of LANG.",
        }.AcceptOnlyFromAmong("en", "zh");
        command.Options.Add(json);
        command.Options.Add(lang);
        command.SetAction(line => run(line, line.GetValue(json), LanguageOf(line.GetValue(lang))));
        return command;
    }

    public Report Line(string text = "")
    {
        lines.Append(Table.OnOneLine(text)).Append('\n');
        return this;
    }

    public Report Add(Table table)
    {
        table.WriteTo(lines);
        return this;
    }

    public Report Findings(string headingKey, IReadOnlyList<Finding> findings)
    {
        if (findings.Count > 0)
        {
            Line().Line(this[headingKey]);
        }

        foreach (var finding in findings)
        {
            Line("  " + Wording(finding));
        }

        return this;
    }

    public string Wording(Finding finding) =>
        this[new Text(finding.Message, finding.MessageZh)] + (finding.Clause.Length > 0 ? $" [{finding.Clause}]" : "");

    public static Language LanguageOf(string? chosen) =>
        (chosen ?? Setting("LC_ALL") ?? Setting("LC_MESSAGES") ?? Setting("LANG"))?.StartsWith(
            "zh",
            StringComparison.Ordinal
        ) == true
            ? Language.Chinese
            : Language.English;

    private static string? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static int Print(ParseResult line, Func<ParseResult, Answer> run, bool asJson, Language language)
    {
        try
        {
            var answer = run(line);
            Write(Console.OpenStandardOutput(), asJson ? JsonOf(answer.Result) : TextOf(answer.Describe, language));
            return answer.ExitStatus;
        }
        catch (RecordException refusal)
        {
            Write(
                Console.OpenStandardError(),
                Encoding.UTF8.GetBytes(
                    string.Concat(refusal.Faults.Select(fault => Table.OnOneLine(fault.In(language)) + "\n"))
                )
            );
            return 2;
        }
    }

    private static byte[] JsonOf(IMessage result) => [.. StrictJson.ToUtf8(result), (byte)'\n'];

    public static byte[] TextOf(Action<Report> describe, Language language)
    {
        var report = new Report(language);
        describe(report);
        return Encoding.UTF8.GetBytes(report.lines.ToString());
    }

    private static void Write(Stream stream, byte[] bytes)
    {
        using (stream)
        {
            stream.Write(bytes);
        }
    }
}
