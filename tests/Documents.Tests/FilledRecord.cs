using System.Collections.Concurrent;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Terms;
using Calibration.Contracts.Walking;
using Google.Protobuf.Reflection;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Documents.Tests;

/// <summary>A procedure's example with a value that occurs nowhere else in every field, printed with the example's own result.</summary>
internal sealed class FilledRecord
{
    private static readonly ConcurrentDictionary<string, Lazy<FilledRecord>> Made = [];

    private FilledRecord(string procedure)
    {
        var content = Samples.Content(Samples.Example(procedure));
        var body = Procedures.Of(content.Record).Body;
        var paths = Record
            .Descriptor.Fields.InDeclarationOrder()
            .Where(field => field == body || field.RealContainingOneof is null)
            .Where(field => field.FieldNumber is not (Record.ProcedureFieldNumber or Record.DefinitionFieldNumber))
            .SelectMany(field => FieldPath.Root.Then(field).LeafPaths());
        foreach (var path in paths)
        {
            Fill(content.Record, path);
        }

        Files = Samples.Write(content);
    }

    public IssuedFiles Files { get; }

    /// <summary>What must be printed for each field, by its path.</summary>
    public Dictionary<string, string> Expected { get; } = [];

    public static FilledRecord Of(string procedure) => Made.GetOrAdd(procedure, _ => new(() => new(procedure))).Value;

    private void Fill(Record record, FieldPath leaf)
    {
        // The first element of each list is filled, and the second is superseded.
        var isReason = leaf.Field == leaf.Field.ContainingType.SupersededField();
        var path = new FieldPath([
            .. leaf.Steps.Select(step => step.Field.IsRepeated ? step with { Index = 0 } : step),
        ]);
        if (isReason)
        {
            path.Parent.At(1).Set(record, path.Parent.Make(record).DeepCopy());
            path = path.Parent.At(1).Then(leaf.Field);
        }

        var (value, printed) = Marker(leaf.Field, Expected.Count + 1, path.Get(record));
        path.Set(record, value);
        Expected[leaf.ToString()] = Poppler.Squeeze(printed);
    }

    private static (object Value, string Printed) Marker(FieldDescriptor field, int serial, object? given)
    {
        var whole = 7000 + serial;
        var choice = field.FieldType == FieldType.Enum ? field.EnumType.Values[^1] : null;
        return (field.FieldType, field.JsonName) switch
        {
            (_, "date" or "receivedOn" or "validUntil") => ($"{whole}-01-31", $"{whole}-01-31"),
            (_, "unit") => (given ?? "kPa", (string?)given ?? "kPa"),
            (_, "ok") => (false, "不符合要求"),
            (FieldType.String, _) => ($"T{whole}X", $"T{whole}X"),
            (FieldType.Double, _) => (whole + 0.5, $"{whole}.5"),
            (FieldType.Int32, _) => (whole, $"{whole}"),
            (FieldType.Bool, _) => (true, Glossary.Field(field).Chinese),
            _ => (Enum.ToObject(field.EnumType.ClrType, choice!.Number), Glossary.Enum(choice).Chinese),
        };
    }
}
