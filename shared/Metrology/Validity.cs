namespace Calibration.Metrology;

/// <summary>How long a result holds. Dates are civil dates in the lab's time zone.</summary>
public static class Validity
{
    /// <summary>
    /// The last valid day: the day before the anniversary, so 2026-03-12 and 12 months give 2027-03-11. Ruling: where the anniversary
    /// does not exist it is that month's last day, so 2028-02-29 and 12 months give 2029-02-28.
    /// </summary>
    public static DateOnly LastDay(DateOnly date, int intervalMonths)
    {
        var anniversary = date.AddMonths(intervalMonths);
        return anniversary.Day == date.Day ? anniversary.AddDays(-1) : anniversary;
    }
}
