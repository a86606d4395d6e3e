using System.Globalization;
using Calibration.Contracts.Definitions.Formulas;
using Calibration.Contracts.Definitions.Source;
using Calibration.Contracts.V1;
using static Calibration.Contracts.Definitions.PointValueNames;

namespace Calibration.Contracts.Definitions.Reading;

/// <summary>Reads a whole file, noting its mistakes. What it returns holds only if there were none.</summary>
internal sealed partial class DefinitionReader(MistakeLog log)
{
    private const int LongestId = 40;
    private const int LongestAbout = 1000;

    private readonly FormulaCompiler compiler = new(log);

    public Definition? Read(SourceNode root, PinnedDefinition pinned)
    {
        if (!IsThisFormat(root))
        {
            return null;
        }

        var file = Section("definition", root);
        var id = ReadId(file["id"]);
        var purpose = file["purpose"].AsChoice(["verification", "calibration"], log);
        CheckParts(file, purpose);

        if (file["uncertainty"] is { } uncertainty)
        {
            DeclareBudget(uncertainty);
        }

        var measurements = DeclareMeasurements(file["measurements"]);
        var tables = new TableReader(compiler, log);
        foreach (var table in file["tables"].AsList(log))
        {
            tables.Declare(table);
        }

        DeclareFormulas(file["formulas"]);
        foreach (var name in new[] { Uc, ExpandedU }.Where(name => file["uncertainty"] is null && compiler.Has(name)))
        {
            // No uncertainty is stated without the standard's own term, which only the budget has.
            log.Add(compiler.LineOf(name), "built_in", name);
        }

        compiler.CompileAll();
        return new()
        {
            Text = pinned.Text,
            Sha256 = pinned.Sha256,
            Id = id,
            Edition = file["edition"].AsWords(LongestId, log),
            Name = Section("text", file["name"]).Wording(),
            About = file["about"] is { } about ? Section("text", about).Wording(LongestAbout) : null,
            InstrumentNames = [.. file["instruments"].AsList(log).Select(word => word.AsWords(LongestId, log))],
            Since = ReadDate(file["since"]),
            Classes = tables.Classes,
            ClassClause = tables.ClassClause ?? "",
            Sequences = tables.Sequences,
            Measurements = measurements,
            Items = ReadItems(file["items"], purpose == "calibration"),
            Points = ReadPoints(Section("points", file["points"])),
            Room = ReadRoom(Section("room", file["room"])),
            Standard = ReadStandard(Section("standard", file["standard"])),
            Interval = file["interval"] is { } interval ? ReadInterval(Section("interval", interval)) : null,
            Budget = budget,
            Columns = [.. Entries(file["columns"], MaxColumns).Select(ReadColumn)],
            PointValues = PointValues(),
            Examples = new ExampleReader(id, pinned, log).Read(file["examples"]),

            // Last, since reading the parts above is what finds the names in use.
            UsesUntapped = compiler.WasMentioned(BuiltInNames.Untapped),
            UsesDivision = compiler.WasMentioned(BuiltInNames.Division),
            UsesResolution = compiler.WasMentioned(BuiltInNames.Resolution),
            UsesPrevious = compiler.WasMentioned(BuiltInNames.PreviousError),
        };
    }

    private DefinitionSection Section(string part, SourceNode? node) => new(part, node, log);

    /// <summary>A file of another format is not read at all, since every further mistake would mislead.</summary>
    private bool IsThisFormat(SourceNode root)
    {
        if (root is not SourceMap map)
        {
            log.Add(root.Line, "empty_file");
            return false;
        }

        var format = map.Entries.FirstOrDefault(entry => entry.Key.Text == "format").Value.AsCode(log);
        if (format is null or { Text: DefinitionFile.Format })
        {
            return true;
        }

        log.Add(format.Line, "format", format.Text, DefinitionFile.Format);
        return false;
    }

    private string ReadId(SourceNode? node)
    {
        var id = node.AsWords(LongestId, log);
        if (
            id.Length > 0
            && (!char.IsLetterOrDigit(id[0]) || !id.All(c => char.IsLetterOrDigit(c) || " -._/()".Contains(c)))
        )
        {
            log.Add(node!.Line, "bad_id", id);
        }

        if (Evaluating.Procedures.All.Any(other => other.Id.Equals(id, StringComparison.OrdinalIgnoreCase)))
        {
            log.Add(node!.Line, "taken_id", id);
        }

        return id;
    }

    private DateOnly? ReadDate(SourceNode? node)
    {
        if (node.AsCode(log) is not { } text)
        {
            return null;
        }

        if (DateOnly.TryParseExact(text.Text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date))
        {
            return date;
        }

        log.Add(text.Line, "date", text.Text);
        return null;
    }

    private void CheckParts(DefinitionSection file, string? purpose)
    {
        if (purpose == "verification")
        {
            file.Require("items");
            file.Require("interval");
        }

        if (purpose == "calibration")
        {
            file.Require("uncertainty");
            if (file["interval"] is { } interval)
            {
                log.Add(interval.Line, "calibration.interval");
            }
        }
    }

    /// <summary>Declares the writer's formulas, and the mean and the mean error where the writer has none.</summary>
    private void DeclareFormulas(SourceNode? node)
    {
        foreach (var (name, formula) in node.AsNamed(log))
        {
            compiler.Declare(name, () => compiler.Compile(formula));
        }

        var line = node?.Line ?? 1;
        (string Name, string Formula)[] usual = [(Mean, "mean(indication)"), (MeanError, "mean - pressure")];
        foreach (var (name, formula) in usual.Where(formula => !compiler.Has(formula.Name)))
        {
            compiler.Declare(new(line, name), () => compiler.Compile(new SourceText(line, formula)));
        }
    }

    private Dictionary<string, Formula> PointValues() =>
        PointValueNames
            .Formulas.Where(compiler.Has)
            .Select(name => (Name: name, Line: compiler.LineOf(name)))
            .ToDictionary(
                value => value.Name,
                value =>
                    compiler.Require(
                        compiler.Named(value.Name, value.Line),
                        value.Line,
                        Dimension.Pressure,
                        Grain.Point
                    )
            );

    private PointRules ReadPoints(DefinitionSection points) =>
        new(
            points.Clause,
            Count(points["least"], DefinedCounts.Points) ?? Formula.Broken,
            Count(points["series"], DefinedCounts.Series) ?? Formula.Broken
        )
        {
            Preloads = Count(points["preloads"], DefinedCounts.Preloads),
            Include = [.. OneOrMany(points["include"]).Select(pressure => Planned(pressure, Dimension.Pressure)!)],
            Reach = Planned(points["reach"], Dimension.Pressure),
            Step = Planned(points["step"], Dimension.Pressure),
        };

    private RoomRules ReadRoom(DefinitionSection section)
    {
        var room = new RoomRules(
            section.Clause,
            Planned(section["lowest"], DefinedUnit.Celsius.Dimension) ?? Formula.Broken,
            Planned(section["highest"], DefinedUnit.Celsius.Dimension) ?? Formula.Broken,
            Planned(section["humidity"], Dimension.Number),
            Planned(section["soak"], DefinedUnit.Hour.Dimension)
        );
        if (room.Lowest.Constant >= room.Highest.Constant && room.Lowest.Dimension.Suits(room.Highest.Dimension))
        {
            log.Add(section["highest"]!.Line, "room.order");
        }

        if (room.Humidity?.Constant is <= 0 or > 1)
        {
            log.Add(section["humidity"]!.Line, "room.humidity");
        }

        return room;
    }

    private StandardRules ReadStandard(DefinitionSection standard) =>
        new(standard.Clause, Planned(standard["maxMpe"], Dimension.Pressure, Grain.Point));

    private IntervalRule ReadInterval(DefinitionSection interval) =>
        new(interval.Clause, DefinedCounts.Months.Read(interval["months"], log) ?? 1);

    private IReadOnlyList<SourceNode> OneOrMany(SourceNode? node) => node is SourceText ? [node] : node.AsList(log);

    /// <summary>A formula that must be known before anything is measured.</summary>
    private Formula? Planned(SourceNode? node, Dimension dimension, Grain finest = Grain.Record)
    {
        var formula = compiler.Compile(node, dimension, finest);
        if (formula is { IsMeasured: true } && formula.Grain <= finest)
        {
            log.Add(node!.Line, "grain.measured");
        }

        return formula?.OnLine(node!.Line);
    }

    private Formula? Count(SourceNode? node, DefinedCounts allowed)
    {
        var formula = Planned(node, Dimension.Number);
        if (formula?.Constant is { } count && !allowed.Contains(count))
        {
            log.Add(node!.Line, "count", count, allowed.Least, allowed.Most);
        }

        return formula;
    }
}
