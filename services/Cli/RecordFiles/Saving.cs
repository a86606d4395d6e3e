using System.CommandLine;
using Calibration.Cli.Calculating;
using Calibration.Cli.Reports;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Google.Protobuf.WellKnownTypes;

namespace Calibration.Cli.RecordFiles;

/// <summary>What the commands that write a record file share.</summary>
internal static class Saving
{
    /// <summary>A form is in the regulations' language unless another is asked for, whatever the terminal's.</summary>
    public static Language LanguageOf(ParseResult line) =>
        line.GetValue<string>("--lang") == "en" ? Language.English : Language.Chinese;

    public static Answer Save(
        string path,
        byte[] content,
        Record record,
        bool replace,
        params IReadOnlyList<Finding> notices
    ) => Origins.InFile(path, () =>
        {
            RecordFile.Save(path, content, replace);
            var result = new Struct
            {
                Fields =
                {
                    ["file"] = Value.ForString(path),
                    ["procedure"] = Value.ForString(record.Procedure),
                    ["warnings"] = Value.ForList([.. notices.Select(notice => Value.ForString(notice.Message))]),
                },
            };
            return new Answer(result, report =>
                report.Line(report["files.written", path]).Findings("files.warnings", notices)
            );
        });
}
