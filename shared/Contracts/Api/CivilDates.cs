using System.Globalization;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Api;

/// <summary>Dates as the API writes them: 2026-03-12, in the lab's time zone.</summary>
public static class CivilDates
{
    /// <summary>The date that a text spells, or null if it is empty or spells none.</summary>
    public static DateOnly? Parse(string text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : null;

    /// <summary>A date's spelling.</summary>
    public static string Iso(this DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>A date's spelling; empty for none.</summary>
    public static string Iso(this DateOnly? date) => date?.Iso() ?? "";

    /// <summary>What the lab's clocks show at an instant.</summary>
    public static DateTimeOffset TimeAt(this Lab lab, DateTimeOffset instant) =>
        TimeZoneInfo.ConvertTime(instant, TimeZoneInfo.FindSystemTimeZoneById(lab.TimeZone));

    /// <summary>The lab's date at an instant.</summary>
    public static DateOnly DateAt(this Lab lab, DateTimeOffset instant) =>
        DateOnly.FromDateTime(lab.TimeAt(instant).DateTime);
}
