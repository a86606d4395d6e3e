using System.IO.Compression;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Services.Tests.Orders;

namespace Calibration.Services.Tests.Portal;

/// <summary>A lab's real day, counted. A click, a filled field or a chosen file is one action; readings and signing in are none.</summary>
public sealed class ThirtyTransmittersTests(Systems systems, Chromium chromium, ITestOutputHelper output)
{
    private const int Count = 30;
    private int actions;
    private int passwords;

    [Fact]
    public async Task They_go_from_a_customer_s_list_to_handed_over_certificates_in_60_actions_and_three_passwords()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await lab.RegisterAsync(new(LabWork.Case("jjg882-annex-d")) { Customer = "" });

        await using var reception = await chromium.SignInAsync(lab, lab[Role.Receptionist], "/", "zh");
        var order = await ReceiveAsync(lab, reception);
        await VerifyAsync(lab, order);
        await SignAllAsync(lab, lab.Checker);
        await SignAllAsync(lab, lab.Approver);

        await reception.SeeAsync("待领取", ".page-header");
        actions++;
        var (_, zip) = await reception.DownloadAsync("下载全部证书");
        await Act(reception.ClickAsync("办理领取"));
        await Act(reception.FillAsync("领取人", "客户经办人"));
        await Act(reception.SaveAsync());
        await reception.ShootAsync("day-handed-over");

        using var certificates = new ZipArchive(new MemoryStream(zip));
        Assert.Equal(Count, certificates.Entries.Count(entry => entry.Name.EndsWith(".pdf", StringComparison.Ordinal)));
        Assert.Equal(
            Order.Types.State.Completed,
            Assert.Single((await lab.Reception().ListOrdersAsync(new())).Orders).State
        );
        output.WriteLine($"{actions} actions, {passwords} passwords");
        Assert.InRange(actions, 1, 60);
        Assert.Equal(3, passwords);
    }

    private async Task<Order> ReceiveAsync(TestLab lab, Tab tab)
    {
        using var folder = new TestFolder();
        var rows = Enumerable
            .Range(1, Count)
            .Select(number => $"压力变送器,示例仪器厂,EX-1,T-{number:00},0~2MPa,0.1,4~20mA\n");
        await File.WriteAllTextAsync(
            folder.PathOf("清单.csv"),
            "名称,制造厂,型号,出厂编号,量程,准确度等级,输出\n" + string.Concat(rows)
        );

        await Act(tab.ClickAsync("委托单"));
        await Act(ClickAsync(tab, "a[href='/orders/new']"));
        await Act(tab.FillAsync("客户", "示例化工有限公司"));
        await Act(tab.DropAsync(folder.PathOf("清单.csv")));
        await tab.SeeAsync($"器具（{Count} 台）");
        await Act(tab.FillAsync("约定完成日期", "2099-01-01"));
        await Act(tab.FillAsync("全部分派给", "检定员"));
        await Act(tab.ClickAsync("受理"));
        await tab.SeeAsync("T-30", ".order-items");
        return Assert.Single((await lab.Reception().ListOrdersAsync(new())).Orders);
    }

    private async Task VerifyAsync(TestLab lab, Order order)
    {
        await using var tab = await chromium.SignInAsync(lab, lab.Verifier, "/", "zh");
        await Act(tab.ClickAsync(order.Number));
        await Act(tab.ClickAsync("全部开始检定"));
        await Act(tab.FillAsync("检定类别", "后续检定"));
        await tab.SeeAsync("STD-", ".choices");
        await Act(tab.ClickAsync($"开始记录（{Count} 件）"));

        await Act((await tab.FieldAsync("压力类型")).PressAsync("1"));
        await Act(tab.TypeAsync("环境温度 (1)", "20.1"));
        await Act(tab.TypeAsync("相对湿度", "52"));
        await Act(tab.TypeAsync("恒温时间", "3"));
        await Act(tab.TypeAsync("绝缘电阻 (1)", ">500"));
        await Act((await tab.FieldAsync("外观")).PressAsync("1"));
        await tab.SavedAsync();

        const string actualPressures = "[id^='all|'][id*='readings[']";
        var points = await tab.Page.EvaluateFunctionAsync<decimal[]>(
            "cells => [...document.querySelectorAll(cells)].map(cell => parseFloat(cell.closest('tr').cells[0].textContent))",
            actualPressures
        );
        await tab.PasteAsync(
            actualPressures,
            points.Select(point => Enumerable.Repeat<object?>(4.001m + (8 * point), Count).Prepend(point))
        );
        await tab.SavedAsync();
        await tab.SeeAsync("合格", "thead th:last-child");
        await tab.ShootAsync("day-sheet");

        await Act(tab.ClickAsync("签字并全部提交"));
        await SignAsync(tab, lab.Verifier.Password);
    }

    private async Task SignAllAsync(TestLab lab, StaffAccount signer)
    {
        await Eventually.ReadAsync(
            async () => await signer.Client.Reviews.ListReviewsAsync(new() { WaitingForMe = true }),
            list => list.Reviews.Count == Count
        );
        await using var tab = await chromium.SignInAsync(lab, signer, "/", "zh");
        await Act(ClickAsync(tab, ".sidebar a[href='/reviews']"));
        await Act(ClickAsync(tab, "th input:enabled"));
        await Act(tab.ClickAsync($"（{Count}）"));
        await SignAsync(tab, signer.Password);
    }

    private async Task SignAsync(Tab tab, string password)
    {
        await tab.FieldAsync("本人密码");
        foreach (var warning in await tab.Page.QuerySelectorAllAsync("dialog .acknowledgement"))
        {
            await Act(warning.EvaluateFunctionAsync("box => box.click()"));
        }

        passwords++;
        await Act(tab.FillAsync("本人密码", password));
        await Act(tab.SaveAsync());
    }

    private static async Task ClickAsync(Tab tab, string selector) =>
        await (
            await tab.UntilAsync(selector, "selector => document.querySelector(selector)", selector)
        ).EvaluateFunctionAsync("one => one.click()");

    private Task Act(Task action)
    {
        actions++;
        return action;
    }
}
