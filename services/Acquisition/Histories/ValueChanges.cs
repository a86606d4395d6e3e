using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Calibration.Acquisition.Entries;
using Calibration.Acquisition.Verifications;
using Calibration.Records;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Timestamp = Google.Protobuf.WellKnownTypes.Timestamp;

namespace Calibration.Acquisition.Histories;

/// <summary>What an event did to the record's values.</summary>
internal static class ValueChanges
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static bool IsCorrection(object data) => data is EntryRemeasured or EntryStruck or HeadingCorrected;

    public static IEnumerable<Correction> Of(EventEnvelope envelope)
    {
        return envelope.Data switch
        {
            EntryRecorded added => [Corrected(added.Subject, "", Json(added.Value))],
            EntryCompleted completed => [Corrected(completed.Subject, Json(completed.Old), Json(completed.Value))],
            EntryRemeasured again =>
            [
                Corrected(again.Subject, Json(again.Old), Json(again.Value), again.Reason, again.OldStays),
            ],
            EntryStruck struck => [Corrected(struck.Subject, Json(struck.Old), "", struck.Reason, struck.OldStays)],
            VerificationOpened opened => Between(new(), opened.Heading, ""),
            HeadingCorrected corrected => Between(corrected.Old, corrected.Heading, corrected.Reason),
            _ => [],
        };

        IEnumerable<Correction> Between(Record old, Record heading, string reason)
        {
            var (before, after) = (HeadingValues(old), HeadingValues(heading));
            return from subject in after.Keys.Union(before.Keys)
                let oldJson = before.GetValueOrDefault(subject, "")
                let newJson = after.GetValueOrDefault(subject, "")
                where oldJson != newJson
                select Corrected(subject, oldJson, newJson, reason);
        }

        Correction Corrected(string subject, string oldJson, string newJson, string reason = "", bool kept = false) =>
            new()
            {
                Subject = subject,
                OldJson = oldJson,
                NewJson = newJson,
                Reason = reason,
                Actor = envelope.Actor,
                Time = Timestamp.FromDateTimeOffset(envelope.Time),
                KeptInRecord = kept,
            };
    }

    // By subject. Each auxiliary standard has its own.
    private static OrderedDictionary<string, string> HeadingValues(Record heading) =>
        new([
            .. FixedHeading
                .Fields.Where(field => !field.IsRepeated)
                .Select(field => KeyValuePair.Create(field.JsonName, Json(field, field.ValueIn(heading)))),
            .. heading.Auxiliaries.Select(
                (device, index) =>
                    KeyValuePair.Create($"auxiliaries#{index + 1}", StrictJson.Format(device, indented: false))
            ),
        ]);

    private static string Json(Record entry) => Json(EntryLeaf.Of(entry));

    private static string Json(EntryLeaf leaf) => Json(leaf.Field, leaf.Value);

    private static string Json(FieldDescriptor field, object? value) =>
        value switch
        {
            null => "",
            IMessage message => StrictJson.Format(message, indented: false),
            Enum choice =>
                $"\"{field.EnumType.FindValueByNumber(Convert.ToInt32(choice, CultureInfo.InvariantCulture)).Name}\"",
            _ => JsonSerializer.Serialize(value, Readable),
        };
}
