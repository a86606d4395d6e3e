using System.Globalization;
using System.Text.RegularExpressions;
using Calibration.Metrology;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records.Imports;

/// <summary>An interval between verifications, in whole months or else in days.</summary>
internal readonly record struct LedgerInterval(int Count, bool InDays)
{
    /// <summary>The whole months in it. Those who count in days write 90, 180 and 360 for 3, 6 and 12.</summary>
    public int Months => InDays ? Math.Max(Count / 30 - Count / 2190, Count >= 28 ? 1 : 0) : Count;

    public DateOnly LastDay(DateOnly date) => InDays ? date.AddDays(Count - 1) : Validity.LastDay(date, Count);
}

/// <summary>Reads an interval as ledgers write it: 12个月, 半年, 1次/年, 365天, 12M, annually.</summary>
internal static partial class LooseIntervals
{
    private static readonly Dictionary<string, double> Days = new()
    {
        ["day"] = 1,
        ["week"] = 7,
        ["month"] = 30.4,
        ["year"] = 365,
    };

    public static IReadOnlyCollection<string> Units => Days.Keys;

    /// <summary>Which of <see cref="Units"/> a word is; null if it is none.</summary>
    public static string? UnitOf(string word) => Units.FirstOrDefault(unit => Synonyms.Match("period." + unit, word));

    /// <summary>Reads a cell. A bare number is in the given unit; without one, it is read only if no other unit is likely.</summary>
    public static CellValue Read(GridCell cell, string unit)
    {
        var text = Typing.Fold(cell.Text).ToLowerInvariant().Replace(" ", "", StringComparison.Ordinal);
        var months = Array.Find([1, 3, 6, 12, 18, 24], count => Synonyms.Match($"period.{count}", text));
        if (months > 0)
        {
            return new(new LedgerInterval(months, false), null);
        }

        var match = Shape().Match(text);
        var (count, word) = (NumberOf(match.Groups["count"].Value), match.Groups["unit"].Value);
        var times = NumberOf(match.Groups["times"].Value);
        var period = word.Length > 0 ? UnitOf(word) : UnitOf(unit) ?? LikelyUnit(count);
        var amount = count / times * (period == "year" ? 12 : 1) * (period == "week" ? 7 : 1);
        var interval = new LedgerInterval((int)Math.Min(amount, 9999), period is "day" or "week");
        var isStated = match.Groups["count"].Length + word.Length > 0;
        return isStated && period is not null && double.IsInteger(amount) && interval is { Count: > 0, Months: <= 120 }
            ? new(interval, null)
            : CellValue.Refused("import.interval", cell);
    }

    /// <summary>The unit of a column's bare numbers: that which its rows' own dates bear out, or else the only one that suits them all.</summary>
    /// <param name="rows">Each bare number, with the days from its row's date to its validity if the row has both.</param>
    public static string Settle(List<(double Count, int? Days)> rows)
    {
        var dated = rows.FindAll(row => row.Days is not null);
        var borneOut = Units.FirstOrDefault(unit =>
            10 * dated.Count(row => Math.Abs(row.Days!.Value / (row.Count * Days[unit]) - 1) < 0.1) > 8 * dated.Count
        );
        var counts = rows.ConvertAll(row => row.Count);
        return borneOut switch
        {
            not null => borneOut,
            _ when counts.Max() >= 90 && counts.Min() >= 28 => "day",
            _ when counts.Max() <= 60 && counts.Min() >= 3 && counts.Exists(count => count is 6 or 12 or 24) => "month",
            _ when counts.Max() <= 5 && counts.Contains(0.5) => "year",
            _ => "",
        };
    }

    // 1 or 2 is as likely years as months, and 30 or 60 as likely days.
    private static string? LikelyUnit(double count) =>
        count switch
        {
            >= 6 and <= 48 and not (7 or 14 or 28 or 30 or 45) => "month",
            >= 90 and not 120 => "day",
            _ => null,
        };

    private static double NumberOf(string text)
    {
        if (double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number))
        {
            return number;
        }

        return text.Split('十') switch
        {
            [""] => 1,
            ["半"] => 0.5,
            [var ones] => Digit(ones),
            [var tens, var ones] => 10 * (tens.Length == 0 ? 1 : Digit(tens)) + (ones.Length == 0 ? 0 : Digit(ones)),
            _ => double.NaN,
        };

        static double Digit(string digit) =>
            "一二三四五六七八九".IndexOf(digit.Replace('两', '二').Replace('壹', '一'), StringComparison.Ordinal)
                is >= 0
                    and var index
            && digit.Length == 1
                ? index + 1
                : double.NaN;
    }

    [GeneratedRegex(
        "^((?<times>[0-9一二两三四])次/)?(每|every)?(?<count>[0-9.]{1,6}"
            + "|[半一壹二两三四五六七八九十]{1,3})?-?(?<unit>个?[年月周天日]"
            + "|[a-z]{1,7})?[.]?(/?(?<times>[0-9一二两三四])?[次检校])?$"
    )]
    private static partial Regex Shape();
}
