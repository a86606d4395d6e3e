using Calibration.Contracts.Api;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Texts;
using Calibration.Metrology.Uncertainty;

namespace Calibration.Contracts.Evaluating;

/// <summary>Turns what a procedure found into the API's messages.</summary>
internal static class EvaluationMessages
{
    public static Evaluation Of(Assessment sheet, ProcedureInfo procedure) =>
        new()
        {
            Verdict = (Verdict)sheet.Conclusion,
            Problems = { sheet.Problems.Select(problem => Finding(problem, procedure)) },
            Warnings = { sheet.Warnings.Select(warning => Finding(warning, procedure)) },
            Items = { sheet.Items.Select(Item) },
            Untested = { sheet.Untested.Select(Item) },
            Conformity = ConformityOf(sheet.Conforms),
            Formula = sheet.Formula,
            Values = { sheet.Values.ToDictionary() },
            Points = { sheet.Points.Select(Row) },
            AsFoundPoints = { sheet.AsFoundPoints.Select(Row) },
            Weights = { sheet.Weights.Select(Row) },
            Budget = { Budget(sheet.Budget) },
            ValidUntil = sheet.IsCalibration ? "" : sheet.LastDay.Iso(),
            RecalibrateBy = sheet.IsCalibration ? sheet.LastDay.Iso() : "",
            Procedure = procedure.Id,
            CalculationVersion = Evaluator.CalculationVersion,
        };

    /// <summary>A problem that further readings would mend is not yet a problem: it is listed as missing, under its item's id.</summary>
    public static Evaluation Preview(Assessment? sheet, ProcedureInfo? procedure, IReadOnlyList<RecordFault> absent)
    {
        var lacking = absent.Select(fault => Finding(fault, fault.Field, ""));
        if (sheet is null || procedure is null)
        {
            return new()
            {
                Procedure = procedure?.Id ?? "",
                CalculationVersion = Evaluator.CalculationVersion,
                Missing = { lacking },
            };
        }

        var result = Of(sheet, procedure);
        var problems = sheet.Problems.ToLookup(problem => problem.Awaits is not null);
        var awaited = problems[true].Where(problem => problem.Id != "missing_item").Concat(sheet.Unmeasured);
        result.Missing.AddRange(lacking);
        result.Missing.AddRange(
            awaited.Select(problem => Finding(problem.Awaits!, problem.Clause, Word(problem, procedure)))
        );
        if (absent.Count > 0 || problems.Contains(true))
        {
            (result.Verdict, result.ValidUntil, result.RecalibrateBy) = (Verdict.Unspecified, "", "");
            result.Conformity = Conformity.Unspecified;
            result.Problems.Clear();
            result.Problems.AddRange(problems[false].Select(problem => Finding(problem, procedure)));
        }

        return result;
    }

    public static Finding Finding(Remark remark, ProcedureInfo procedure)
    {
        var finding = Finding(remark.Id, remark.Clause, Word(remark, procedure));
        finding.Printed = remark.Printed;
        return finding;
    }

    public static Finding Finding(RecordFault fault, string id, string clause) =>
        Finding(id, clause, new(fault.In(Language.English), fault.In(Language.Chinese)));

    /// <summary>Sets an optional field, unless the value is absent.</summary>
    public static void Set(decimal? value, Action<double> set)
    {
        if (value is { } given)
        {
            set(Rounding.ToDouble(given));
        }
    }

    private static Text Word(Remark remark, ProcedureInfo procedure) =>
        remark.Word(FaultLog.Catalog, procedure.ItemName);

    private static Finding Finding(string id, string clause, Text text) =>
        new()
        {
            Id = id,
            Clause = clause,
            Message = text.English,
            MessageZh = text.Chinese,
        };

    private static Item Item(JudgedItem judged)
    {
        var item = new Item
        {
            Id = judged.Requirement.Id,
            Clause = judged.Requirement.Clause,
            Outcome = judged.Conforms switch
            {
                true => V1.Item.Types.Outcome.Pass,
                false => V1.Item.Types.Outcome.Fail,
                null => V1.Item.Types.Outcome.Unspecified,
            },
            ValueIsLowerBound = judged.ValueIsLowerBound,
            LimitIsMakers = judged.Requirement.LimitIsMakers,
            Unit = judged.Requirement.Unit,
            LimitIsMinimum = judged.Requirement.LimitIsMinimum,
            Note = judged.Note,
        };
        Set(judged.Value, value => item.Value = value);
        Set(judged.Requirement.Limit, value => item.Limit = value);
        return item;
    }

    private static ResultRow Row(AssessedRow row) =>
        new()
        {
            Label = row.Label,
            Values = { row.Values.ToDictionary() },
            BeyondLimit = row.BeyondLimit,
            Budget = { Budget(row.Budget) },
            ConventionalMass = row.IsConventionalMass,
            Outlier = row.IsOutlier,
            Conformity = ConformityOf(row.Conforms),
        };

    private static Conformity ConformityOf(bool? conforms) =>
        conforms switch
        {
            true => Conformity.Conforms,
            false => Conformity.DoesNotConform,
            null => Conformity.Unspecified,
        };

    private static IEnumerable<BudgetRow> Budget(GumResult? result) =>
        (result?.Budget ?? []).Select(entry => new BudgetRow
        {
            Id = entry.Name,
            Value = entry.Input.Value,
            StandardUncertainty = entry.Input.StandardUncertainty,
            Sensitivity = entry.Sensitivity,
            Contribution = entry.Contribution,
        });
}
