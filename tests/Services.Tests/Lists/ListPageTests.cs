using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using Calibration.Services.Tests.Imports;
using Calibration.Services.Tests.Portal;
using Calibration.Services.Tests.Registry;
using ClosedXML.Excel;

namespace Calibration.Services.Tests.Lists;

public sealed class ListPageTests(Systems systems, Chromium chromium)
{
    private const string FirstRow = "tbody tr:first-child";

    [Fact]
    public async Task A_long_list_keeps_its_search_and_order_in_the_address_and_exports_every_match()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var rows = Enumerable.Range(1, 60).Select(number => $"压力变送器,PT-{number},北方示例化工,=1+1");
        await lab.Registrar.Client.Register.ImportLedgerAsync(
            ImportRequests.Csv($"名称,出厂编号,使用单位,型号\n压力表,Y-1,中原示例水务,\n{string.Join('\n', rows)}")
        );
        await using var tab = await chromium.SignInAsync(
            lab,
            lab.Registrar,
            "/instruments?sort=nonsense&status=77",
            "zh"
        );

        await tab.FillAsync("搜索: 名称", "北方");
        await tab.UntilAsync("the search in the address", "() => location.search.includes('q=')");
        await tab.ClickAsync("出厂编号");
        await tab.SeeAsync("出厂编号", "[aria-sort=ascending]");
        await tab.ClickAsync("出厂编号");
        await tab.SeeAsync("PT-60", FirstRow);
        await tab.ShootAsync("list-instruments");
        await tab.ClickAsync("压力变送器");
        await tab.SeeAsync("历次结果");
        await tab.Page.EvaluateExpressionAsync("history.back()");
        await tab.SeeAsync("PT-60", FirstRow);
        await tab.UntilAsync(
            "the search in its box",
            "() => document.querySelector('main .toolbar .search').value === '北方'"
        );
        await tab.ClickAsync("下一页");
        await tab.SeeAsync("PT-10", FirstRow);
        var (_, content) = await tab.DownloadAsync("导出列表");

        using var workbook = new XLWorkbook(new MemoryStream(content));
        var sheet = workbook.Worksheet(1);
        Assert.Equal(61, sheet.RowsUsed().Count());
        Assert.Equal(["压力变送器", "PT-60", "=1+1"], sheet.Row(2).Cells(1, 3).Select(cell => cell.GetText()));
        Assert.False(sheet.Cell(2, 3).HasFormula);

        await tab.ClickAsync("新增器具");
        await tab.FillAsync(
            ("名称", "压力变送器"),
            ("出厂编号", "N-1"),
            ("检定依据", "JJG 882"),
            ("搜索: 按名称", "中原")
        );
        await tab.SeeAsync("将“中原”新增为客户");
        await tab.FillAsync("搜索: 按名称", "中原示例燃气");
        await tab.ClickAsync("将“中原示例燃气”新增为客户");
        await tab.GoneAsync(".owner-row > button");
        await tab.ShootAsync("instrument-form");
        await tab.SaveAsync();

        var added = (await lab.Reader.Client.Instruments.ListInstrumentsAsync(new() { Serial = "N-1" })).Instruments[0];
        Assert.Equal("中原示例燃气", added.Customer);
        Assert.Equal(
            new MeasuringRange
            {
                Lower = 4,
                Upper = 20,
                Unit = "mA",
            },
            added.Details.Settings.Transmitter.Output
        );
    }

    [Fact]
    public async Task Short_lists_documents_and_statistics_are_sorted_and_filtered()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var today = lab.Lab.DateAt(new Desk(lab).Journal.Clock.GetUtcNow()).Iso();
        await lab.IssueAsync(ListedWork.Transmitter("T-1", "中原示例水务", today));
        await lab.IssueAsync(ListedWork.Transmitter("T-2", "北方示例化工", today, fails: true));
        await using var tab = await chromium.SignInAsync(lab, lab.Administrator, "/documents");

        await tab.SeeAsync("T-2", FirstRow);
        await tab.FillAsync("Verdict", "Pass");
        await tab.SeeAsync("T-1", FirstRow);
        await tab.ShootAsync("list-documents");
        await tab.GoAsync("/admin");
        await tab.FillAsync("Roles", "Checker");
        await tab.SeeAsync(lab.Checker.Person.Login, "tbody tr:only-child");
        await tab.ShootAsync("list-members");
        await tab.GoAsync("/statistics");
        await tab.SeeAsync("50.0", ".totals");
        await tab.ShootAsync("statistics");
        await tab.ClickAsync("By customer");
        await tab.SeeAsync("北方示例化工", "tbody");
        await tab.ClickAsync("Pass rate (%)");
        await tab.SeeAsync("北方示例化工", FirstRow);
        Assert.EndsWith(".xlsx", (await tab.DownloadAsync("Export all tables")).Name, StringComparison.Ordinal);

        await using var chinese = await chromium.SignInAsync(lab, lab.Administrator, "/statistics?by=kind", "zh");
        await chinese.SeeAsync("压力变送器", FirstRow);
        await chinese.ShootAsync("statistics");
        foreach (var list in new[] { "verifications", "standards", "customers", "due", "procedures" })
        {
            await chinese.GoAsync($"/{list}?q=没有这个");
            await chinese.SeeAsync("没有符合条件的结果");
            await chinese.GoAsync("/" + list);
            await chinese.ShootAsync("list-" + list);
        }
    }
}
