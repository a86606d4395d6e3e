using System.Collections;
using System.Globalization;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.Requests;

/// <summary>
/// A request that is being filled in. Its fields go by their JSON paths, as in the API's refusals:
/// <c>details.contacts[0].name</c>.
/// </summary>
public sealed class Draft(IMessage request, Func<IMessage, Task> send)
{
    private readonly Dictionary<string, (string Text, Text? Error)> typed = [];

    public IMessage Request => request;

    public FieldDescriptor FieldAt(string path) => Parse(path).Field;

    /// <summary>Null where the value is absent. The last step of a path into a map is its key.</summary>
    public object? ValueAt(string path)
    {
        var value = Parse(path).Get(request);
        return value is IDictionary map ? map[KeyOf(path)] : value;
    }

    public string TextAt(string path) =>
        ValueAt(path) switch
        {
            _ when typed.TryGetValue(path, out var entry) => entry.Text,
            double number => Cells.Format(number, FieldAt(path), Language.English),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    public IList ListAt(string path) => FieldAt(path).ListIn(Parse(path).Parent.Make(request));

    public void Set(string path, object? value)
    {
        var place = Parse(path);
        if (!place.Field.IsMap)
        {
            place.Set(request, value);
            return;
        }

        var map = (IDictionary)place.Field.Accessor.GetValue(place.Parent.Make(request));
        map.Remove(KeyOf(path));
        if (value is not null)
        {
            map.Add(KeyOf(path), value);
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
        var below = typed.Keys.Where(key =>
            key.StartsWith(path, StringComparison.Ordinal) && key[path.Length..] is "" or ['.' or '[', ..]
        );
        foreach (var key in below.ToList())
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

        var copy = request.DeepCopy();
        Prune(copy);
        copy.Descriptor.FindFieldByName("request_id")?.PutIn(copy, requestId);
        return send(copy);
    }

    internal static string KeyOf(string path) => path[(path.LastIndexOf('.') + 1)..];

    /// <summary>Takes the empty parts out, and says whether nothing is left.</summary>
    private static bool Prune(IMessage message)
    {
        foreach (var (field, value) in message.GivenFields())
        {
            if (value is IMessage part && Prune(part))
            {
                field.PutIn(message, null);
            }
            else if (value is IList rows && field.FieldType == FieldType.Message)
            {
                // Only a list's last rows may go, or a refusal would name the wrong row.
                var lastFilled = rows.Cast<IMessage>().Select(Prune).ToList().LastIndexOf(false);
                while (rows.Count > lastFilled + 1)
                {
                    rows.RemoveAt(rows.Count - 1);
                }
            }
        }

        return message.CalculateSize() == 0;
    }

    private FieldPath Parse(string path)
    {
        var place = PathParser.JsonPath(request.Descriptor, path);
        if (place.ToString() != path && place is not { Steps.IsEmpty: false, Field.IsMap: true })
        {
            throw new ArgumentException($"{request.Descriptor.Name} has no field {path}.", nameof(path));
        }

        return place;
    }
}
