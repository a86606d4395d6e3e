using Calibration.Cli.Reports;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Calculating;

/// <summary>A plan in words.</summary>
internal sealed class PlanReport(Plan plan, Record heading, Report report)
{
    private string Unit => heading.Instrument?.Range?.Unit ?? "";

    public void Describe()
    {
        report
            .Line(
                $"{plan.Procedure}  {report[Glossary.Procedure(plan.Procedure)]}  {heading.Instrument?.Serial}".TrimEnd()
            )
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

    private static string Exact(double value) => Figures.Digits(value, 10);

    private void DescribeItems()
    {
        var table = new Table("llllrr").Row(report["plan.columns", Unit].Split('|'));
        foreach (var item in plan.Items)
        {
            table.Row(
                report[Glossary.Item(item.Id, plan.Procedure)],
                item.Clause,
                report[item.Required ? "plan.required" : "plan.optional"],
                item.HasLimit ? $"{(item.LimitIsMinimum ? '≥' : '≤')} {Exact(item.Limit)} {item.Unit}" : "",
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

        var names = plan.Points.SelectMany(point => point.Values.Keys).Distinct().ToArray();
        var table = new Table(new('r', names.Length)).Row([
            .. names.Select(name => $"{report[Glossary.Value(name)]}/{Glossary.ValueUnit(name, heading)}".TrimEnd('/')),
        ]);
        foreach (var point in plan.Points)
        {
            table.Row([.. names.Select(name => point.Values.TryGetValue(name, out var value) ? Exact(value) : "")]);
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
