using System.CommandLine;
using System.Text.Json;
using System.Text.RegularExpressions;
using Calibration.Cli.Calculating;
using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Records;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Cli.Registering;

/// <summary>What the user gave to a <see cref="RequestCommand"/>.</summary>
internal sealed partial class GivenOptions(ParseResult line, List<(Option Option, string Path)> fields)
{
    public ParseResult Line => line;

    /// <summary>An argument's or option's text; empty if it was not given.</summary>
    public string this[string name] => line.GetValue<string>(name) ?? "";

    public static string[] Listed(string text) => Split(text, ",，");

    public static T Choice<T>(string name, string text)
        where T : struct, Enum => (T)Choice(name, text, typeof(T));

    /// <summary>Puts each option that was given into a request, and gives a write its id. An empty value clears its field.</summary>
    public T Into<T>(T request)
        where T : IMessage
    {
        request.Descriptor.FindFieldByName("request_id")?.PutIn(request, CalibrationClient.NewRequestId());
        foreach (var (option, spelling) in fields.Where(field => line.GetResult(field.Option) is { Implicit: false }))
        {
            var path = PathParser.JsonPath(request.Descriptor, spelling);
            path.Set(request, null);
            foreach (var value in ValuesOf(option, path.Field))
            {
                path.Set(request, value);
            }
        }

        return request;
    }

    /// <summary>The message in the JSON file that an option names; null if it was not given.</summary>
    public T? File<T>(string option)
        where T : class, IMessage, new() => this[option] is { Length: > 0 } path ? Origins.Read<T>(path) : null;

    private static string[] Split(string text, string separators) =>
        text.Split(separators.ToCharArray(), StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static Enum Choice(string name, string text, Type type)
    {
        var choices = Enum.GetValues(type)
            .Cast<Enum>()
            .Skip(1)
            .ToDictionary(choice => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()));
        if (!choices.TryGetValue(text.Replace('_', '-').ToLowerInvariant(), out var chosen))
        {
            throw NumberOption.Refusal(name, "register.choice", string.Join(", ", choices.Keys));
        }

        return chosen;
    }

    private static object Parse(string name, string text, FieldDescriptor field) =>
        field switch
        {
            { Name: "range", FieldType: FieldType.Message } => RangeInAnyUnit(name, text),
            { Name: "certified_points" } => Point(name, text),
            { Name: "accuracy_class" } => Typed(name, Cells.Parse(text, field)),

            // Only the server knows a lab's own procedures.
            { Name: "procedure" or "procedures" } => Procedures.Named(text)?.Id ?? text.Trim(),
            { Name: "before" or "date" or "valid_until" or "doubtful_since" or "from" or "to" or "until" } => Typed(
                name,
                Cells.ParseDate(text)
            ),
            { FieldType: FieldType.Double } => NumberOption.Parse(name, text),
            { FieldType: FieldType.Int32 } when int.TryParse(text, out var whole) => whole,
            { FieldType: FieldType.Int32 } => throw NumberOption.Refusal(name, "register.not_whole", text),
            { FieldType: FieldType.Enum } => Choice(name, text, field.EnumType.ClrType),
            _ => text,
        };

    private static object Typed(string name, CellValue cell) =>
        cell switch
        {
            { Value: DateOnly day } => day.Iso(),
            { Value: { } value } => value,
            { Error: { } error } => throw new RecordException(new RecordFault(name, error)),
            _ => throw NumberOption.Refusal(name, "register.blank"),
        };

    // Whether the device may have that unit is for the server to say.
    private static object RangeInAnyUnit(string name, string text)
    {
        var cell = Cells.ParseRange(text);
        var unit = LastWord().Match(text);
        if (
            cell.Value is null
            && unit.Success
            && Cells.ParseRange(text[..unit.Index] + "Pa").Value is MeasuringRange ends
        )
        {
            return new MeasuringRange(ends) { Unit = unit.Value.Trim() };
        }

        return Typed(name, cell);
    }

    private static CertifiedPoint Point(string name, string text) =>
        Listed(text).Select(number => NumberOption.Parse(name, number)).ToArray() switch
        {
            [var indication, var correction, var uncertainty, var k] => new()
            {
                Indication = indication,
                Correction = correction,
                ExpandedUncertainty = uncertainty,
                CoverageFactor = k,
            },
            _ => throw NumberOption.Refusal(name, "standard.not_a_point", text),
        };

    [GeneratedRegex(@"[^\d\s)）.]+\s*$")]
    private static partial Regex LastWord();

    private IEnumerable<object> ValuesOf(Option option, FieldDescriptor field)
    {
        if (option is Option<bool> flag)
        {
            return [line.GetValue(flag)];
        }

        var text = this[option.Name];
        var parts = field switch
        {
            { IsRepeated: true, FieldType: FieldType.Message } => Split(text, ";；\n"),
            { IsRepeated: true } => Listed(text),
            _ => text.Length == 0 ? [] : [text],
        };
        return parts.Select(part => Parse(option.Name, part, field));
    }
}
