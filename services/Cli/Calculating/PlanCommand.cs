using System.CommandLine;
using Calibration.Cli.Reports;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Cli.Calculating;

/// <summary><c>calib plan</c>: what a procedure asks of the work on one instrument.</summary>
internal sealed class PlanCommand
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A record, or only its heading: the procedure, the kind and the instrument.",
    };
    private readonly Option<string[]> standards = new("--standard")
    {
        HelpName = "file",
        Description = "A standard or meter to judge besides the record's own, as JSON. May be repeated.",
    };

    public Command Create() =>
        Report.Printing(
            new(
                "plan",
                "List the items, points, limits and conditions for an instrument, and the standards that are fit for it."
            )
            {
                file,
                standards,
            },
            Run
        );

    private Answer Run(ParseResult line)
    {
        var path = line.GetRequiredValue(file);
        var opened = Origins.InFile(path, () => RecordFile.Open(path));
        var heading = opened.Record;
        Device?[] candidates =
        [
            heading.Standard,
            heading.Meter,
            .. (line.GetValue(standards) ?? []).Select(Origins.Read<Device>),
        ];
        var plan = Origins.InFile(path, () => opened.Use(record => Planner.Plan(record, candidates.OfType<Device>())));
        return new(plan, report => new PlanReport(plan, heading, report).Describe(), plan.Problems.Count == 0 ? 0 : 1);
    }
}
