using System.Collections;
using System.Globalization;
using Calibration.Contracts.Evaluating;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.Requests;

/// <summary>A request that is being filled in. Its fields go by their JSON paths, as in the API's refusals: <c>details.contacts[0].name</c>.</summary>
public sealed class Draft(IMessage request, Func<IMessage, Task> send)
{
    private readonly Dictionary<string, (string Text, Text? Error)> typed = [];

    public IMessage Request => request;

    public FieldDescriptor FieldAt(string path) => Find(path).Field;

    /// <summary>Null where a number is absent. The last step of a path into a map is its key.</summary>
    public object? ValueAt(string path) =>
        Find(path) switch
        {
            (var owner, { IsMap: true } field) => ((IDictionary)field.Accessor.GetValue(owner))[KeyOf(path)],
            (var owner, { HasPresence: true } field) when !field.Accessor.HasValue(owner) => null,
            var (owner, field) => field.Accessor.GetValue(owner) is 0 && !field.HasPresence
                ? null
                : field.Accessor.GetValue(owner),
        };

    public string TextAt(string path) =>
        typed.TryGetValue(path, out var entry)
            ? entry.Text
            : Convert.ToString(ValueAt(path), CultureInfo.InvariantCulture) ?? "";

    public IList ListAt(string path)
    {
        var (owner, field) = Find(path, create: true);
        return (IList)field.Accessor.GetValue(owner);
    }

    public void Set(string path, object? value)
    {
        var (owner, field) = Find(path, create: true);
        switch (field.Accessor.GetValue(owner), value)
        {
            case (IDictionary map, null):
                map.Remove(KeyOf(path));
                break;
            case (IDictionary map, _):
                map[KeyOf(path)] = value;
                break;
            case (_, null):
                field.Accessor.Clear(owner);
                break;
            default:
                field.Accessor.SetValue(owner, value);
                break;
        }
    }

    /// <summary>Takes a number as it was typed. One that cannot be read stays on the page, and stops the request.</summary>
    public void TypeNumber(string path, string text)
    {
        var field = FieldAt(path);
        var cell = Cells.Parse(text, field.IsMap ? field.MessageType.Fields[2] : field);
        typed[path] = (text, cell.Error);
        Set(path, cell.Value);
    }

    /// <summary>Drops what was typed at a path or below it, so that the request's own values show.</summary>
    public void Forget(string path)
    {
        foreach (
            var key in typed
                .Keys.Where(key =>
                    key == path
                    || key.StartsWith(path + ".", StringComparison.Ordinal)
                    || key.StartsWith(path + "[", StringComparison.Ordinal)
                )
                .ToList()
        )
        {
            typed.Remove(key);
        }
    }

    /// <summary>Takes a row out of a list. What was typed in the later rows moves up with them.</summary>
    public void RemoveRow(string path, int index)
    {
        var list = ListAt(path);
        for (var row = index; row < list.Count; row++)
        {
            var (here, next) = ($"{path}[{row}]", $"{path}[{row + 1}]");
            Forget(here);
            foreach (
                var (key, entry) in typed.Where(pair => pair.Key.StartsWith(next, StringComparison.Ordinal)).ToList()
            )
            {
                typed[here + key[next.Length..]] = entry;
            }
        }

        list.RemoveAt(index);
    }

    /// <summary>Sends a copy without the parts that were left empty.</summary>
    /// <exception cref="RecordException">A number cannot be read.</exception>
    public Task SendAsync(string requestId)
    {
        RecordFault[] faults =
        [
            .. typed
                .Where(pair => pair.Value.Error is not null)
                .Select(pair => new RecordFault(pair.Key, pair.Value.Error!)),
        ];
        if (faults.Length > 0)
        {
            throw new RecordException(faults);
        }

        var copy = request.Descriptor.Parser.ParseFrom(request.ToByteString());
        Prune(copy);
        copy.Descriptor.FindFieldByName("request_id")?.Accessor.SetValue(copy, requestId);
        return send(copy);
    }

    internal static IMessage Blank(FieldDescriptor field) => field.MessageType.Parser.ParseFrom(ByteString.Empty);

    internal static string KeyOf(string path) => path[(path.LastIndexOf('.') + 1)..];

    // Only a list's last rows may go, or a refusal would name the wrong row.
    private static void Prune(IMessage message)
    {
        foreach (
            var field in message
                .Descriptor.Fields.InDeclarationOrder()
                .Where(field => field is { FieldType: FieldType.Message, IsMap: false })
        )
        {
            switch (field.Accessor.GetValue(message))
            {
                case IMessage part when IsEmpty(part):
                    field.Accessor.Clear(message);
                    break;
                case IList rows:
                    for (
                        var blank = rows.Cast<IMessage>().Select(IsEmpty).ToList();
                        rows.Count > 0 && blank[rows.Count - 1];

                    )
                    {
                        rows.RemoveAt(rows.Count - 1);
                    }

                    break;
            }
        }

        static bool IsEmpty(IMessage part)
        {
            Prune(part);
            return part.CalculateSize() == 0;
        }
    }

    private (IMessage Owner, FieldDescriptor Field) Find(string path, bool create = false)
    {
        var (owner, steps) = (request, path.Split('.'));
        for (var i = 0; ; i++)
        {
            var step = steps[i].TrimEnd(']').Split('[');
            var field = owner.Descriptor.Fields.InDeclarationOrder().First(field => field.JsonName == step[0]);
            if (i == steps.Length - 1 || field.IsMap)
            {
                return (owner, field);
            }

            var held = field.Accessor.GetValue(owner);
            var part = (
                held is IList rows
                    ? rows.Cast<IMessage>().ElementAtOrDefault(int.Parse(step[1], CultureInfo.InvariantCulture))
                    : (IMessage?)held
            ) ?? Blank(field);
            if (create && held is null)
            {
                field.Accessor.SetValue(owner, part);
            }

            owner = part;
        }
    }
}
