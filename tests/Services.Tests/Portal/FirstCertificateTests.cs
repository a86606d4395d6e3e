using Calibration.Contracts.Client;
using Calibration.Documents;

namespace Calibration.Services.Tests.Portal;

public sealed class FirstCertificateTests(Systems systems, Chromium chromium)
{
    [Fact]
    public async Task The_guide_leads_from_an_empty_system_to_a_first_certificate()
    {
        await using var system = await systems.StartAsync(options => options);
        await using var tab = await chromium.OpenAsync(system.Deployment.Url, "zh-CN");
        var (password, temporary) = (StaffedLab.NewPassword(), StaffedLab.NewPassword());
        await tab.GoAsync("/");
        Assert.Equal("/setup", tab.Path);
        await tab.GoAsync("/setup?code=" + system.Deployment.SetupCode);
        foreach (
            var (label, text) in new[]
            {
                ("机构名称", "示例计量院"),
                ("实验室名称", "压力室"),
                ("姓名", "管理员"),
                ("登录名", "first"),
                ("密码", password),
                ("再次输入", password),
            }
        )
        {
            await tab.FillAsync(label, text);
        }

        await tab.ShootAsync("setup");
        await tab.LeaveAsync(() => tab.ClickAsync("完成初始化并登录"));
        await tab.SeeAsync("从这里到第一份证书");
        await tab.ShootAsync("guide");
        await tab.AnswerAsync("由我担任: 检定员");
        foreach (var (role, login) in new[] { ("核验员", "checker"), ("批准人", "approver") })
        {
            await tab.AnswerAsync("添加人员: " + role, ("姓名", role), ("登录名", login), ("临时密码", temporary));
            await tab.SeeAsync("登录名 " + login, ".guide");
        }

        await tab.SeeAsync("证书设置中缺少", ".guide");
        await tab.ClickAsync("去填写");
        await tab.SendAsync(
            "修改设置",
            ("授权证书号", "示例法计 1 号"),
            ("地址", "示例路 1 号"),
            ("电话", "000-00000000")
        );
        await tab.ClickAsync("今日");
        await tab.SeeAsync("证书设置", ".guide .done");

        await tab.ClickAsync("新建检定");
        await tab.DropAsync(Checkout.PathOf("examples", "records", "piston-gauge.json"));
        await tab.SeeAsync("STD-1033", "dialog");
        await tab.ShootAsync("register-from-file");
        await tab.AnswerAsync(null);
        await tab.SeeAsync("合格", ".judgement header");
        await tab.AnswerAsync("签字并提交", ("本人密码", password));
        await tab.SeeAsync("核验批准中", ".page-header");

        await SignAsAsync("checker", "核验签字");
        await SignAsAsync("approver", "批准签发");
        var (name, pdf) = await tab.DownloadAsync("下载 PDF");

        Assert.EndsWith(".pdf", name);
        Assert.True(PdfSeal.Verify(pdf).Intact);
        await tab.ClickAsync("今日");
        await tab.SeeAsync("没有待您签字的记录");
        Assert.DoesNotContain("第一份证书", await tab.TextAsync());

        async Task SignAsAsync(string login, string signature)
        {
            await tab.GoAsync("/signin");
            await tab.SignInAsync(login, temporary);
            foreach (
                var (label, text) in new[] { ("当前密码", temporary), ("新密码", password), ("再次输入", password) }
            )
            {
                await tab.FillAsync(label, text);
            }

            await tab.LeaveAsync(() => tab.ClickAsync("修改密码"));
            await tab.ClickAsync("查看核验与批准");
            await tab.AnswerAsync(signature, ("本人密码", password));
        }
    }
}
