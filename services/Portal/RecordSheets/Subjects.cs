using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.RecordSheets;

/// <summary>Puts into words what the API spells as <c>environment.temperaturesC#2</c>, and the values that changed there.</summary>
internal static class Subjects
{
    public static string Name(string subject, Record record, Language language)
    {
        var path = PathParser.Subject(Record.Descriptor, subject);
        return path.Steps.IsEmpty ? subject : WordsOf(record, language).Of(path);
    }

    /// <summary>A subject or a JSON path, less which element of each list it is of.</summary>
    public static string FieldOf(string subject) =>
        PathParser.Subject(Record.Descriptor, subject).WithoutElements().ToString();

    /// <summary>Each value that differs between a correction's old entry and its new one; null where one lacks it.</summary>
    public static IEnumerable<(string Name, string? Old, string? New)> Differences(
        Correction correction,
        Record record,
        Language language
    )
    {
        var subject = PathParser.Subject(Record.Descriptor, correction.Subject);
        if (subject.Steps.IsEmpty)
        {
            return [("", correction.OldJson, correction.NewJson)];
        }

        var words = WordsOf(record, language);
        var (old, now) = (
            ValuesOf(correction.OldJson, subject.Field, words),
            ValuesOf(correction.NewJson, subject.Field, words)
        );
        return old
            .Keys.Union(now.Keys)
            .Select(path => (Name: words.Of(path), Old: old.GetValueOrDefault(path), New: now.GetValueOrDefault(path)))
            .Where(value => value.Old != value.New);
    }

    private static SheetWords WordsOf(Record record, Language language) =>
        new(record, Procedures.Of(record).Form(new() { Procedure = record.Procedure }), language);

    /// <summary>The values in an entry's JSON, by their paths from the entry.</summary>
    private static Dictionary<FieldPath, string> ValuesOf(string json, FieldDescriptor field, SheetWords words)
    {
        if (json.Length == 0)
        {
            return [];
        }

        var value = field.IsRepeated && !json.StartsWith('[') ? $"[{json}]" : json;
        var owner = JsonParser.Default.Parse($"{{\"{field.JsonName}\":{value}}}", field.ContainingType);
        return owner
            .Leaves()
            .DistinctBy(leaf => leaf.Path.Skip(1))
            .ToDictionary(leaf => leaf.Path.Skip(1), leaf => words.WithUnit(leaf.Value, leaf.Path.Field));
    }
}
