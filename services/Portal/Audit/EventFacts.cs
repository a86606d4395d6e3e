using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Calibration.Portal.Register;
using Calibration.Portal.Requests;
using Calibration.Portal.Shell;
using Google.Protobuf.Reflection;
using Timestamp = Google.Protobuf.WellKnownTypes.Timestamp;

namespace Calibration.Portal.Audit;

/// <summary>One value of an event, in words.</summary>
/// <param name="Path">The JSON names that lead to it, with an empty one for each list on the way.</param>
internal sealed record EventFact(IReadOnlyList<string> Path, string Label, string Value);

/// <summary>
/// Tells an event's JSON in words. A part is told if it has a label, <c>entry.TYPE.name</c> or one of the
/// <see cref="Labels"/>. Ids and the services' own bookkeeping have none, and are only in the event's file.
/// </summary>
internal sealed class EventFacts(StreamEvent told, Visit visit)
{
    /// <summary>The parts that hold a record, or a piece of one.</summary>
    private static readonly string[] Records = ["heading", "value", "old", "record"];

    /// <summary>The parts that only hold others, and add nothing to their labels.</summary>
    private static readonly string[] Wrappers =
    [
        .. "details settings document result certificate check suspension loan lab".Split(' '),
        .. "feed item instrument heading value record handover".Split(' '),
    ];

    /// <summary>These have the name of a field that means something else.</summary>
    private static readonly string[] Untold =
    [
        "document_issued.code",
        "document_recalled.place",
        "order_number_taken.sequence",
        "import_entries_listed.entries",
    ];

    private static readonly string[] Telling = ["name", "serial", "number", "slipNumber"];

    public IReadOnlyList<EventFact> All =>
        field ??= told.DataJson.Length == 0 ? [] : [.. Tell(JsonNode.Parse(told.DataJson), new([], [], null))];

    /// <summary>What tells the event from others of its type: the name of its subject, and not of a contact or a signer.</summary>
    public string Gist
    {
        get
        {
            var own = All.Where(fact => !fact.Path.Intersect(["", "contact", "signer", "by"]).Any())
                .OrderBy(fact => fact.Path.Count)
                .ToLookup(fact => fact.Path[^1], fact => fact.Value);
            var roles = All.Where(fact => fact.Path is ["roles", ""]).Select(fact => fact.Value);
            return Wording.Joined([.. Telling.Select(First), .. roles, First("procedure"), First("reason")]);

            string? First(string name) => own[name].FirstOrDefault();
        }
    }

    private static bool IsId(string name) =>
        name.EndsWith("Id", StringComparison.Ordinal) || name.EndsWith("Ids", StringComparison.Ordinal);

    private IEnumerable<EventFact> Tell(JsonNode? node, Place place) =>
        node switch
        {
            JsonObject parts => parts.SelectMany(part =>
                Enter(place, part.Key, part.Value) is { } inner ? Tell(part.Value, inner) : []
            ),
            JsonArray items => items.SelectMany((item, index) => Tell(item, place.Element(items.Count, index))),
            JsonValue value when Say(value, place) is { Length: > 0 } text =>
            [
                new(place.Path, Wording.Joined(place.Labels), text),
            ],
            _ => [],
        };

    /// <summary>Null for a part that is not told.</summary>
    private Place? Enter(Place outer, string name, JsonNode? part)
    {
        var isOutermost = outer.Path.Length == 0;
        var field = outer.Type?.FindByJsonName(name);
        if (IsId(name) || name == "definition" || (isOutermost && Untold.Contains($"{told.Type}.{name}")))
        {
            return null;
        }

        var type = field?.FieldType == FieldType.Message ? field.MessageType : null;
        type ??= part is JsonObject ? TypeOf(outer, name) : null;
        var inner = new Place([.. outer.Path, name], outer.Labels, type);
        if (field is null && part is JsonObject && Wrappers.Contains(name))
        {
            return inner;
        }

        var label = LabelOf(outer, name, field);
        return label is null ? null : inner with { Labels = [.. outer.Labels, label.In(visit.Language)] };
    }

    private MessageDescriptor? TypeOf(Place outer, string name) =>
        (outer.Path, name) switch
        {
            ([], _) when Records.Contains(name) => Record.Descriptor,
            ([.., "details"], "settings") => Record.Descriptor,
            ([], "details") when told.Type == "weight_set_recorded" => WeightSetDetails.Descriptor,
            ([], "details") when told.Type.StartsWith("order_item", StringComparison.Ordinal) =>
                OrderItemDetails.Descriptor,
            ([], "handover") => Handover.Descriptor,
            ([], "suspension") => Suspension.Descriptor,
            ([], "check") => IntermediateCheck.Descriptor,
            _ => null,
        };

    private Text? LabelOf(Place outer, string name, FieldDescriptor? field)
    {
        // The id of a lab's own item is a word of its definition. A step's summary has the item's name.
        if (name == "id" && field?.ContainingType != Weight.Descriptor)
        {
            return null;
        }

        var own = outer.Path.Length == 0 ? PortalComponent.Texts.Find($"entry.{told.Type}.{name}") : null;
        var label = own ?? (field is null ? Labels.Find(name) : Labels.Find(field));
        return label?.With(FieldUnits.InName(name));
    }

    private string? Say(JsonValue value, Place place)
    {
        var name = place.Path.Last(step => step.Length > 0);
        return (value.GetValueKind(), name) switch
        {
            (JsonValueKind.True, "ok" or "passed") => Word("Item.Outcome.Pass"),
            (JsonValueKind.False, "ok" or "passed") => Word("Item.Outcome.Fail"),
            (JsonValueKind.True, _) => Word("yes"),
            (JsonValueKind.False, _) => Word("no"),
            (JsonValueKind.Number, _) => Wording.Number(value.GetValue<double>(), 15),
            _ => Say(value.GetValue<string>(), name),
        };
    }

    private string? Say(string text, string name) =>
        name switch
        {
            "procedure" or "procedures" => Wording.Procedure(text).In(visit.Language),
            "timeZone" => TimeZones.Name(text, visit.Language),
            "unit" when text == "digital" => Word("entry.digital"),
            "time" or "expiry" when DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, out var instant) =>
                visit.Time(Timestamp.FromDateTimeOffset(instant)),
            _ when ApiWords.IsChoice(name) => ApiWords.OfChoice(name, text)?.In(visit.Language) ?? FreeText(text),
            _ => text,
        };

    // Some names, such as "method", are a choice in one message and free text in another.
    private static string? FreeText(string text) => text.All(c => char.IsAsciiLetter(c) || c == '_') ? null : text;

    private string Word(string key) => PortalComponent.Texts.Get(key).In(visit.Language);

    /// <param name="Type">The message that is there, where its fields need their own labels.</param>
    private sealed record Place(string[] Path, string[] Labels, MessageDescriptor? Type)
    {
        public Place Element(int count, int index) =>
            new([.. Path, ""], count > 1 ? [.. Labels[..^1], $"{Labels[^1]} {index + 1}"] : Labels, Type);
    }
}
