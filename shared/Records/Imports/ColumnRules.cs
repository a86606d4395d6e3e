using System.Text.RegularExpressions;
using Calibration.Contracts.V1;
using Calibration.Records.Values;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Records.Imports;

/// <summary>A meaning that a heading may have. Up to <see cref="Doubtful"/>, the column's values must bear it out.</summary>
internal readonly record struct Guess(Meaning Meaning, int Score)
{
    public const int Doubtful = 5;
}

/// <summary>
/// What headings mean. They are known by how they are built, not from a list: 检验时间, 校准日期 and 上次检测日期 are one heading.
/// The first rule that fits a heading's <see cref="Key"/> decides.
/// </summary>
internal static partial class ColumnRules
{
    private const string Thing = "(器具|仪器|仪表|设备|量具|标准器?|样品|衡器|表计?|表具|变送器|工具)";
    private const string Item = "(instrument|equipment|equip|device|gau?ge|standard|item|tool|unit|asset|uut|dut)";
    private const string Number = "(no|nr|num|number|id|code|ref)";
    private const string Last = "(last|latest|previous|prev|prior|current|recent|this)?";

    private static readonly Rule[] Devices =
    [
        new("^(序号?|顺序号|行号|项次|s[rl]?no|index|seq|row|line|itemno)$", 10, Meaning.RowNumber),
        new("(备注|说明|附注)$|^(remarks?|notes?|comments?)$", 10, Meaning.Remarks),
        // What looks like a date, a period or a number of ours, and is another.
        new(
            "(出厂|生产|制造|购[置买入进]|采购|启用|投[用运产]|安装|入[库厂账]|领用|验收|登记|录入|更新|创建"
                + "|填[表报写]|报废|停用|封存|维[修保护]|保养|核查|(?<!下次|计划)送检|收件|发证|发放|使用)(日期|年月"
                + "|周期|年限)",
            10,
            Meaning.Unused
        ),
        new("(提醒|提前|剩余|距离|是否.*[到过超]期|到期(提示|状态|天数))|(核查|保修|质保)", 10, Meaning.Unused),
        new(
            "^(purchase|install|commission|manufactur(e|ed|ing)date|dateof(manuf|purch|install)|received"
                + "|warranty|maint|days(left|to|until|remaining|overdue))",
            10,
            Meaning.Unused
        ),
        new(
            "^(数量|台数|单价|金额|原值|价格|照片|图片|附件|分度值|分辨[力率]|qty|quantity|price|cost|photo|resolution)$|(人|人员|员|电话|费用?|方式|介质)$",
            10,
            Meaning.Unused
        ),
        new("输出.*(下限|上限|单位)|output(min|max|low|high|upper|unit)", 10, Meaning.Unused),
        new("^有效面积最大允许误差$|^mpeofarea$", 10, Meaning.AreaMpe),
        new("误差读数项$|^mpepartofreading$", 10, Meaning.MpeOfReading),
        new("误差量程项$|^mpepartofspan$", 10, Meaning.MpeOfSpan),
        new("误差固定项$|^mpeconstantpart$", 10, Meaning.MpeAbsolute),
        new("apmax$", 10, Meaning.AreaAtLimit),
        new("(有效面积|effectivearea)(a0)?$|^(上周期)?a0$", 10, Meaning.Area),
        new("形变系数λ?$|^(上周期)?λ$|^(distortioncoefficient|lambda)$", 10, Meaning.Distortion),
        new("膨胀系数(之和)?$|expansioncoefficients?$", 10, Meaning.Expansion),
        new("国家基准$|^(national)?primary(standard)?$", 10, Meaning.Primary),
        new("(周期|间隔|频[率次])单位$|(interval|frequency|freq)(units?|uom)$", 10, Meaning.IntervalUnit),
        new(
            "有效(期限?|日期)(至|止|到|截止(日期?)?)?$|有效(至|截止日期?)$|(到期|失效|截止|过期)(日期?)?$",
            10,
            Meaning.ValidUntil
        ),
        new("^(下一?次|应检|复检|再检|下检|下期|建议).*(日期?|检定)$", 9, Meaning.ValidUntil),
        new("^(计划|预计|拟).*(日期?|检定)$", 4, Meaning.ValidUntil),
        new(
            "^(cal|cert|certificate)?(valid(until|to|till|thru|through|upto|ity)(date)?|exp(iry|ires"
                + "|iration)?(date|on)?)$",
            10,
            Meaning.ValidUntil
        ),
        new(
            "^(date)?(of)?(next|re)?(cal)?(next)?due(date|on|by|cal|forcal)?$|^(date)?(of)?(next|re)cal(date|on"
                + "|by)?$|^next(date)?$",
            9,
            Meaning.ValidUntil
        ),
        new("(检定|受检|周检|[上本末]检|确认)(日期?|年月日?)$|^(上一?次|本次|最近|末次)(检定|日期)$", 10, Meaning.Date),
        new(
            $"^(date)?(of)?{Last}cal{Last}(date|on|done|doneon)$|^date(of)?{Last}cal$|^(last|latest|previous"
                + "|prior|current|this)(cal|date"
                + "|done)$|^cert(ificate)?date$",
            10,
            Meaning.Date
        ),
        new("^(日期|date|cal|检定|证书日期)$", 5, Meaning.Date),
        new(
            "^(.*(检定|确认|周检|复检|复校))?(周期|间隔|频[率次])$|^(cal|recal)?(interval|frequency|freq|period|cycle|periodicity)$",
            10,
            Meaning.Interval
        ),
        new("(证书|报告|合格证|检定证|证件)编?(号|no)$|^检定编?号$", 10, Meaning.Certificate),
        new($"^{Last}(cal)?(certificate|cert|report){Number}?$|^(检定)?证书$", 9, Meaning.Certificate),
        new("(检定|发证|承检|出证|外检)(机构|单位|部门|方|实验室)(名称)?$|^(计量)?机构(名称)?$", 10, Meaning.Issuer),
        new(
            "^(cal|issued|performed)by$|^(cal|service)(lab|laboratory|vendor|agency|provider|house|company"
                + "|supplier|source)$|^issuer$",
            10,
            Meaning.Issuer
        ),
        new("(结论|结果)$|^是否合格$|^(cal)?(results?|verdict|passfail|outcome)$", 10, Meaning.Verdict),
        new(
            "(依据|规程|规范)(文件|名称|编?号|标准)?$|^(cal)?(procedure|regulation|method)(no|number)?$",
            10,
            Meaning.Procedure
        ),
        new(
            "^(是否|属于)*(强检|强制(检定)?)(非强检|与否|标[识志]|类别|属性)?$|^mandatory(cal)?$",
            10,
            Meaning.Mandatory
        ),
        new("^(检定|证书)(状态|情况)$|^calstatus$", 5, Meaning.Verdict),
        new($"(状态|状况)(标识)?$|^(使用|在用)情况$|^{Item}?(status|state)$", 10, Meaning.Status),
        new(
            "^(出厂|制造|生产|产品|原厂|厂家|机身|本体|表身|铭牌|钢印|序列)(序列?|编)?(号|no)|序列号$|出厂(序|编)?号$",
            10,
            Meaning.Serial
        ),
        new(
            $"^(mfr|mfg|manufacturers?|makers?|factory|{Item})?(serial|ser){Number}?$|^(mfr|mfg|{Item})sn$",
            10,
            Meaning.Serial
        ),
        new("(管理|计量|内部|统一|本厂|厂内|企业|公司|自|台[账帐]|内控)编号$|^(管理|自编)号$", 10, Meaning.AssetNumber),
        new(
            $"资产编?号$|^(asset|control|inventory|internal|plant)(tag)?{Number}?$|^{Item}id(no|number)?$",
            9,
            Meaning.AssetNumber
        ),
        new($"位编?号$|^{Item}?tag({Number}|name)?$|^kks", 8, Meaning.AssetNumber),
        new(
            $"^(.{{0,4}}({Thing}编?|[计阀器仪]编)号|sn|{Item}(no|nr|number|code))$",
            7,
            Meaning.Serial,
            Meaning.AssetNumber
        ),
        new("^(编号|no|nr|number)$", 6, Meaning.Serial, Meaning.AssetNumber),
        new("^(id|idno|idnumber|identification(no|number)?|code|条码号?)$", 6, Meaning.AssetNumber),
        new(
            "^(生产|制造|出厂)(厂[家商]?|商|单位|企业|公司)(名称?|品牌)?$|^(设备|仪表|仪器)?(厂[家商]"
                + "|品牌)+(名称)?$|^(manufacturer|maker|make|brand|mfr|mfg|manuf|oem)(name)?$",
            10,
            Meaning.Manufacturer
        ),
        new(
            "^(送检|委托|申请|受检|客户|用户)(单位|方|企业)?(名称|全称)?$|^(customer|owner|client)(name)?$",
            10,
            Meaning.Customer
        ),
        new(
            "^(使用|所属|产权|所在)(单位|企业|公司)(名称)?$|^(单位|企业|公司)名称$|^company(name)?$",
            9,
            Meaning.Customer
        ),
        new(
            "^(使用|所属|所在|保管|责任|领用|管理)?(部门|科室)(名称)?$|^(department|dept)$",
            7,
            Meaning.Customer,
            Meaning.Location
        ),
        new("(地点|位置|部位|场所)([及和].{1,4})?$|^(.*location|place|site|room|loc|whereused)$", 10, Meaning.Location),
        new(
            "^(使用|所属|所在|安装)?(车间|装置|区域|工段|岗位|站场|场站|测点)(名称)?$|^(area|plant|building|service)$",
            7,
            Meaning.Location
        ),
        new(
            "输出(信号|范围|电流|值|类型)*$|^信号(类型|范围|制式)?$|^(output|signal)(signal|range|type)?$",
            10,
            Meaning.Output
        ),
        new("(量程|压力|测量|范围)单位$|^(range|pressure|eng|engineering)units?$", 10, Meaning.Unit),
        new("^(计量单位|units?|uom|eu|unitofmeasure(ment)?)$", 5, Meaning.Unit, Meaning.IntervalUnit),
        new("^单位$", 5, Meaning.Unit, Meaning.IntervalUnit, Meaning.Issuer, Meaning.Customer),
        new(
            "^(测量|量程|范围)*(下限值?|最小值?|起点)$|^(range)?(lower|low|min|minimum|lrv|from)(limit|range|value)?$",
            10,
            Meaning.Lower
        ),
        new(
            "^(测量|量程|范围)*(上限值?|最大值?|终点)$|^(range)?(upper|high|max|maximum|urv|to)(limit|range|value)?$",
            10,
            Meaning.Upper
        ),
        new(
            "^(?!报警|工作|使用|适用).*(测量范围|量程(范围)?)$|^(measuring|measurement|pressure|cal|instrument|input)?range(size)?$",
            10,
            Meaning.Range
        ),
        new(
            "^(测试|压力|刻度|量值|示值|检定|输入|计量|标称)?范围$|^(量限|span|fullscale|scale|capacity)$",
            8,
            Meaning.Range
        ),
        new("(准确度|精确?度)(等级|级别)?|^(accuracy|precision)(class|grade)?$", 10, Meaning.AccuracyClass),
        new("(允许误差|允差|误差限)$|^(mpe|maximumpermissibleerror|tolerance)$", 10, Meaning.Mpe),
        new("^(等级|级别|class|grade)$", 5, Meaning.AccuracyClass),
        new(
            "(器具|仪器|仪表|量具|标准器|表计?|变送器|仪器设备|测量设备|计量设备)名称?(及?(规格|型号))*$"
                + "|^(instrument|gau?ge|standard)(name|description|desc)$",
            10,
            Meaning.Name
        ),
        new(
            $"^(.{{0,2}}(设备|样品|资产|产品|物品|物料|工具|标准))?(名称|品名)(及?(规格|型号))*$|^{Item}?name$|^{Item}(description|desc)$",
            8,
            Meaning.Name
        ),
        new("型号(规格|及规格)?$|^(make|manufacturer)?(and)?(type)?model(no|number|type)?$", 10, Meaning.Model),
        new("规格$|^(part(no|number)|pn|spec|specification)$", 8, Meaning.Model),
        new($"^(description|desc|nomenclature|instrument|equipment|device|standard|(计量)?{Thing})$", 7, Meaning.Name),
        new($"^{Item}?type$", 5, Meaning.Name, Meaning.Model),
        new("(类[别型]|种类|分类|性质|属性)$|^(category|kind|item|gau?ge)$", 5, Meaning.Name, Meaning.Mandatory),
    ];

    private static readonly Rule[] Customers =
    [
        new("^(序号?|顺序号|行号|s[rl]?no|sn|index)$", 10, Meaning.RowNumber),
        new("(备注|说明)$|^(remarks?|notes?|comments?)$", 10, Meaning.Remarks),
        new(
            "(传真|邮编|邮政编号|[账帐]号|开户行|开户银行|简称|日期)$|^(fax|zip|postcode|postalcode|website)",
            10,
            Meaning.Unused
        ),
        new("(邮箱|电子邮件|邮件)(地址)?$|e?mail(address)?$", 10, Meaning.Email),
        new(
            "(电话|手机)(编?号)?$|^联[系络]方式$|(phone|tel|mobile|cell)(no|number)?$|^contact(no|number)$",
            10,
            Meaning.Phone
        ),
        new("(地址|住所)$|address$", 10, Meaning.Address),
        new("联[系络]人(姓名)?$|^(primary|main)?contact(person|name)?$|^(attention|attn)$", 10, Meaning.Contact),
        new("^(经办人|负责人|对接人|计量员|姓名)$", 7, Meaning.Contact),
        new(
            $"^(客户|单位|企业|委托方)(编号|代号|id)$|^(customer|client|account|company|cust){Number}$",
            10,
            Meaning.Code
        ),
        new("信用编号$|^(税号|纳税人识别号|组织机构编号)$", 8, Meaning.Code),
        new($"^(编号|{Number})$", 6, Meaning.Code),
        new(
            "^(客户|委托|送检|使用|受检|申请|用户)(单位|方|企业)?(名称|全称)?$|^(单位|企业|公司|机构)(名称"
                + "|全称)$|^(customer|client|company|organi[sz]ation|account|business)(name)?$",
            10,
            Meaning.Customer
        ),
        new("^(单位|企业|公司|名称)$", 7, Meaning.Customer),
        new("^name$", 7, Meaning.Customer, Meaning.Contact),
    ];

    /// <summary>What a heading may mean, the likeliest first; nothing if it is unknown.</summary>
    public static Guess[] Guesses(string key, LedgerKind kind) =>
        Array.Find(kind == LedgerKind.Customers ? Customers : Devices, rule => rule.Pattern.IsMatch(key))?.Guesses
        ?? [];

    /// <summary>A heading's letters and digits, with one word for all that mean the same.</summary>
    public static string Key(string heading)
    {
        var key = Verifying().Replace(Typing.Key(string.Concat(heading.Select(Simplified))), "检定");
        key = Calibrating().Replace(Numbering().Replace(key, "编号"), "cal");
        return key.Replace("时间", "日期", StringComparison.Ordinal);
    }

    private static char Simplified(char letter)
    {
        const string Traditional =
            "廠編號稱檢驗準證書週單儀錶規範圍產設備狀態結論級時間測點機構製註確計資頻戶聯絡電話碼";
        const string Simple = "厂编号称检验准证书周单仪表规范围产设备状态结论级时间测点机构制注确计资频户联络电话码";
        var index = Traditional.IndexOf(letter, StringComparison.Ordinal);
        return index < 0 ? letter : Simple[index];
    }

    [GeneratedRegex(
        "((检定|检验|检测|校验|检校|校检|校正|标定|鉴定|溯源|计量(?=日期|时间|周期|证书|结))[或及和]?)+|检校"
    )]
    private static partial Regex Verifying();

    [GeneratedRegex("编码|号码|代码")]
    private static partial Regex Numbering();

    [GeneratedRegex("(calibrat(ion|ed|e)|calib|verif(ication|ied)|inspect(ion|ed)|certified|(?<!la)test(ed)?)+")]
    private static partial Regex Calibrating();

    private sealed class Rule(string pattern, int score, params Meaning[] meanings)
    {
        public Regex Pattern { get; } = new(pattern, RegexOptions.ExplicitCapture);

        public Guess[] Guesses { get; } = Array.ConvertAll(meanings, meaning => new Guess(meaning, score));
    }
}
