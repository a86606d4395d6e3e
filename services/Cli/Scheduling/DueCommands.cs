using System.CommandLine;
using Calibration.Cli.Registering;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Cli.Scheduling;

/// <summary><c>calib due</c> and <c>calib drift</c>.</summary>
internal static class DueCommands
{
    public static Command Due() =>
        new RequestCommand("due", "List what is due, overdue, failed or out of service.")
            .Option("--before", "before", "Due dates before this day; 31 days from today by default.")
            .Option(
                "--state",
                "",
                "Only these, with commas between them: overdue, due, failed, withdrawn, suspended, unverified, out-of-service."
            )
            .Kind("kind")
            .Option("--customer", "", "Only this customer's instruments, by its name, code or id.")
            .Option("--procedure", "procedure", "Only this procedure.")
            .Option("--page-size", "pageSize", "Print one page, of up to 500, instead of everything.")
            .Option("--page-token", "pageToken", "Where the last page ended.")
            .Calling(ListAsync);

    public static Command Drift() =>
        new RequestCommand(
            "drift",
            "Show the trend through an instrument's results, and the interval that it suggests."
        )
            .Argument("SERIAL", "The instrument's serial or id.")
            .Calling(
                async (form, client) =>
                {
                    var instrument = await client.InstrumentAsync(form["SERIAL"]);
                    var trend = await client.Schedule.GetDriftAsync(new() { InstrumentId = instrument.Id });
                    return new(trend, report =>
                        Describe(trend, report.Line(Shown.Nameplate(instrument.Details.Device)))
                    );
                }
            );

    public static RequestCommand Kind(this RequestCommand form, string path) =>
        form.Option(
            "--kind",
            path,
            "Only this kind: instrument, standard, weight-set, measurement-standard, intermediate-check or authorisation."
        );

    public static string Named(this Report report, Enum choice) =>
        Convert.ToInt32(choice, null) == 0 ? "" : report[$"due.{choice.GetType().Name}.{choice}"];

    private static async Task<Answer> ListAsync(GivenOptions form, CalibrationClient client)
    {
        var states = GivenOptions
            .Listed(form["--state"])
            .Select(state => GivenOptions.Choice<DueItem.Types.State>("--state", state));
        var request = form.Into(new ListDueRequest { States = { states } });
        request.CustomerId = await client.CustomerIdAsync(form["--customer"]);
        var whole = request.PageSize == 0;
        request.PageSize = whole ? 500 : request.PageSize;
        var list = await client.Schedule.ListDueAsync(request);
        while (whole && list.NextPageToken.Length > 0)
        {
            var page = await client.Schedule.ListDueAsync(
                new(request) { Before = list.Before, PageToken = list.NextPageToken }
            );
            list.Items.AddRange(page.Items);
            list.NextPageToken = page.NextPageToken;
        }

        return new(list, report =>
            report
                .Line(report["due.heading", list.Before, list.Today])
                .Line()
                .List("due.list", list.Items, item => Cells(report, item), list.NextPageToken)
        );
    }

    private static string[] Cells(Report report, DueItem item) =>
        [
            item.DueDate + (item.Estimated ? "?" : ""),
            item.HasDaysLeft ? Shown.Number(item.DaysLeft) : "",
            report.Named(item.State),
            report.Named(item.Kind),
            item.Name,
            item.Serial,
            item.Procedure,
            item.Customer,
            item.Number,
            report.If(item.Mandatory, "due.yes"),
        ];

    private static void Describe(DriftTrend trend, Report report)
    {
        var percent = trend.HasPercentPerYear ? $" ({Figure.Short(trend.PercentPerYear, 3)} %)" : "";
        var limitPercent = trend.HasLimitPercent ? Shown.Number(trend.LimitPercent) + " %" : "";
        report
            .Line(report.Named(trend.Outlook))
            .Facts(
                "drift.facts",
                trend.ValueName.Length > 0 ? $"{report[new Text(trend.Label, trend.LabelZh)]} ({trend.Unit})" : "",
                trend.HasSlopePerYear ? $"{Figure.Short(trend.SlopePerYear, 3)} {trend.Unit}{percent}" : "",
                trend.HasSlopeUncertaintyPerYear
                    ? $"{Figure.Short(trend.SlopeUncertaintyPerYear, 2)} {trend.Unit}"
                    : "",
                limitPercent,
                trend.HasMaxValue ? $"{Shown.Number(trend.MaxValue)} {trend.Unit}" : "",
                trend.LimitDate,
                report.If(trend.HasRecommendedIntervalMonths, "drift.months", trend.RecommendedIntervalMonths),
                report.If(trend.HasLongestIntervalMonths, "drift.months", trend.LongestIntervalMonths)
            )
            .Section("drift.points", trend.Points, point =>
                [
                    point.Date,
                    point.HasAsFound ? Figure.Short(point.AsFound, 8) : "",
                    Figure.Short(point.Value, 8),
                    point.HasFitted ? Figure.Short(point.Fitted, 8) : "",
                    point.Number,
                    report.If(point.Paper, "due.yes"),
                ]
            );
    }
}
