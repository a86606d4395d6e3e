using System.Text.RegularExpressions;
using Calibration.Contracts.V1;
using Calibration.Records.Values;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records.Imports;

/// <summary>A column's heading, taken apart.</summary>
/// <param name="Text">As the file has it.</param>
/// <param name="Unit">The unit that it gives, or the order of day and month.</param>
/// <param name="Round">Which of several verifications it is about, such as 2025 or 上次.</param>
internal sealed partial record ColumnHeading(string Text, Guess[] Guesses, string Unit, string Round)
{
    public static ColumnHeading None { get; } = new("", [], "", "");

    public int Score => Guesses is [var best, ..] ? best.Score : 0;

    public bool MayBe(Meaning meaning) => Array.Exists(Guesses, guess => guess.Meaning == meaning);

    public static ColumnHeading Of(string text, LedgerKind kind)
    {
        if (text.Length > Typing.Longest)
        {
            return None with { Text = text };
        }

        var folded = Typing.Fold(text).Trim(':', '*', ' ');
        var bare = Year().Replace(folded, "").Replace("#", " no", StringComparison.Ordinal);
        var (name, unit) = SplitUnit(bare);
        var plain = Brackets().Replace(name, "");

        // 是否强检(是/否) has a hint in its brackets, and 名称 Name is in two languages.
        string[] readings =
        [
            bare,
            name,
            plain,
            NotChinese().Replace(plain, ""),
            Chinese().Replace(plain, ""),
            plain.Split('/')[0],
        ];
        var guesses = readings
            .Distinct()
            .Select(reading => ColumnRules.Guesses(ColumnRules.Key(reading), kind))
            .FirstOrDefault(found => found.Length > 0, []);
        var round = Year().Match(folded) is { Success: true } year ? year : Tense().Match(folded);
        return new(text, guesses, unit, round.Value.ToUpperInvariant());
    }

    /// <summary>This heading below another: 单位 under 检定情况 is 检定单位, and 下限 under 量程(MPa) has its unit.</summary>
    public ColumnHeading Under(ColumnHeading group, LedgerKind kind)
    {
        if (Text.Length == 0 || Text == group.Text)
        {
            return group;
        }

        var both = $"{group.Text} {Text}".Trim();
        if (IsUnit(Text))
        {
            return group with { Text = both, Unit = Typing.Fold(Text).Trim('(', ')', '[', ']') };
        }

        var topic = Filler().Replace(Brackets().Replace(Typing.Fold(group.Text), ""), "");
        ColumnHeading[] readings = [Of(topic + Text, kind), this, Of(Text + topic, kind)];
        var best = readings.MaxBy(reading => reading.Score)!;
        return new(both, best.Guesses, Unit.Length > 0 ? Unit : group.Unit, Round.Length > 0 ? Round : group.Round);
    }

    /// <summary>Whether a cell has nothing but a unit, with or without brackets.</summary>
    public static bool IsUnit(string text) =>
        CellUnits.InBrackets(text) is not null || LooseIntervals.UnitOf(text.Trim('(', ')', '（', '）')) is not null;

    private static (string Name, string Unit) SplitUnit(string heading)
    {
        if (LooseDates.OrderIn(heading) is { } order)
        {
            return (heading, order);
        }

        for (var i = 1; i < heading.Length; i++)
        {
            var afterChinese = !char.IsAscii(heading[i - 1]) && (char.IsAscii(heading[i]) || i == heading.Length - 1);
            var unit = UnitWords().Replace(heading[i..], "").Trim('(', ')', '[', ']', '/', ',', '_', ' ');
            if ((afterChinese || "([/, _".Contains(heading[i], StringComparison.Ordinal)) && IsUnit(unit))
            {
                return (heading[..i], unit);
            }
        }

        // A unit that we do not know, such as inH2O, must not be dropped.
        return (heading, StrangeUnit().Match(heading).Groups[1].Value);
    }

    [GeneratedRegex("(?<![0-9])20[0-9]{2}(?![0-9])(年度?)?|第[0-9一二三四五六]次|[上下]半年")]
    private static partial Regex Year();

    [GeneratedRegex(@"上一?次|前次|本次|\b(last|previous|current|latest)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Tense();

    [GeneratedRegex(@"[(\[][^)\]]*[)\]]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"[^\u4E00-\u9FFF]")]
    private static partial Regex NotChinese();

    [GeneratedRegex(@"[\u4E00-\u9FFF]")]
    private static partial Regex Chinese();

    [GeneratedRegex("情况|信息|记录|数据|details|info(rmation)?|data", RegexOptions.IgnoreCase)]
    private static partial Regex Filler();

    [GeneratedRegex(@"单位:|(?<=[( ])in ")]
    private static partial Regex UnitWords();

    [GeneratedRegex(@"\(([^()\u4E00-\u9FFF]{1,7})\)$")]
    private static partial Regex StrangeUnit();
}
