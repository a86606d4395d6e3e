using Calibration.Cli.Reports;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Evaluating;

/// <summary>A result in words. Names, units and digits are those that its procedure defines.</summary>
internal sealed class EvaluationReport(Record record, Evaluation result, Report report)
{
    private readonly ProcedureInfo procedure = Procedures.Of(record);
    private readonly ResultSet results = Procedures.Of(record).Results(record, result);

    public void Describe()
    {
        DescribeHeading();
        report.Findings("evaluate.problems", result.Problems).Findings("evaluate.missing", result.Missing);
        DescribeItems();
        DescribeValues();
        DescribeRows("evaluate.as_found", result.AsFoundPoints, Stroke);
        DescribeRows("evaluate.points", result.Points, Stroke);
        DescribeRows("evaluate.weights", result.Weights, MarkAndKindOfMass);
        DescribeBudget();
        report.Findings("report.warnings", result.Warnings);
    }

    private static string Join(params string?[] parts) =>
        string.Join("  ", parts.Where(part => !string.IsNullOrEmpty(part)));

    private void DescribeHeading()
    {
        var instrument = record.Instrument ?? new();
        var kind = Glossary.Enum(
            Record.Descriptor.FindFieldByNumber(Record.KindFieldNumber).EnumType.FindValueByNumber((int)record.Kind)
        );
        report.Line(Join(result.Procedure, report[procedure.Name], report[kind], record.Date));
        report.Line(
            Join(
                instrument.Name,
                instrument.Serial,
                instrument.Range is { HasLower: true, HasUpper: true } range
                    ? report["evaluate.range", range.Lower, range.Upper, range.Unit]
                    : "",
                instrument.HasAccuracyClass ? report["evaluate.class", instrument.AccuracyClass] : ""
            )
        );
        report
            .Line()
            .Line(
                Join(
                    report["evaluate.verdict", Glossary.Verdict(result.Verdict)],
                    Conformity(result.Conformity),
                    result.ValidUntil.Length > 0 ? report["evaluate.valid_until", result.ValidUntil] : "",
                    result.RecalibrateBy.Length > 0 ? report["evaluate.recalibrate_by", result.RecalibrateBy] : ""
                )
            );
    }

    private void DescribeItems()
    {
        // A calibration's limits are only recommended.
        var wording = procedure.IsCalibration ? "evaluate.recommended" : "evaluate.outcomes";
        string[] outcomes = ["", .. report[wording].Split('|')];
        var table = new Table("llrrlll").Row(report["evaluate.items"].Split('|'));
        foreach (var item in result.Items)
        {
            var (value, limit) = results.Judged(item);
            table.Row(
                report[procedure.ItemName(item.Id)],
                item.Clause,
                value?.Number ?? "",
                limit?.Number ?? "",
                item.Unit,
                outcomes[(int)item.Outcome],
                item.Note
            );
        }

        if (result.Items.Count > 0)
        {
            report.Line().Add(table);
        }
    }

    private void DescribeValues()
    {
        var table = new Table("lrl");
        if (result.Formula.Length > 0)
        {
            table.Row(report["evaluate.formula"], $"({result.Formula})");
        }

        var listed = results.In(result.Values);
        foreach (var value in listed)
        {
            table.Row(report[value.Label], value.Print(result.Values)!.Number, value.Unit);
        }

        if (listed.Count > 0)
        {
            report.Line().Add(table);
        }
    }

    /// <summary>A table for each run of rows that begin with the same result.</summary>
    private void DescribeRows(string headingKey, IEnumerable<ResultRow> rows, Func<ResultRow, string> label)
    {
        foreach (var run in rows.GroupBy(row => results.In(row.Values).FirstOrDefault()))
        {
            var columns = results.In(run.Select(row => row.Values));
            var table = new Table($"l{new('r', columns.Count)}l")
                .Row(["", .. columns.Select(column => report[column.Label])])
                .Row(["", .. columns.Select(column => column.Unit)]);
            foreach (var row in run)
            {
                table.Row([label(row), .. columns.Select(column => column.Print(row.Values)?.Number ?? ""), Flag(row)]);
            }

            report.Line().Line(report[headingKey]).Add(table);
        }
    }

    private string Stroke(ResultRow row) => row.Label is "UP" or "DOWN" ? report["evaluate." + row.Label] : row.Label;

    private string MarkAndKindOfMass(ResultRow row) =>
        Join(row.Label, report[row.ConventionalMass ? "evaluate.conventional_mass" : "evaluate.true_mass"]);

    private string Flag(ResultRow row) =>
        Join(
            row.BeyondLimit ? report["evaluate.beyond"] : "",
            row.Outlier ? report["evaluate.outlier"] : "",
            Conformity(row.Conformity)
        );

    private string Conformity(Conformity stated) => stated == default ? "" : report[$"evaluate.{stated}"];

    /// <summary>The main result's budget, or else that of the point whose uncertainty is the largest.</summary>
    private void DescribeBudget()
    {
        if (UncertaintyBudget.Of(record, result).MaxBy(budget => budget.Size) is not { } budget)
        {
            return;
        }

        var table = new Table("lrr").Row(report["evaluate.budget"].Split('|'));
        foreach (var term in budget.Terms)
        {
            table.Row(report[term.Name], term.Contribution.ToString(), Figure.Fixed(100 * term.Share, 1).Number);
        }

        var heading = budget.At is null
            ? report["evaluate.relative_budget"]
            : report["evaluate.point_budget", budget.At];
        report.Line().Line(heading).Add(table);
    }
}
