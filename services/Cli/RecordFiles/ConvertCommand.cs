using System.CommandLine;
using Calibration.Cli.Calculating;
using Calibration.Cli.Reports;
using Calibration.Records;

namespace Calibration.Cli.RecordFiles;

/// <summary><c>calib convert</c>: a record from one format to another.</summary>
internal sealed class ConvertCommand
{
    private readonly Argument<string> input = new("IN") { Description = "A record: .json, .xlsx, .xls, .ods or .csv." };
    private readonly Argument<string> output = new("OUT")
    {
        Description = "The file to write, in the format of its extension. It is replaced if it exists.",
    };

    private readonly DefinitionOption definition = new();

    public Command Create() =>
        Report.Printing(
            new("convert", "Convert a record between .json, .xlsx and .csv. A sheet is in Chinese unless --lang is en.")
            {
                input,
                output,
                definition,
            },
            Run
        );

    private Answer Run(ParseResult line)
    {
        var (from, to) = (line.GetRequiredValue(input), line.GetRequiredValue(output));
        var format = Origins.InFile(to, () => RecordFile.FormatOf(to));
        var pinned = definition.Heading(line)?.Definition;
        var opened = Origins.InFile(from, () => RecordFile.Open(from, pinned));
        var content = Origins.InFile(from, () => RecordFile.Write(opened.Record, format, Saving.LanguageOf(line)));

        // The original is evidence, and may hold notes that the record does not.
        return Saving.Save(
            to,
            content,
            opened.Record,
            replace: Path.GetFullPath(from) != Path.GetFullPath(to),
            opened.Notices
        );
    }
}
