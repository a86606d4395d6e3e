using Calibration.Contracts.Definitions.Formulas;
using Calibration.Contracts.Definitions.Source;
using Calibration.Metrology;
using Kind = Calibration.Contracts.V1.Record.Types.Kind;

namespace Calibration.Contracts.Definitions.Reading;

// The parts whose entries the writer names: measurements, items, the budget's terms, and columns.
internal sealed partial class DefinitionReader
{
    public const int MaxItems = 40;
    public const int MaxMeasurements = 40;
    public const int MaxTerms = 20;
    public const int MaxColumns = 8;

    private const int LongestUnit = 12;

    private static readonly Dictionary<string, Kind> Kinds = new()
    {
        ["first"] = Kind.First,
        ["subsequent"] = Kind.Subsequent,
        ["in-service"] = Kind.InService,
    };

    private DefinedBudget? budget;

    private IReadOnlyList<(SourceText Key, SourceNode Value)> Entries(SourceNode? node, int most)
    {
        if (node is SourceMap { Entries.Count: var count } && (count == 0 || count > most))
        {
            log.Add(node.Line, "entries", count, most);
        }

        return node.AsNamed(log);
    }

    private List<DefinedMeasurement> DeclareMeasurements(SourceNode? node)
    {
        List<DefinedMeasurement> measurements = [];
        foreach (var (name, value) in Entries(node, MaxMeasurements))
        {
            var section = Section("measurement", value);
            var unit = ReadOwnUnit(section["unit"]);
            measurements.Add(new(name.Text, section.Wording(), unit ?? DefinedUnit.None));
            compiler.Declare(name, () => unit is null ? Formula.Broken : Measured(name, unit));
        }

        return measurements;
    }

    private static Formula Measured(SourceText name, DefinedUnit unit)
    {
        return new(unit.Dimension, Grain.Record, Work) { IsMeasured = true, Line = name.Line };

        decimal? Work(FormulaRun run, FormulaPlace place) =>
            run.Inputs.Measurements.TryGetValue(name.Text, out var value)
                ? unit.ToFormula(value, run.Inputs.Unit)
                : run.Need<decimal?>(name.Text, null);
    }

    /// <summary>A measurement may bring a unit of its own, unless that looks like a misspelt unit of pressure.</summary>
    private DefinedUnit? ReadOwnUnit(SourceNode? node)
    {
        if (node.AsCode(log) is not { Text: var symbol } text)
        {
            return null;
        }

        if (symbol == "none")
        {
            return DefinedUnit.None;
        }

        if (symbol == DefinedUnit.Instrument.Symbol || compiler.Units.Contains(symbol))
        {
            return new(symbol);
        }

        var isMisspelt =
            PressureUnit.All.Any(unit => unit.Symbol.Equals(symbol, StringComparison.OrdinalIgnoreCase))
            || TypingSlips.Nearest(symbol, [DefinedUnit.Instrument.Symbol]) is not null;
        if (isMisspelt || symbol.Length > LongestUnit || !FormulaSyntax.IsUnit(symbol))
        {
            log.AddUnknown(text.Line, "unknown_unit", symbol, compiler.Units.Prepend(DefinedUnit.Instrument.Symbol));
            return null;
        }

        compiler.Units.Add(symbol);
        return new(symbol);
    }

    /// <summary>The unit in which a value is reported: the one that is asked for, or else the one that it has.</summary>
    private DefinedUnit ReadReportedUnit(SourceNode? node, Formula value, int line)
    {
        if (node.AsCode(log) is { } text)
        {
            string[] known = [DefinedUnit.Instrument.Symbol, .. compiler.Units];
            var unit = new DefinedUnit(text.Text);
            if (!known.Contains(text.Text))
            {
                log.AddUnknown(text.Line, "unknown_unit", text.Text, known);
            }
            else if (!unit.Dimension.Suits(value.Dimension))
            {
                log.Add(text.Line, "unit.reported", value.Dimension.Name, text.Text);
            }

            return unit;
        }

        DefinedUnit[] plain = [DefinedUnit.Instrument, DefinedUnit.None, new(value.Dimension.OwnUnit ?? "")];
        var own = Array.Find(plain, unit => unit.Dimension.Suits(value.Dimension));
        if (own is null)
        {
            log.Add(line, "unit.unreportable", value.Dimension.Name);
        }

        return own ?? DefinedUnit.None;
    }

    private List<DefinedItem> ReadItems(SourceNode? node, bool isCalibration)
    {
        var before = log.Count;
        var items = Entries(node, MaxItems).Select(item => ReadItem(item, isCalibration)).ToList();
        var untested = Kinds.Where(kind => !items.Exists(item => item.RequiredIn.Contains(kind.Value)));
        foreach (var kind in node is SourceMap && !isCalibration && log.Count == before ? untested : [])
        {
            log.Add(node!.Line, "nothing_required", kind.Key);
        }

        return items;
    }

    private DefinedItem ReadItem((SourceText Key, SourceNode Value) entry, bool isCalibration)
    {
        var section = Section("item", entry.Value);
        var requiredIn = ReadRequired(section["required"], isCalibration);
        var item = new DefinedItem(entry.Key.Text, section.Wording(), section.Clause, requiredIn);
        if ((section["value"] ?? section["limit"] ?? section["atLeast"] ?? section["unit"]) is null)
        {
            return item;
        }

        section.Require("value");
        var value = compiler.Compile(section["value"]);
        return item with
        {
            Value = value,
            Limit = compiler.Compile(section.Either("limit", "atLeast"), value.Dimension, Grain.Reading),
            LimitIsMinimum = section["atLeast"] is not null,
            Unit = ReadReportedUnit(section["unit"], value, section["value"]?.Line ?? section.Line),
        };
    }

    private Kind[] ReadRequired(SourceNode? node, bool isCalibration)
    {
        if (node is null or SourceText { Text: "yes" or "no" })
        {
            return node is SourceText { Text: "no" } ? [] : Enum.GetValues<Kind>();
        }

        if (isCalibration)
        {
            node.AsChoice(["yes", "no"], log);
            return [];
        }

        string[] choices = node is SourceText ? ["yes", "no", .. Kinds.Keys] : [.. Kinds.Keys];
        return [.. OneOrMany(node).Select(kind => Kinds.GetValueOrDefault(kind.AsChoice(choices, log) ?? ""))];
    }

    /// <summary>Declares <c>uc</c> and <c>expandedU</c>. The terms are read once every name is declared.</summary>
    private void DeclareBudget(SourceNode node)
    {
        var section = Section("uncertainty", node);
        var standard = new DefinedTerm(DefinedTerm.StandardId, DefinitionTexts.Get("term.standard"), null);
        compiler.Declare(new(node.Line, PointValueNames.ExpandedU), () =>
            DefinedBudget.Expanded(
                compiler.Named(PointValueNames.Uc, node.Line),
                compiler.Compile(section["least"], Dimension.Pressure, Grain.Point) ?? Formula.Dash
            )
        );
        compiler.Declare(new(node.Line, PointValueNames.Uc), () =>
        {
            budget = new([standard, .. Entries(section["terms"], MaxTerms).Select(ReadTerm)]);
            return budget.Combined(node.Line);
        });
    }

    private DefinedTerm ReadTerm((SourceText Key, SourceNode Value) entry)
    {
        if (entry.Key.Text == DefinedTerm.StandardId)
        {
            log.Add(entry.Key.Line, "standard_term");
        }

        var section = Section("term", entry.Value);
        var size = compiler.Compile(section.Either("halfWidth", "u"), Dimension.Pressure, Grain.Point);
        return new(entry.Key.Text, section.Wording(), size, IsHalfWidth: section["halfWidth"] is not null);
    }

    private DefinedColumn ReadColumn((SourceText Key, SourceNode Value) entry)
    {
        var (name, section) = (entry.Key, Section("column", entry.Value));
        var value = compiler.Named(name.Text, name.Line);
        compiler.Require(value, name.Line, Dimension.Unknown, Grain.Point);
        var unit = ReadReportedUnit(section["unit"], value, name.Line);
        if (name.Text == PointValueNames.Pressure)
        {
            log.Add(name.Line, "column.pressure");
        }
        else if (
            PointValueNames.Formulas.Contains(name.Text)
            && unit != DefinedUnit.Instrument
            && section["unit"] is { } other
        )
        {
            log.Add(other.Line, "column.unit", name.Text);
        }

        return new(name.Text, section.Wording(), unit, value);
    }
}
