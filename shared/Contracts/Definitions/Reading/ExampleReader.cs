using Calibration.Contracts.Definitions.Source;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Definitions.Reading;

/// <summary>Reads a definition's own example records, and what each should give.</summary>
internal sealed class ExampleReader(string procedure, PinnedDefinition pinned, MistakeLog log)
{
    public const int MaxExamples = 20;

    private static readonly string[] Verdicts = ["PASS", "FAIL", "CALIBRATED", "INVALID"];

    public List<DefinedExample> Read(SourceNode? node)
    {
        var examples = node.AsList(log);
        if (examples.Count > MaxExamples)
        {
            log.Add(node!.Line, "entries", examples.Count, MaxExamples);
        }

        return [.. examples.Select(example => ReadExample(new("example", example, log)))];
    }

    private DefinedExample ReadExample(DefinitionSection example)
    {
        var record = new Record();
        Fill(record, example["record"]);
        (record.Procedure, record.Definition) = (procedure, pinned);
        record.Indicator ??= new();
        record.Indicator.Readings.AddRange(ReadSeries(example["readings"]));
        record.Indicator.AsFound.AddRange(ReadSeries(example["asFound"]));

        var expect = new DefinitionSection("expect", example["expect"], log);
        var verdict = new SourceText(
            expect["verdict"]?.Line ?? expect.Line,
            expect["verdict"].AsChoice(Verdicts, log) ?? ""
        );
        return new(example["about"].AsWords(200, log), record, example["record"]?.Line ?? example.Line, verdict)
        {
            Problems = [.. expect["problems"].AsList(log).Select(id => id.AsWords(SourceShapes.LongestName, log))],
            Items = ReadExpected(expect["items"], "item"),
            Points = ReadExpected(expect["points"], PointValueNames.Pressure),
        };
    }

    private SourceTable? ReadExpected(SourceNode? node, string firstHeading)
    {
        var table = SourceTable.Read(node, log);
        table?.Headings[0].AsChoice([firstHeading], log);
        return table;
    }

    /// <summary>A row for each pressure. Each <c>up</c> begins a cycle, and <c>untapped</c> goes with the column before it.</summary>
    private List<Indicator.Types.Reading> ReadSeries(SourceNode? node)
    {
        if (ReadExpected(node, PointValueNames.Pressure) is not { } table)
        {
            return [];
        }

        var headings = table
            .Headings.Skip(1)
            .Select(heading => heading.AsChoice(["up", "down", "untapped"], log))
            .ToList();
        if (
            headings.Prepend(null).Zip(headings).Any(pair => !MayFollow(pair.First, pair.Second))
            && !headings.Contains(null)
        )
        {
            log.Add(table.Headings[0].Line, "table.series");
        }

        List<Indicator.Types.Reading> readings = [];
        foreach (var row in table.Rows)
        {
            var pressure = Rounding.ToDouble(row[0].AsNumber(log) ?? 0);
            var reading = new Indicator.Types.Reading();
            foreach (var (heading, cell) in headings.Zip(row.Skip(1)))
            {
                if (heading != "untapped")
                {
                    var (cycle, stroke) =
                        heading == "up" ? (reading.Cycle + 1, Stroke.Up) : (reading.Cycle, Stroke.Down);
                    reading = new()
                    {
                        Cycle = cycle,
                        Stroke = stroke,
                        Pressure = pressure,
                    };
                }

                if (SourceTable.IsDash(cell) || cell.AsNumber(log) is not { } value)
                {
                    continue;
                }

                if (heading == "untapped")
                {
                    reading.Untapped = Rounding.ToDouble(value);
                }
                else
                {
                    reading.Indication = Rounding.ToDouble(value);
                    readings.Add(reading);
                }
            }
        }

        // As they were taken: series after series, a down stroke from the top.
        return
        [
            .. readings.OrderBy(reading =>
                (reading.Cycle, reading.Stroke, reading.Stroke == Stroke.Up ? reading.Pressure : -reading.Pressure)
            ),
        ];
    }

    private static bool MayFollow(string? before, string? heading) =>
        before is null ? heading == "up" : heading == "up" || heading != before;

    /// <summary>Fills a message from YAML that has the keys of a record file.</summary>
    private void Fill(IMessage message, SourceNode? node)
    {
        var fields = message.Descriptor.Fields.InFieldNumberOrder().ToDictionary(field => field.JsonName);
        foreach (var (key, value) in node.AsMap(log))
        {
            if (!fields.TryGetValue(key.Text, out var field))
            {
                log.AddUnknown(key.Line, "unknown_key", key.Text, fields.Keys);
                continue;
            }

            var elements = field.IsRepeated ? value.AsList(log) : [value];
            foreach (var element in elements.Select(element => ReadValue(field, element)).OfType<object>())
            {
                field.PutIn(message, element);
            }
        }
    }

    private object? ReadValue(FieldDescriptor field, SourceNode node)
    {
        switch (field.FieldType)
        {
            case FieldType.Message:
                var message = field.MessageType.NewMessage();
                Fill(message, node);
                return message;
            case FieldType.Enum:
                var name = node.AsChoice([.. field.EnumType.Values.Skip(1).Select(value => value.Name)], log);
                return Enum.ToObject(field.EnumType.ClrType, field.EnumType.FindValueByName(name ?? "")?.Number ?? 0);
            case FieldType.Bool:
                return node.AsChoice(["yes", "no", "true", "false"], log) is "yes" or "true";
            case FieldType.Double:
                return Rounding.ToDouble(node.AsNumber(log) ?? 0);
            case FieldType.Int32:
                return new DefinedCounts(0, 9999).Read(node, log);
            default:
                return node.AsText(log)?.Text;
        }
    }
}
