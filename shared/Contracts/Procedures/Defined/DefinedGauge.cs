using Calibration.Contracts.Definitions;
using Calibration.Contracts.Definitions.Formulas;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Defined;

/// <summary>What a definition asks of one record's instrument. The standard is in the instrument's unit.</summary>
internal sealed record DefinedGauge(
    Definition Definition,
    RecordPart<Record> Record,
    FormulaRun Run,
    ReferenceStandard? Standard,
    IReadOnlyList<GaugeReading> Readings
)
{
    public PressureRange Range => new(Run.Inputs.Lower, Run.Inputs.Upper, Unit);

    public PressureUnit Unit => Run.Inputs.Unit;

    public IReadOnlyList<(decimal Nominal, decimal Actual)> Pressures =>
        [.. Readings.Select(reading => (reading.Place.Pressure, reading.ActualPressure))];

    /// <summary>Null while the record lacks what it depends on, such as its sequence.</summary>
    public int? LeastPoints => Count(Definition.Points.Least, DefinedCounts.Points);

    /// <inheritdoc cref="LeastPoints"/>
    public int? Series => Count(Definition.Points.Series, DefinedCounts.Series);

    public int Preloads =>
        Value(Definition.Points.Preloads) is null ? 0 : Count(Definition.Points.Preloads!, DefinedCounts.Preloads) ?? 0;

    public decimal? Step
    {
        get
        {
            var step = Run.Result(Definition.Points.Step ?? Formula.Dash).Value ?? Run.Inputs.Resolution;
            return step > 0 ? step : null;
        }
    }

    /// <summary>A formula's value. What it asks for and the record lacks is noted as missing.</summary>
    public decimal? Value(Formula? formula, FormulaPlace place = default)
    {
        var (value, lacks) = Run.Result(formula ?? Formula.Dash, place);
        NoteMissing(lacks);
        return lacks is null ? value : null;
    }

    /// <summary>Notes an input as missing from the record, by its name in formulas.</summary>
    public void NoteMissing(string? input)
    {
        var body = Record.Part(r => r.Indicator);
        switch (input)
        {
            case null:
                break;
            case BuiltInNames.Class:
                Record.Part(r => r.Instrument).At(d => d.AccuracyClass).LackIf(true);
                break;
            case BuiltInNames.StatedMpe:
                Record.Part(r => r.Instrument).At(d => d.Mpe).LackIf(true);
                break;
            case BuiltInNames.Division:
                body.At(b => b.Division).LackIf(true);
                break;
            case BuiltInNames.Resolution:
                body.At(b => b.Resolution).LackIf(true);
                break;
            case BuiltInNames.Sequence:
                body.At(b => b.Sequence).LackIf(true);
                break;
            case BuiltInNames.Untapped:
                var rows = body.Each(b => b.Readings).Concat(body.Each(b => b.AsFound));
                rows.First(row => !row.Message.HasUntapped).At(r => r.Untapped).LackIf(true);
                break;
            default:
                Record.Log.Add(body.At(b => b.Measurements).Path, missing: true, "defined.measurement", input);
                break;
        }
    }

    public List<Remark> ScopeProblems() =>
        Run.Inputs.Class is { } given && Definition.Classes.Count > 0 && !Definition.Classes.Contains(given)
            ? [new("class", Definition.ClassClause, given, string.Join(", ", Definition.Classes.Order()))]
            : [];

    /// <summary>The items that apply. One whose limit is a dash for this instrument does not.</summary>
    public List<Requirement> Requirements()
    {
        List<Requirement> requirements = [];
        foreach (var item in Definition.Items)
        {
            var limit = item.Limit is { Grain: Grain.Record } ? Run.Result(item.Limit) : (FormulaResult?)null;
            if (limit is { Value: null, Lacks: null })
            {
                continue;
            }

            var reported = limit is { Value: { } value, Lacks: null } ? Reported(value, item.Unit) : (decimal?)null;
            var isRequired = item.RequiredIn.Contains(Record.Message.Kind);
            requirements.Add(
                new(item.Id, item.Clause, isRequired, reported, item.Unit.SymbolFor(Unit.Symbol))
                {
                    Name = item.Name,
                    LimitIsMinimum = item.LimitIsMinimum,
                }
            );
        }

        return requirements;
    }

    public decimal Reported(decimal value, DefinedUnit unit) => FormulaRun.Tidy(unit.FromFormula(value, Unit));

    public RoomLimits Room()
    {
        var room = Definition.Room;
        if (Value(room.Lowest) is not { } lowest || Value(room.Highest) is not { } highest || lowest >= highest)
        {
            throw new FormulaException(DefinitionTexts.Get("run.room", room.Lowest.Line));
        }

        var tolerance = (highest - lowest) / 2;
        return new(room.Clause, tolerance, tolerance, 100 * Value(room.Humidity), Value(room.Soak))
        {
            CentreC = lowest + tolerance,
        };
    }

    /// <summary>The standard must reach each pressure, and be good enough there. A gauge zero needs no standard.</summary>
    public IEnumerable<Remark> StandardProblems(IReadOnlyList<(decimal Nominal, decimal Actual)> readings)
    {
        if (Standard is not { } standard)
        {
            return [];
        }

        var clause = Definition.Standard.Clause;
        var weak = readings
            .Select(reading => reading.Nominal)
            .Distinct()
            .Order()
            .Where(pressure => pressure != 0)
            .Select(pressure => (Pressure: pressure, Mpe: FormulaRun.Tidy(standard.MpeAt(pressure))))
            .Select(point => (point.Pressure, point.Mpe, Most: Value(Definition.Standard.MaxMpe, new(point.Pressure))))
            .Where(point => point.Mpe > point.Most)
            .Select(point => new Remark(
                "standard_uncertainty.defined",
                clause,
                point.Pressure,
                Rounding.ToDouble(point.Mpe),
                Rounding.ToDouble(point.Most!.Value),
                Unit
            ));
        return [.. standard.RangeProblems(readings, zeroIsVented: true, Unit, clause), .. weak.Take(1)];
    }

    private int? Count(Formula formula, DefinedCounts allowed)
    {
        var (value, lacks) = Run.Result(formula);
        NoteMissing(lacks);
        return lacks is null ? allowed.Take(value, formula) : null;
    }
}
