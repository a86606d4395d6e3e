using System.Buffers.Text;
using Google.Protobuf;

namespace Calibration.Acquisition.Audit.Feeds;

/// <summary>A place in each service's log, as one opaque text.</summary>
internal static class LogCursors
{
    private const int MarkBytes = 8;

    public static string Format(this LogCursor cursor) => Base64Url.EncodeToString(cursor.ToByteArray());

    /// <summary>No places, for an empty text.</summary>
    public static LogCursor Read(string text, string tenant, string field)
    {
        try
        {
            var cursor =
                text.Length == 0
                    ? new() { LabId = tenant }
                    : LogCursor.Parser.ParseFrom(Base64Url.DecodeFromChars(text));
            if (cursor.LabId == tenant && cursor.Places.Values.All(place => place.Size >= 0))
            {
                return cursor;
            }
        }
        catch (Exception error) when (error is FormatException or InvalidProtocolBufferException)
        {
            // It is refused as one of another lab is.
        }

        throw Refuse.Invalid(field, "cursor_invalid");
    }

    public static LogPlace After(LoggedEvent logged) =>
        new()
        {
            Size = logged.Position + 1,
            Mark = ByteString.CopyFrom([.. Convert.FromHexString(logged.Event.Hash).Take(MarkBytes)]),
        };

    /// <summary>
    /// Several services' pages as one, by time, each in its own order. It ends where a page that has more behind it
    /// runs out.
    /// </summary>
    public static IEnumerable<LoggedEvent> Merge(IEnumerable<LogPage> pages, bool newestFirst)
    {
        var queues = pages.Select(page => (Events: new Queue<LoggedEvent>(page.Events), page.More)).ToList();
        while (
            !queues.Exists(queue => queue is { Events.Count: 0, More: true })
            && queues.Select(queue => queue.Events).Where(events => events.Count > 0).ToList() is [_, ..] left
        )
        {
            yield return (newestFirst ? left.MaxBy(Time) : left.MinBy(Time))!.Dequeue();
        }

        static Google.Protobuf.WellKnownTypes.Timestamp Time(Queue<LoggedEvent> events) => events.Peek().Event.Time;
    }
}
