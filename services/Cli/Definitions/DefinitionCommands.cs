using System.CommandLine;
using System.Text;
using Calibration.Cli.Calculating;
using Calibration.Cli.Evaluating;
using Calibration.Cli.Reports;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;
using Google.Protobuf.WellKnownTypes;

namespace Calibration.Cli.Definitions;

/// <summary>The commands of <c>calib procedure</c> that need no server.</summary>
internal static class DefinitionCommands
{
    public static IEnumerable<Command> All() => [Template(), Check(), Try(), Schema()];

    /// <summary>A definition's file as text, in whichever encoding an editor saved it.</summary>
    /// <exception cref="RecordException">The file cannot be read.</exception>
    public static string ReadText(string file) => Origins.InFile(file, () => RecordFile.ReadText(file));

    /// <summary>The definition in a file.</summary>
    /// <exception cref="RecordException">The file cannot be read, or has mistakes.</exception>
    public static Definition Load(string file)
    {
        var (definition, mistakes) = DefinitionFile.Read(ReadText(file));
        if (definition is null)
        {
            throw new RecordException([.. mistakes.Select(mistake => new RecordFault(file, mistake.Message))]);
        }

        return definition;
    }

    /// <summary>Puts a record under a definition. A record that names another procedure is then refused.</summary>
    public static Record Pin(Record record, Definition definition)
    {
        record.Definition = DefinitionFile.Pin(definition.Text);
        record.Procedure = record.Procedure.Length == 0 ? definition.Id : record.Procedure;
        return record;
    }

    private static Argument<string> FileArgument() => new("FILE") { Description = "A definition, in YAML." };

    private static Command Check()
    {
        var file = FileArgument();
        var command = new Command(
            "check",
            "Find every mistake in a definition, and run its examples. Exit status: 0 sound, 1 mistakes, 2 not readable."
        )
        {
            file,
        };
        return Report.Printing(command, line => Checked(line.GetRequiredValue(file)));
    }

    private static Answer Checked(string file)
    {
        var text = ReadText(file);
        var (definition, mistakes) = DefinitionFile.Check(text);
        var result = new Struct { Fields = { ["mistakes"] = Value.ForList([.. mistakes.Select(AsJson)]) } };
        if (definition is null)
        {
            return new(result, Describe, ExitStatus: 1);
        }

        result.Fields["id"] = Value.ForString(definition.Id);
        result.Fields["sha256"] = Value.ForString(definition.Sha256);
        return new(result, report =>
            report.Line(report["definitions.sound", definition.Id, definition.Examples.Count, definition.Sha256])
        );

        void Describe(Report report)
        {
            foreach (var mistake in mistakes)
            {
                report
                    .Line($"{file}:{mistake.Line}: {report[mistake.Cause]}")
                    .Line("    " + report[mistake.Suggestion]);
            }

            report.Line(report["definitions.mistakes", mistakes.Count]);
        }
    }

    private static Value AsJson(DefinitionMistake mistake) =>
        Value.ForStruct(
            new()
            {
                Fields =
                {
                    ["line"] = Value.ForNumber(mistake.Line),
                    ["code"] = Value.ForString(mistake.Code),
                    ["cause"] = Value.ForString(mistake.Cause.English),
                    ["causeZh"] = Value.ForString(mistake.Cause.Chinese),
                    ["suggestion"] = Value.ForString(mistake.Suggestion.English),
                    ["suggestionZh"] = Value.ForString(mistake.Suggestion.Chinese),
                },
            }
        );

    private static Command Try()
    {
        var file = FileArgument();
        var record = new Argument<string?>("RECORD")
        {
            Description = "A record as JSON, a workbook or CSV. By default, the definition's first example.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command(
            "try",
            "Judge a record by a draft. A JSON record may name another procedure. The exit status is that of evaluate."
        )
        {
            file,
            record,
        };
        return Report.Printing(command, line => Tried(line.GetRequiredValue(file), line.GetValue(record)));
    }

    private static Answer Tried(string file, string? recordFile)
    {
        var definition = Load(file);
        var opened = recordFile is null
            ? new(FirstExample(definition, file), new Dictionary<string, string>())
            : Origins.InFile(recordFile, () => RecordFile.Open(recordFile, DefinitionFile.Pin(definition.Text)));
        var record = Pin(opened.Record, definition);
        record.Procedure = definition.Id;
        var result = Origins.InFile(recordFile ?? file, () => opened.Use(Evaluator.Evaluate));
        var status = result.Verdict is Verdict.Pass or Verdict.Calibrated ? 0 : 1;
        return new(result, report => new EvaluationReport(record, result, report).Describe(), status);
    }

    private static Record FirstExample(Definition definition, string file)
    {
        if (definition.Examples.Count == 0)
        {
            throw new RecordException(new RecordFault(file, DefinitionTexts.Get("no_example")));
        }

        return definition.Examples[0].Record.Clone();
    }

    private static Command Template()
    {
        var id = new Argument<string>("TEMPLATE")
        {
            Description =
                $"{string.Join(" or ", DefinitionTemplates.Ids)}; the beginning is enough, as in jjg52 or dkd.",
        };
        return Saving(
            new("template", "Write out a template, to check and adopt. The templates come from second-hand sources.")
            {
                id,
            },
            line => TemplateText(line.GetRequiredValue(id))
        );
    }

    private static string TemplateText(string typed)
    {
        var ids = DefinitionTemplates.Ids;
        var matches = ids.Where(id => Letters(id).StartsWith(Letters(typed), StringComparison.OrdinalIgnoreCase));
        if (matches.ToList() is not [var match])
        {
            throw new RecordException(
                new RecordFault("", DefinitionTexts.Get("no_template", typed, string.Join(", ", ids)))
            );
        }

        return DefinitionTemplates.Text(match)!;

        static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit));
    }

    private static Command Schema() =>
        Saving(new("schema", "Write out the JSON Schema of definitions, for an editor."), _ => DefinitionFile.Schema);

    /// <summary>A command that writes a text to a file, or else to standard output.</summary>
    private static Command Saving(Command command, Func<ParseResult, string> content)
    {
        var output = new Argument<string?>("OUT")
        {
            Description = "The file to write. By default, standard output.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var force = new Option<bool>("--force") { Description = "Replace OUT if it exists." };
        command.Arguments.Add(output);
        command.Options.Add(force);
        return Report.Printing(command, line => Saved(content(line), line.GetValue(output), line.GetValue(force)));
    }

    private static Answer Saved(string text, string? path, bool replace)
    {
        if (path is null)
        {
            var whole = new Struct { Fields = { ["text"] = Value.ForString(text) } };
            return new(whole, report => Array.ForEach(text.TrimEnd('\n').Split('\n'), line => report.Line(line)));
        }

        return Origins.InFile(path, () =>
        {
            RecordFile.Save(path, Encoding.UTF8.GetBytes(text), replace);
            var result = new Struct { Fields = { ["file"] = Value.ForString(path) } };
            return new Answer(result, report => report.Line(report["files.written", path]));
        });
    }
}
