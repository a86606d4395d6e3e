using Calibration.Cli.Calculating;
using Calibration.Cli.Reports;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Evaluating;

/// <summary>A result in words. It knows no procedure: names and units come from the glossary.</summary>
internal sealed class EvaluationReport(Record record, Evaluation result, Report report)
{
    // For programs that lay out a document; a reader sees them in the other columns.
    private static readonly string[] Unprinted = ["errorDecimals", "trueMassKg", "conventionalMassKg", "trimMg"];

    public void Describe()
    {
        DescribeHeading();
        report.Findings("evaluate.problems", result.Problems).Findings("evaluate.missing", result.Missing);
        DescribeItems();
        DescribeValues();
        DescribeRows("evaluate.as_found", result.AsFoundPoints);
        DescribeRows("evaluate.points", result.Points);
        DescribeWeights();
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
        report.Line(Join(result.Procedure, report[Glossary.Procedure(result.Procedure)], report[kind], record.Date));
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
                    result.ValidUntil.Length > 0 ? report["evaluate.valid_until", result.ValidUntil] : "",
                    result.RecalibrateBy.Length > 0 ? report["evaluate.recalibrate_by", result.RecalibrateBy] : ""
                )
            );
    }

    private void DescribeItems()
    {
        // A calibration's limits are only recommended.
        var outcomes = record.Kind == Record.Types.Kind.Unspecified ? "evaluate.recommended" : "evaluate.outcomes";
        var table = new Table("llrrlll").Row(report["evaluate.items"].Split('|'));
        foreach (var item in result.Items)
        {
            table.Row(
                report[Glossary.Item(item.Id, result.Procedure)],
                item.Clause,
                item.HasValue ? ResultFigures.ItemValue(item) : "",
                item.HasLimit ? $"{(item.LimitIsMinimum ? '≥' : '≤')} {Figures.Digits(item.Limit, 10)}" : "",
                item.Unit,
                report[outcomes].Split('|')[item.Outcome == Item.Types.Outcome.Pass ? 0 : 1],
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

        foreach (var name in result.Values.Keys)
        {
            table.Row(
                report[Glossary.Value(name)],
                ResultFigures.Value(result.Values, name),
                Glossary.ValueUnit(name, record)
            );
        }

        if (result.Values.Count > 0)
        {
            report.Line().Add(table);
        }
    }

    /// <summary>A table for each run of rows that have the same first column, as JJG 159's two runs do.</summary>
    private void DescribeRows(string headingKey, IEnumerable<ResultRow> rows)
    {
        foreach (var run in rows.GroupBy(row => row.Values.Keys.First()))
        {
            var names = run.OrderByDescending(row => row.Values.Count)
                .SelectMany(row => row.Values.Keys)
                .Distinct()
                .Except(Unprinted)
                .ToList();
            var table = new Table($"l{new('r', names.Count)}l")
                .Row(["", .. names.Select(name => report[Glossary.Value(name)])])
                .Row(["", .. names.Select(name => Glossary.ValueUnit(name, record))]);
            foreach (var row in run)
            {
                var stroke = row.Label is "UP" or "DOWN" ? report["evaluate." + row.Label] : row.Label;
                table.Row([
                    stroke,
                    .. names.Select(name => ResultFigures.Value(row.Values, name)),
                    row.BeyondLimit ? report["evaluate.beyond"] : "",
                ]);
            }

            report.Line().Line(report[headingKey]).Add(table);
        }
    }

    private void DescribeWeights()
    {
        var table = new Table("llrrrl").Row(report["evaluate.weights"].Split('|'));
        foreach (var weight in result.Weights)
        {
            table.Row(
                weight.Label,
                report[Glossary.Value(weight.ConventionalMass ? "conventionalMassKg" : "trueMassKg")],
                ResultFigures.Value(weight.Values, "targetKg"),
                ResultFigures.Value(weight.Values, "actualKg"),
                ResultFigures.Value(weight.Values, "errorPercent"),
                weight.Values.TryGetValue("trimMg", out var trim)
                    ? report[trim > 0 ? "evaluate.add" : "evaluate.take_off", Figures.Digits(Math.Abs(trim), 4)]
                    : ""
            );
        }

        if (result.Weights.Count > 0)
        {
            report.Line().Add(table);
        }
    }

    /// <summary>The main result's budget, or else that of the point whose uncertainty is the largest.</summary>
    private void DescribeBudget()
    {
        var point = result.Points.Where(row => row.Budget.Count > 0).MaxBy(row => row.Values["uc"]);
        var budget = result.Budget.Count > 0 ? result.Budget : point?.Budget;
        if (budget is null)
        {
            return;
        }

        var variance = budget.Sum(row => row.Contribution * row.Contribution);
        var table = new Table("lrr").Row(report["evaluate.budget"].Split('|'));
        foreach (var row in budget)
        {
            table.Row(
                report[Glossary.Input(row.Id)],
                Figures.Digits(row.Contribution, 3),
                variance > 0 ? Figures.Decimals(100 * row.Contribution * row.Contribution / variance, 1) : ""
            );
        }

        var heading =
            result.Budget.Count > 0
                ? report["evaluate.relative_budget"]
                : report[
                    "evaluate.point_budget",
                    point!.Values["pressure"],
                    Glossary.ValueUnit("pressure", record),
                    Glossary.ValueUnit("uc", record)
                ];
        report.Line().Line(heading).Add(table);
    }
}
