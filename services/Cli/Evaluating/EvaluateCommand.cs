using System.CommandLine;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Calibration.Cli.RecordFiles;
using Calibration.Cli.Reports;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;

namespace Calibration.Cli.Evaluating;

/// <summary><c>calib evaluate FILE...</c>: judges records, offline.</summary>
internal static class EvaluateCommand
{
    private const int Unusable = 2;

    public static Command Create()
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "A record as JSON, a workbook or CSV.",
            Arity = ArgumentArity.OneOrMore,
        };
        var preview = new Option<bool>("--preview")
        {
            Description = "Judge what an unfinished record has already, and list what it lacks.",
        };
        var definition = new DefinitionOption
        {
            Description = "The definition of a lab's own procedure, by which the records are judged.",
        };
        var command = new Command(
            "evaluate",
            "Judge records by their procedures. Exit status: 0 passed or calibrated, 1 failed, invalid or unfinished, 2 not usable."
        )
        {
            files,
            preview,
            definition,
        };
        return Report.Writing(command, (line, asJson, language) =>
        {
            try
            {
                var pinned = definition.Heading(line)?.Definition;
                return Run(line.GetRequiredValue(files), new(line.GetValue(preview), asJson, language, pinned));
            }
            catch (RecordException mistakes)
            {
                using var errors = Console.OpenStandardError();
                errors.Write(Encoding.UTF8.GetBytes(Lines(mistakes, "", language)));
                return Unusable;
            }
        });
    }

    private static string Lines(RecordException refusal, string prefix, Language language) =>
        string.Concat(refusal.Faults.Select(fault => Table.OnOneLine(prefix + fault.In(language)) + "\n"));

    /// <summary>One file that is not usable does not stop the others. The exit status is the worst.</summary>
    private static int Run(string[] files, EvaluateOptions options)
    {
        using var output = new BufferedStream(Console.OpenStandardOutput(), 1 << 16);
        using var errors = Console.OpenStandardError();
        var outcomes = files.Length == 1 ? [Judge(files[0], options, several: false)] : Several(files, options);
        var worst = 0;
        foreach (var outcome in outcomes)
        {
            output.Write(outcome.Output);
            if (outcome.Errors.Length > 0)
            {
                output.Flush();
                errors.Write(Encoding.UTF8.GetBytes(outcome.Errors));
            }

            worst = Math.Max(worst, outcome.Status);
        }

        return worst;
    }

    /// <summary>On every processor, a batch at a time, so that memory does not grow with the number of files.</summary>
    private static IEnumerable<FileOutcome> Several(string[] files, EvaluateOptions options) =>
        files
            .Chunk(256)
            .SelectMany(batch =>
            {
                var outcomes = new FileOutcome[batch.Length];
                Parallel.For(0, batch.Length, index => outcomes[index] = Judge(batch[index], options, several: true));
                return outcomes;
            });

    private static FileOutcome Judge(string file, EvaluateOptions options, bool several)
    {
        try
        {
            var opened = RecordFile.Open(file, options.Definition);
            var result = opened.Use(record => options.Preview ? Evaluator.Preview(record) : Evaluator.Evaluate(record));
            result.Warnings.AddRange(opened.Notices);
            var status = result.Verdict is Verdict.Pass or Verdict.Calibrated ? 0 : 1;
            return new(
                status,
                options.AsJson ? JsonOf(result, several ? file : null) : Report.TextOf(Describe, options.Language),
                ""
            );

            void Describe(Report report)
            {
                var titled = several ? report.Line($"== {file}") : report;
                if (opened.Record.Procedure.Length == 0)
                {
                    // Only a preview gets this far without a procedure.
                    titled.Findings("evaluate.missing", result.Missing);
                }
                else
                {
                    new EvaluationReport(opened.Record, result, titled).Describe();
                }

                if (several)
                {
                    report.Line();
                }
            }
        }
        catch (RecordException refusal)
        {
            return new(
                Unusable,
                several && options.AsJson ? JsonOf(refusal, file, options.Language) : [],
                Lines(refusal, $"{file}: ", options.Language)
            );
        }
    }

    /// <summary>Among several files, a result is one line whose first field names its file.</summary>
    private static byte[] JsonOf(Evaluation result, string? file) =>
        file is null
            ? [.. StrictJson.ToUtf8(result), (byte)'\n']
            :
            [
                .. "{\"file\":\""u8,
                .. JsonEncodedText.Encode(file, JavaScriptEncoder.UnsafeRelaxedJsonEscaping).EncodedUtf8Bytes,
                .. "\","u8,
                .. StrictJson.ToUtf8(result, indented: false).AsSpan(1),
                (byte)'\n',
            ];

    private static byte[] JsonOf(RecordException refusal, string file, Language language)
    {
        var faults = refusal.Faults.Select(fault => new JsonObject
        {
            ["field"] = fault.Field,
            ["cause"] = fault.Cause.In(language),
        });
        return Encoding.UTF8.GetBytes(
            new JsonObject { ["file"] = file, ["faults"] = new JsonArray([.. faults]) }.ToJsonString() + "\n"
        );
    }

    private sealed record EvaluateOptions(bool Preview, bool AsJson, Language Language, PinnedDefinition? Definition);

    private sealed record FileOutcome(int Status, byte[] Output, string Errors);
}
