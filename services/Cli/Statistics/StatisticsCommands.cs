using System.CommandLine;
using Calibration.Cli.Calculating;
using Calibration.Cli.RecordFiles;
using Calibration.Cli.Registering;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Google.Protobuf.WellKnownTypes;

namespace Calibration.Cli.Statistics;

/// <summary><c>calib statistics</c>.</summary>
internal static class StatisticsCommands
{
    public static Command Create() =>
        new RequestCommand("statistics", "Count workload, pass rate, turnaround and late work.")
            .Option("--from", "from", "The first day; twelve calendar months are counted by default.")
            .Option("--to", "to", "The last day; today by default.")
            .Flag("--mandatory", "mandatoryOnly", "Only mandatory verification.")
            .Flag("--institute", "institute", "All labs, for an administrator of the institute.")
            .Option("--output", "", "Write a .xlsx or .csv file instead of printing.")
            .Flag("--force", "", "Replace that file if it exists.")
            .Calling(
                (form, client) => form["--output"].Length > 0 ? ExportAsync(form, client) : ShowAsync(form, client)
            );

    private static async Task<Answer> ShowAsync(GivenOptions form, CalibrationClient client)
    {
        var statistics = await client.Statistics.GetStatisticsAsync(form.Into(new GetStatisticsRequest()));
        return new(statistics, report =>
        {
            report.Line(report["statistics.period", statistics.From, statistics.To]);
            Add("statistics.month", [.. statistics.Months, statistics.Total]);
            Add("statistics.lab", statistics.Labs);
            Add("statistics.kind", statistics.Kinds);
            Add("statistics.customer", statistics.Customers);
            Add("statistics.verifier", statistics.Verifiers);

            void Add(string headings, IReadOnlyList<WorkCounts> groups) =>
                report.Section(headings, groups, counts => Cells(report, counts));
        });
    }

    private static string[] Cells(Report report, WorkCounts counts) =>
        [
            report[new Text(counts.Name, counts.NameZh)],
            Shown.Number(counts.Completed),
            Shown.Number(counts.Failed),
            counts.HasPassPercent ? Shown.Number(counts.PassPercent) : "",
            Shown.Number(counts.Mandatory),
            counts.HasMeanTurnaroundDays ? Shown.Number(counts.MeanTurnaroundDays) : "",
            counts.HasLate ? Shown.Number(counts.Late) : "",
            Shown.Number(counts.Overdue),
        ];

    private static async Task<Answer> ExportAsync(GivenOptions form, CalibrationClient client)
    {
        var path = form["--output"];
        var request = new ExportStatisticsRequest
        {
            Format = Origins.InFile(path, () => RecordFile.FormatOf(path)).ToString().ToLowerInvariant(),
            Language = Saving.LanguageOf(form.Line) == Language.English ? "en" : "zh",
        };
        var file = await client.Statistics.ExportStatisticsAsync(form.Into(request));
        return Origins.InFile(path, () =>
        {
            RecordFile.Save(path, file.Content.ToByteArray(), form.Line.GetValue<bool>("--force"));
            return new Answer(new Struct { Fields = { ["file"] = Value.ForString(path) } }, report =>
                report.Line(report["files.written", path])
            );
        });
    }
}
