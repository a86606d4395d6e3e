using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Evaluating;

/// <summary>Plans the work on an instrument before it begins.</summary>
public static class Planner
{
    /// <summary>
    /// The items, points and conditions that a heading calls for, and which candidates may serve as its standard or meter. The heading needs
    /// the procedure, a verification's kind, and the instrument's range and class. Its date, standard and settings are used where it has them.
    /// </summary>
    /// <exception cref="RecordException">The heading lacks one of those, or has a bad value.</exception>
    public static Plan Plan(Record heading, params IEnumerable<Device> candidates)
    {
        var root = new RecordPart<Record>(heading);
        var skeleton = heading.Clone();
        if (Screening.Screen(root) is not { } procedure || procedure.PlanWork(root, skeleton) is not { } outline)
        {
            throw new RecordException(root.Faults);
        }

        var plan = new Plan
        {
            Procedure = procedure.Id,
            Problems = { outline.Problems.Select(problem => EvaluationMessages.Finding(problem, procedure)) },
            Items = { outline.Items.Select(Item) },
            Points = { outline.Points.Select(point => new PlannedPoint { Values = { point.ToDictionary() } }) },
            Cycles = outline.Cycles,
            Conditions = outline.Room is { } room ? Conditions(room) : null,
            Standards =
            {
                outline.Problems.Count > 0
                    ? []
                    : candidates.Select(candidate => Fitness(procedure, heading, candidate)),
            },
            Skeleton = skeleton,
        };
        EvaluationMessages.Set(outline.StartPressure, value => plan.StartPressure = value);
        EvaluationMessages.Set(procedure.MaxIntervalMonths(heading.Kind), value => plan.MaxIntervalMonths = (int)value);
        return plan;
    }

    /// <summary>What a candidate adds to the findings of the heading without it. A constant that it lacks speaks against it too.</summary>
    private static StandardFitness Fitness(ProcedureInfo procedure, Record heading, Device candidate)
    {
        var meter = procedure.UsesMeter && candidate.Range?.Unit is "mA" or "V";
        var findings = FindingsWith(candidate).Except(FindingsWith(null)).ToList();
        return new()
        {
            Device = candidate.Clone(),
            Meter = meter,
            Fit = findings.Count == 0,
            Findings = { findings },
        };

        IEnumerable<Finding> FindingsWith(Device? device)
        {
            var trial = heading.Clone();
            (trial.Standard, trial.Meter) = meter ? (trial.Standard, device) : (device, trial.Meter);
            var remarks = procedure
                .StandardRemarks(trial, out var faults)
                .Select(remark => EvaluationMessages.Finding(remark, procedure));
            return remarks.Concat(
                faults
                    .Where(fault =>
                        device is not null
                        && fault.Field.StartsWith(meter ? "meter" : "standard", StringComparison.Ordinal)
                    )
                    .Select(fault => EvaluationMessages.Finding(fault, "standard_data", procedure.StandardClause))
            );
        }
    }

    private static PlannedItem Item(Requirement requirement)
    {
        var item = new PlannedItem
        {
            Id = requirement.Id,
            Clause = requirement.Clause,
            Required = requirement.Required,
            Unit = requirement.Unit,
            LimitIsMinimum = requirement.LimitIsMinimum,
        };
        EvaluationMessages.Set(requirement.Limit, value => item.Limit = value);
        EvaluationMessages.Set(requirement.Repeats, value => item.Repeats = (int)value);
        EvaluationMessages.Set(requirement.TestPressure, value => item.TestPressure = value);
        return item;
    }

    private static PlannedConditions Conditions(RoomLimits room) =>
        new()
        {
            MinTemperatureC = Rounding.ToDouble(room.CentreC - room.ToleranceC),
            MaxTemperatureC = Rounding.ToDouble(room.CentreC + room.ToleranceC),
            MaxHumidityPercent = Rounding.ToDouble(room.MaxHumidityPercent ?? 100),
            MinSoakHours = Rounding.ToDouble(room.MinSoakHours ?? 0),
        };
}
