using Calibration.Cli.Reports;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Calculating;

/// <summary>A plan in words.</summary>
internal sealed class PlanReport(Plan plan, Record heading, Report report)
{
    private readonly ProcedureInfo procedure = Procedures.Of(heading);

    private string Unit => heading.Instrument?.Range?.Unit ?? "";

    public void Describe()
    {
        report
            .Line($"{plan.Procedure}  {report[procedure.Name]}  {heading.Instrument?.Serial}".TrimEnd())
            .Findings("plan.problems", plan.Problems);
        if (plan.Problems.Count > 0)
        {
            return;
        }

        DescribeItems();
        DescribePoints();
        DescribeConditions();
        DescribeStandards();
    }

    private static string Exact(double value) => Figure.Short(value, 10);

    private void DescribeItems()
    {
        var table = new Table("llllrr").Row(report["plan.columns", Unit].Split('|'));
        foreach (var item in plan.Items)
        {
            table.Row(
                report[procedure.ItemName(item.Id)],
                item.Clause,
                report[item.Required ? "plan.required" : "plan.optional"],
                ItemFigures.Of(item.Unjudged()).Limit?.ToString() ?? "",
                item.HasRepeats ? Exact(item.Repeats) : "",
                item.HasTestPressure ? Exact(item.TestPressure) : ""
            );
        }

        if (plan.Items.Count > 0)
        {
            report.Line().Add(table);
        }
    }

    private void DescribePoints()
    {
        if (plan.Points.Count == 0)
        {
            return;
        }

        var columns = procedure.Results(plan.Skeleton, new()).In(plan.Points.Select(point => point.Values));
        var table = new Table(new('r', columns.Count)).Row([.. columns.Select(column => report[column.Heading])]);
        foreach (var point in plan.Points)
        {
            table.Row([.. columns.Select(column => column.Print(point.Values)?.Number ?? "")]);
        }

        report.Line().Add(table).Line(report["plan.cycles", plan.Cycles]);
        if (plan.HasStartPressure)
        {
            report.Line(report["plan.start", Exact(plan.StartPressure), Unit]);
        }
    }

    private void DescribeConditions()
    {
        if (plan.Conditions is { } room)
        {
            report
                .Line()
                .Line(
                    report[
                        "plan.room",
                        room.MinTemperatureC,
                        room.MaxTemperatureC,
                        room.MaxHumidityPercent,
                        room.MinSoakHours
                    ]
                );
        }

        if (plan.HasMaxIntervalMonths)
        {
            report.Line(report["plan.interval", plan.MaxIntervalMonths]);
        }
    }

    private void DescribeStandards()
    {
        foreach (var standard in plan.Standards)
        {
            report
                .Line()
                .Line(
                    report[
                        standard.Fit ? "plan.fit" : "plan.unfit",
                        $"{standard.Device?.Name} {standard.Device?.Serial}".Trim()
                    ]
                );
            foreach (var finding in standard.Findings)
            {
                report.Line("  " + report.Wording(finding));
            }
        }
    }
}
