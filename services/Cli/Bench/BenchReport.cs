using Calibration.Bench;
using Calibration.Cli.Evaluating;
using Calibration.Cli.Reports;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;

namespace Calibration.Cli.Bench;

/// <summary>A run's end and a spool's state, in words.</summary>
internal static class BenchReport
{
    public static Finding? FindingOf(BenchException? fault) =>
        fault is null
            ? null
            : FindingOf(
                System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(fault.Fault.ToString()),
                fault.Text
            );

    public static Finding Interruption() =>
        FindingOf("interrupted", Api.Connection.Refusal("bench.interrupted").Faults[0].Cause);

    public static void Describe(BenchResult result, Report report)
    {
        foreach (var one in result.Others.Prepend(result))
        {
            DescribeOne(one, report);
        }
    }

    private static void DescribeOne(BenchResult result, Report report)
    {
        report.Line();
        if (!result.Finished)
        {
            report.Line(report.Wording(result.Fault)).Line(report["bench.resume"]);
        }
        else if (result.Evaluation is null)
        {
            Evaluator
                .Faults(result.Record)
                .ToList()
                .ForEach(fault => report.Line($"{fault.Field}: {report[fault.Cause]}"));
        }
        else
        {
            new EvaluationReport(result.Record, result.Evaluation, report).Describe();
            report.Line();
        }

        if (result.Simulated)
        {
            report.Line(report[BenchTexts.Get("record.simulated")]);
        }

        if (result.VerificationId.Length > 0)
        {
            report.Line(report["bench.verification", result.VerificationId]);
        }

        if (result.Spool is not null)
        {
            Describe(result.Spool, report);
        }

        if (result is { HasVented: true, Vented: false })
        {
            report.Line().Line(report[BenchTexts.Get("series.not_vented")]);
        }
    }

    public static void Describe(SpoolStatus spool, Report report)
    {
        report.Line(report["bench.spool", spool.Path, spool.Readings, spool.Waiting, spool.Refused.Count]);
        foreach (var refused in spool.Refused)
        {
            report
                .Line(report["bench.refused", new Text(refused.Refusal.Message, refused.Refusal.MessageZh)])
                .Line("    " + StrictJson.Format(refused.Request.Readings, indented: false));
        }

        if (spool.DamagedLines > 0)
        {
            report.Line(report["bench.damaged", spool.DamagedLines]);
        }

        if (spool.Waiting > 0)
        {
            report.Line(report["bench.waiting"]);
        }
    }

    private static Finding FindingOf(string id, Text text) =>
        new()
        {
            Id = id,
            Message = text.English,
            MessageZh = text.Chinese,
        };
}
