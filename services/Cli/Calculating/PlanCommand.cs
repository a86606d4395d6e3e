using System.CommandLine;
using Calibration.Cli.Reports;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Cli.Calculating;

/// <summary><c>calib plan</c>: what a procedure asks of the work on one instrument.</summary>
internal sealed class PlanCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A record, or only its heading: the procedure, the kind and the instrument." };
    private readonly Option<string[]> standards = new("--standard")
    {
        HelpName = "file",
        Description = "A standard or meter to judge besides the record's own, as JSON. May be repeated.",
    };

    private readonly Option<string> skeleton = new("--skeleton")
    {
        HelpName = "file",
        Description = "Also write a new record with the planned points, to fill in: .json, .xlsx or .csv.",
    };

    public Command Create() =>
        Report.Printing(new("plan", "List the items, points, limits and conditions for an instrument, and the standards that are fit for it.") { file, standards, skeleton }, Run);

    private Answer Run(ParseResult line)
    {
        var path = line.GetRequiredValue(file);
        var heading = Origins.InFile(path, () => RecordFile.Read(path));
        Device?[] candidates = [heading.Standard, heading.Meter, .. (line.GetValue(standards) ?? []).Select(Origins.Read<Device>)];
        var plan = Origins.InFile(path, () => Planner.Plan(heading, candidates.OfType<Device>()));
        if (line.GetValue(skeleton) is { } target && plan.Problems.Count == 0)
        {
            WriteNew(target, Origins.InFile(target, () => RecordFile.Template(plan.Skeleton, RecordFile.FormatOf(target))));
        }

        return new(plan, report => new PlanReport(plan, heading, report).Describe(), plan.Problems.Count == 0 ? 0 : 1);
    }

    /// <summary>A file that is already there may hold readings.</summary>
    private static void WriteNew(string path, byte[] content)
    {
        try
        {
            using var target = new FileStream(path, FileMode.CreateNew);
            target.Write(content);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw NumberOption.Refusal(path, "plan.unwritable", error.Message);
        }
    }
}
