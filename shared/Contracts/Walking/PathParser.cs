using System.Globalization;
using System.Text.RegularExpressions;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Walking;

/// <summary>Reads a path from its spelling, as far as that names fields. A text that names none gives the root.</summary>
internal static partial class PathParser
{
    /// <summary>A JSON path, which has an element's index in brackets: <c>redOil.readings[3].indication</c>.</summary>
    public static FieldPath JsonPath(MessageDescriptor root, string text) => Parse(root, text, hasKeys: false);

    /// <summary>
    /// An entry's subject, which has an element's keys in brackets, or its number from 1: <c>points[UP,40]</c>,
    /// <c>drops#2</c>.
    /// </summary>
    public static FieldPath Subject(MessageDescriptor root, string text) => Parse(root, text, hasKeys: true);

    private static FieldPath Parse(MessageDescriptor root, string text, bool hasKeys)
    {
        var path = FieldPath.Root;
        MessageDescriptor? type = root;
        foreach (Match segment in Segment().Matches(text))
        {
            if (type?.FindByJsonName(segment.Groups["name"].Value) is not { } field)
            {
                break;
            }

            type = field.FieldType == FieldType.Message ? field.MessageType : null;
            var bracketed = segment.Groups["bracketed"].Value;
            var keys = hasKeys && type is not null ? Keys(type, bracketed) : null;
            var index = keys is null ? Whole(bracketed) : null;
            path = path.Then(new PathStep(field, keys, index ?? Whole(segment.Groups["number"].Value) - 1));
        }

        return path;
    }

    private static IMessage? Keys(MessageDescriptor type, string spelling)
    {
        var fields = type.KeyFields();
        var texts = fields.Length == 1 ? [spelling] : spelling.Split(',');
        if (spelling.Length == 0 || texts.Length != fields.Length)
        {
            return null;
        }

        var keys = type.NewMessage();
        foreach (var (field, text) in fields.Zip(texts))
        {
            field.PutIn(keys, KeyValue(field, text));
        }

        return keys;
    }

    private static object? KeyValue(FieldDescriptor field, string text) =>
        field.FieldType switch
        {
            FieldType.String => text,
            FieldType.Int32 => Whole(text),
            FieldType.Double when double.TryParse(text, CultureInfo.InvariantCulture, out var number) => number,
            FieldType.Enum when field.EnumType.FindValueByName(text) is { } choice => Enum.ToObject(
                field.EnumType.ClrType,
                choice.Number
            ),
            _ => null,
        };

    private static int? Whole(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    [GeneratedRegex(@"\G\.?(?<name>\w+)(?:\[(?<bracketed>.*?)\](?=\.[a-z]|#|$))?(?:#(?<number>[1-9][0-9]*))?")]
    private static partial Regex Segment();
}
