using Calibration.Contracts.Definitions;
using Calibration.Contracts.Definitions.Formulas;
using Calibration.Metrology;
using Calibration.Metrology.Judging;
using static Calibration.Contracts.Definitions.PointValueNames;

namespace Calibration.Contracts.Procedures.Defined;

/// <summary>Judges a record by a definition.</summary>
internal sealed class IndicatorAssessment(DefinedGauge gauge, WorkHeading heading)
{
    /// <summary>The item that drift and the warning <c>near_limit</c> follow, if the definition has it.</summary>
    private const string ErrorItem = "error";

    private readonly Definition definition = gauge.Definition;
    private readonly FormulaRun run = gauge.Run;
    private readonly SeriesChecks series = new(gauge);

    public Assessment Assess(Dictionary<string, Inspection?> inspections)
    {
        var outOfScope = gauge.ScopeProblems();
        var requirements = outOfScope.Count > 0 ? [] : gauge.Requirements();
        var sheet = new Assessment(requirements, itemsClause: "");
        sheet.Reject(outOfScope);
        sheet.Reject(heading.ExpiredStandards(definition.Standard.Clause));
        sheet.Reject(series.Implausible());
        sheet.RejectIf(
            heading.Date < definition.Since,
            "implausible.date",
            definition.Standard.Clause,
            heading.Date!,
            definition.Since!
        );

        if (outOfScope.Count == 0)
        {
            sheet.Reject(gauge.Room().Problems(heading.Room));
            var items = definition.Items.Where(item => requirements.Exists(known => known.Id == item.Id)).ToList();
            foreach (var item in items.Where(item => item.IsInspection))
            {
                sheet.Inspect(item.Id, inspections.GetValueOrDefault(item.Id));
            }

            JudgeValues(sheet, [.. items.Where(item => !item.IsInspection)]);
        }

        if (definition.Interval is not { } interval)
        {
            return sheet.EndCalibration(heading);
        }

        var isInService = gauge.Record.Message.Kind == V1.Record.Types.Kind.InService;
        return sheet.EndVerification(heading, isInService ? null : interval.Months, interval.Clause);
    }

    private void JudgeValues(Assessment sheet, List<DefinedItem> items)
    {
        if (gauge.Readings.Count > 0 || definition.IsCalibration)
        {
            sheet.Reject(series.Problems());
            sheet.Reject(gauge.StandardProblems(gauge.Pressures));
            sheet.Warnings.AddRange(series.Warnings());
        }

        var asLeft = items.ToDictionary(item => item.Id, item => ItemTrial.Of(item, run, asFound: false));
        var asFound = items.ToDictionary(item => item.Id, item => ItemTrial.Of(item, run, asFound: true));
        foreach (var item in items)
        {
            Judge(sheet, item, asLeft[item.Id]);
        }

        sheet.Points.AddRange(Rows(items, asLeft, asFound: false));
        sheet.AsFoundPoints.AddRange(Rows(items, asFound, asFound: true));
        AddDrift(sheet, DriftValueNames.ErrorOfSpan, DriftValueNames.ErrorOfMpe, asLeft, asFound: false);
        AddDrift(sheet, DriftValueNames.AsFoundOfSpan, DriftValueNames.AsFoundOfMpe, asFound, asFound: true);
        if (items.Find(item => item is { Id: ErrorItem, Value.Grain: > Grain.Record }) is { } error)
        {
            sheet.Warnings.AddRange(NearLimit(error, asLeft[ErrorItem]));
        }
    }

    /// <summary>An item that was measured only in part can fail, but it cannot pass.</summary>
    private void Judge(Assessment sheet, DefinedItem item, ItemTrial trial)
    {
        foreach (var input in trial.Lacks.Where(BuiltInNames.IsSetting))
        {
            gauge.NoteMissing(input);
        }

        if (trial.Worst is { } worst && (trial.Lacks.Count == 0 || !worst.Conforms))
        {
            sheet.Judge(item.Id, gauge.Reported(worst.Value, item.Unit), gauge.Reported(worst.Limit, item.Unit));
        }
        else if (trial.Lacks.Count == 0 && (trial.HasValue || series.Lacking().Any()))
        {
            // It has no limit at any point, or the problem of a lacking stroke says why it has no value.
            sheet.Excuse(item.Id);
        }
    }

    private IEnumerable<AssessedRow> Rows(List<DefinedItem> items, Dictionary<string, ItemTrial> trials, bool asFound)
    {
        var beyond = items
            .Where(item => item.Value!.Grain > Grain.Record)
            .SelectMany(item => trials[item.Id].Comparisons)
            .Where(comparison => !comparison.Conforms)
            .Select(comparison => comparison.Place.Pressure)
            .ToHashSet();
        var lackedByItems = trials.Values.SelectMany(trial => trial.Lacks).ToHashSet();
        var readings = gauge.Readings.ToLookup(reading => reading.Place.At(Grain.Point));
        foreach (var point in run.Points(asFound))
        {
            NamedValues values = new() { { Pressure, point.Pressure } };
            foreach (var (name, formula) in definition.PointValues)
            {
                values.Add(name, gauge.Value(formula, point));
            }

            foreach (var column in definition.Columns.Where(column => !definition.PointValues.ContainsKey(column.Id)))
            {
                // What an item lacks is reported as that item's, and readings before an adjustment need not be whole.
                var (value, lacks) = run.Result(column.Value, point);
                gauge.NoteMissing(lacks is null || asFound || lackedByItems.Contains(lacks) ? null : lacks);
                values.Add(column.Id, value is { } given ? gauge.Reported(given, column.Unit) : (decimal?)null);
            }

            var corrections = readings[point].Select(reading => reading.Correction(gauge.Standard));
            values.Add(StandardCorrection, corrections.Average());
            var row = new AssessedRow("", values, beyond.Contains(point.Pressure), definition.Budget?.At(run, point));
            yield return asFound ? row : Decided(row, point);
        }
    }

    /// <summary>States a point's conformity, if the record names a decision rule.</summary>
    private AssessedRow Decided(AssessedRow row, FormulaPlace point)
    {
        if (heading.Rule is null || PointValue(MeanError, point) is not { } error)
        {
            return row;
        }

        var limit = PointValue(Mpe, point);
        gauge.Record.At(r => r.DecisionRule).LackIf(limit is null, "defined.no_limit");
        var expanded = PointValue(ExpandedU, point);
        return row.Decide(heading.Rule, error, limit, expanded is null ? null : Rounding.ToDouble(expanded.Value));
    }

    private void AddDrift(
        Assessment sheet,
        string ofSpan,
        string ofMpe,
        Dictionary<string, ItemTrial> trials,
        bool asFound
    )
    {
        var points = run.Points(asFound)
            .Select(point => (Error: Magnitude(PointValue(MeanError, point)), Mpe: PointValue(Mpe, point)))
            .ToList();
        var share = points.Count == 0 ? null : trials.GetValueOrDefault(ErrorItem)?.Worst?.Share;
        sheet.Values.Add(ofSpan, 100 * points.Max(point => point.Error) / gauge.Range.Span);
        sheet.Values.Add(
            ofMpe,
            100 * (share ?? points.Where(point => point.Mpe > 0).Max(point => point.Error / point.Mpe))
        );
    }

    private IEnumerable<Remark> NearLimit(DefinedItem error, ItemTrial trial)
    {
        if (trial.Worst is not { Conforms: true } || !error.Value!.Dimension.Suits(Dimension.Pressure))
        {
            return [];
        }

        var margins = trial.Comparisons.Select(at =>
            (at.Place.Pressure, at.Margin, Rounding.ToDouble(PointValue(ExpandedU, at.Place) ?? 0))
        );
        return Strokes.NearLimit(margins, gauge.Unit, error.Clause);
    }

    private decimal? PointValue(string name, FormulaPlace point) =>
        gauge.Value(definition.PointValues.GetValueOrDefault(name), point);

    private static decimal? Magnitude(decimal? value) => value < 0 ? -value : value;
}
