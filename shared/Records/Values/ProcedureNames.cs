using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Records.Grids;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Values;

/// <summary>The procedures, as people name them.</summary>
internal static class ProcedureNames
{
    public static IReadOnlyDictionary<string, FieldDescriptor> Bodies { get; } =
        new OrderedDictionary<string, FieldDescriptor>
        {
            ["JJG 59-2022"] = Record.Descriptor.Fields[Record.PistonGaugeFieldNumber],
            ["JJG 159-2008"] = Record.Descriptor.Fields[Record.DualPistonFieldNumber],
            ["JJG 882-2019"] = Record.Descriptor.Fields[Record.TransmitterFieldNumber],
            ["red-oil"] = Record.Descriptor.Fields[Record.RedOilFieldNumber],
            ["full-pressure"] = Record.Descriptor.Fields[Record.FullPressureFieldNumber],
        };

    /// <summary>By its number, with or without the year and the title after it, or by what it applies to. Another edition is not this one.</summary>
    public static CellValue Read(Cell cell)
    {
        var key = Typing.Key(cell.Text);
        var found = Bodies.Keys.FirstOrDefault(id =>
        {
            string[] numbers =
            [
                Typing.Key(id),
                Typing.Key(id.StartsWith("JJG", StringComparison.Ordinal) ? id[..^5] : id),
            ];
            string[] names =
            [
                Glossary.Procedure(id).English,
                Glossary.Procedure(id).Chinese,
                Glossary.Field(Bodies[id]).Chinese,
            ];
            return names.Any(name => Typing.Key(name) == key)
                || numbers.Any(number =>
                    key.StartsWith(number, StringComparison.Ordinal) && !key[number.Length..].Any(char.IsDigit)
                );
        });
        return found is null ? Refusal(cell) : new(found, null);
    }

    public static CellValue Refusal(Cell cell) =>
        CellValue.Refused("cell.choice", cell, string.Join(", ", Bodies.Keys));
}
