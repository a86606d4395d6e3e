using System.Text.RegularExpressions;
using Calibration.Records.Values;

namespace Calibration.Records.Imports;

/// <summary>Knows the names of kinds of instrument, in a cell or within a title.</summary>
internal static partial class InstrumentKinds
{
    /// <summary>Whether a text is the name of an instrument of some kind.</summary>
    public static bool IsName(string text) =>
        text.Length <= 60 && NameEnding().IsMatch(text) && !Generic().IsMatch(text);

    /// <summary>Whether a title begins a new list or section, whose kind may be another.</summary>
    public static bool BeginsList(string title) => Decoration().IsMatch(Typing.Fold(title));

    /// <summary>Whether a title is numbered, as 二、差压变送器 is.</summary>
    public static bool IsSection(string title) => Decoration().Match(Typing.Fold(title)) is { Success: true, Index: 0 };

    /// <summary>The one kind that a title or a sheet's name gives: 压力变送器 in 某厂压力变送器台账. Null if it gives none, or several.</summary>
    public static string? InTitle(string title)
    {
        if (title.Length > Typing.Longest)
        {
            return null;
        }

        var text = Abbreviation().Replace(Typing.Fold(title), match => Unabbreviated(match.Value));
        var kinds = Known().Matches(text).Select(match => match.Groups["kind"].Value).Distinct().ToList();
        if (kinds.Count > 0)
        {
            return kinds is [var only] && !Several().IsMatch(text) ? char.ToUpperInvariant(only[0]) + only[1..] : null;
        }

        var bare = Decoration().Replace(text, "").Trim();
        return bare.Length <= 10 && bare.All(char.IsLetter) && IsName(bare) && !Place().IsMatch(bare) ? bare : null;
    }

    private static string Unabbreviated(string abbreviation) =>
        abbreviation switch
        {
            "压变" => "压力变送器",
            "温变" => "温度变送器",
            _ => "差压变送器",
        };

    [GeneratedRegex("(差压变|压变|差变|温变)(?!送)")]
    private static partial Regex Abbreviation();

    [GeneratedRegex(
        "(?<kind>(数字式?|数显|精密|一般|普通|耐震|抗震|防震|电接点|膜盒|膜片|隔膜|不锈钢|智能|远传|氧气?"
            + "|乙炔|氨用?|双?活塞式|弹簧管式?|双金属|玻璃|电磁|涡街|涡轮|质量|雷达|红油|电子|游标|外径|内径|分析"
            + "|可燃|有毒)*"
            + "((微?差压|微?压差|压力|绝压|微压|血压|真空|温湿?度|液位|流量|气体)+(变送器|传感器|控制器|报警[器仪]|[检探]测[器仪]|开关|表|计)"
            + "|安全阀|热电[偶阻]|卡尺|千分[尺表]|百分表|天平|砝码|[台磅]?秤|万用表|电[流压能]表|兆欧表|扭[力矩]扳手|变送器))"
            + @"|\b(?<kind>((digital|differential|absolute|dial|test|pressure|vacuum|dp|temperature|level|flow"
            + @"|torque|safety|relief) )*"
            + @"(gau?ge|transmitter|transducer|switch|manometer|thermometer|thermocouple|caliper|micrometer|wrench"
            + @"|valve|multimeter))(e?s)?\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Known();

    [GeneratedRegex(@"(表|计|器|阀)[、及和与]|等(计量|仪)|\band\b|&", RegexOptions.IgnoreCase)]
    private static partial Regex Several();

    [GeneratedRegex(
        @"(表|计|仪|器|阀|尺|秤|天平|砝码|开关|热电[偶阻]|量块|规|扳手|压变)([(（].*[)）])?$|\b(gau?ge"
            + @"|transmitter|transducer|switch|sensor|\w*meter|calipers?|wrench|valve|calibrator|indicator"
            + @"|controller|tester|balance|scale|thermocouple|recorder)s?\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NameEnding();

    [GeneratedRegex(
        "^(计量|测量|强检|其[他它])?(仪器|仪表|衡器|标准器)+$|(续|附|总|汇总|一览|明细|统计|登记|记录|计划|工作|列|报|样)表$|[合总小统设]计$"
    )]
    private static partial Regex Generic();

    [GeneratedRegex(
        @"^\(?[一二三四五六七八九十0-9]{1,3}[、.)]|(管理|检定|校准|计量)*(台[账帐]|清单|一览表|明细表?|登记表)$|\b(list|register|log)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Decoration();

    [GeneratedRegex("厂|公司|车间|站|部|锅炉|压缩|分离|反应|换热|容器")]
    private static partial Regex Place();
}
