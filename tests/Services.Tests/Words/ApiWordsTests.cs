using Calibration.Metrology.Texts;
using Calibration.Portal.Requests;

namespace Calibration.Services.Tests.Words;

public sealed class ApiWordsTests
{
    [Theory]
    [InlineData("details.contacts[1].email: 必须填写。", "联系人 第 2 行 · 电子邮箱：必须填写。")]
    [InlineData("verificationId: 该记录正等待核验。", "该记录正等待核验。")]
    [InlineData("procedure: 必须填写。\ncredential: 不是您的密码。", "检定依据：必须填写。\n本人密码：不是您的密码。")]
    [InlineData("record.standard.serial: 必须填写。", "标准器 · 出厂编号：必须填写。")]
    [InlineData("environment.gravity: 应给出 measuredMS2，或 city", "环境条件 · 重力加速度：应给出 实测值，或 城市")]
    [InlineData("应为 IN_SERVICE、OUT_OF_SERVICE 或 RETIRED。", "应为 在用、停用 或 报废。")]
    [InlineData("台账中没有“ins_0123456789abcdef0123456789abcdef”。", "台账中没有该条目。")]
    [InlineData("为 2.4E-05，超出范围", "为 2.4×10⁻⁵，超出范围")]
    public void A_refusal_is_shown_without_the_names_that_programs_use(string said, string shown) =>
        Assert.Equal(shown, new Text("", said).InWords().Chinese);

    [Theory]
    [InlineData("客户“city PASS”已使用该名称。")]
    [InlineData("标准器 SN-2E-05 和 model-7 已停用。")]
    [InlineData("instrument.serail: 不是记录中的字段")]
    [InlineData("Sheet1!B3: 应为数字")]
    [InlineData("应为电子邮件地址，如 name@example.org。")]
    public void What_the_user_wrote_stays_as_it_is(string said) =>
        Assert.Equal(said, new Text("", said).InWords().Chinese);

    [Fact]
    public void Time_zones_begin_with_Beijing_and_have_Chinese_names_on_a_Chinese_page()
    {
        var zones = TimeZones.Choices(Language.Chinese).ToList();

        Assert.Equal(new("Asia/Shanghai", "北京时间（UTC+8）"), zones[0]);
        Assert.All(zones, zone => Assert.DoesNotContain('/', zone.Name));
        Assert.All(zones, zone => Assert.True(TimeZoneInfo.TryFindSystemTimeZoneById(zone.Value, out _), zone.Value));
        Assert.Contains(TimeZones.Choices(Language.English), zone => zone.Value == "Europe/Berlin");
    }
}
