using System.Globalization;
using System.Text;
using Calibration.Scheduling.Dues;

namespace Calibration.Scheduling.Calendars;

/// <summary>
/// Due dates as iCalendar (RFC 5545). An all-day event has no time zone, so it falls on the lab's date wherever it is
/// read.
/// </summary>
internal static class CalendarText
{
    private const int LongestLineBytes = 75;

    public static string Of(FeedState feed, IEnumerable<DueItem> items, DateTimeOffset now)
    {
        var (text, language) = (new StringBuilder(), DueTexts.LanguageOf(feed.Feed.English));
        var name = Escaped(feed.Feed.Name);
        var stamp = now.UtcDateTime.ToString("yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture);
        Add(
            text,
            "BEGIN:VCALENDAR",
            "VERSION:2.0",
            "PRODID:-//Calibration//Due dates//EN",
            "NAME:" + name,
            "X-WR-CALNAME:" + name,
            "REFRESH-INTERVAL;VALUE=DURATION:PT6H"
        );
        foreach (var item in items)
        {
            Add(
                text,
                "BEGIN:VEVENT",
                $"UID:{item.Id}@{feed.LabId}",
                "DTSTAMP:" + stamp,
                "DTSTART;VALUE=DATE:" + item.DueDate.Replace("-", "", StringComparison.Ordinal),
                "DURATION:P1D",
                "SUMMARY:" + Escaped(item.Title().In(language)),
                "DESCRIPTION:" + string.Join(@"\n", item.Details(language).Select(Escaped)),
                "TRANSP:TRANSPARENT",
                "END:VEVENT"
            );
        }

        Add(text, "END:VCALENDAR");
        return text.ToString();
    }

    // 3.3.11.
    private static string Escaped(string text) =>
        string.Concat(
            DueTexts.OneLine(text).Select(letter => letter is '\\' or ';' or ',' ? $"\\{letter}" : $"{letter}")
        );

    // 3.1: a long line is folded, never within a character.
    private static void Add(StringBuilder text, params ReadOnlySpan<string> lines)
    {
        foreach (var line in lines)
        {
            var bytes = 0;
            foreach (var letter in line.EnumerateRunes())
            {
                if ((bytes += letter.Utf8SequenceLength) > LongestLineBytes)
                {
                    text.Append("\r\n ");
                    bytes = 1 + letter.Utf8SequenceLength;
                }

                text.Append(letter.ToString());
            }

            text.Append("\r\n");
        }
    }
}
