using Calibration.Contracts.V1;
using Calibration.Services.Tests.Portal;

namespace Calibration.Services.Tests.Orders;

public sealed class OrderPageTests(Systems systems, Chromium chromium)
{
    [Fact]
    public async Task Reception_scans_drops_pastes_and_picks_and_later_finds_and_hands_over_what_is_done()
    {
        var (lab, record) = (await (await systems.EmbeddedAsync()).NewLabAsync(), LabWork.Case("jjg882-annex-d"));
        await lab.RegisterAsync(new(record) { Instrument = new(record.Instrument) { Serial = "PICKED" } });
        await lab.RegisterAsync(record);
        using var folder = new TestFolder();
        await File.WriteAllTextAsync(
            folder.PathOf("清单.csv"),
            "名称,出厂编号,量程,输出\n压力变送器,T-1,0~2MPa,4~20mA\n压力变送器,无,0~2MPa,4~20mA\n"
        );
        await using var tab = await chromium.SignInAsync(lab, lab[Role.Receptionist], "/orders/new", "zh");

        await ScanAsync(record.Instrument.Serial);
        await tab.SeeAsync("已登记的客户");
        await tab.DropAsync(folder.PathOf("清单.csv"));
        await tab.SeeAsync("清单中有 1 行有误");
        await tab.SendAsync("粘贴", ("粘贴含表头", "名称\t出厂编号\n压力变送器\tT-2"));
        await tab.SeeAsync("“清单.csv”中未加入委托单的行");
        await tab.ClickAsync("从台账选择");
        await (await tab.FieldAsync(record.Instrument.Name + " · PICKED")).ClickAsync();
        await tab.ClickAsync("加入 1 台");
        await tab.GoneAsync("dialog");
        await ScanAsync("T-3");
        await tab.TextAsync("dialog[open]");
        await tab.FillAsync("名称", "压力表");
        await tab.SaveAsync();
        await tab.SeeAsync("器具（5 台）");
        await tab.FillAsync(
            ("货位, 全部器具", "A3"),
            ("受理日期", record.Date),
            ("约定完成日期", "2099-01-01"),
            ("全部分派给", "检定员")
        );
        await tab.ShootAsync("order-new");
        await tab.ClickAsync("受理");
        await tab.SeeAsync("货位 A3", ".order-items");
        var order = Assert.Single((await lab.Reception().ListOrdersAsync(new())).Orders);
        Assert.Equal(
            [record.Instrument.Serial, "T-1", "T-2", "PICKED", "T-3"],
            order.Items.Select(item => item.Device.Serial)
        );

        await using var verifier = await chromium.SignInAsync(lab, lab.Verifier, "/");
        await verifier.SeeAsync(order.Number);
        await verifier.ShootAsync("order-today");
        await verifier.ClickAsync(order.Number);
        await verifier.SeeAsync("Open all");
        await lab.IssueAsync(record, register: false);
        await lab.UntilAsync(order, OrderItem.Types.State.Ready);

        await tab.GoAsync("/orders?q=" + Uri.EscapeDataString(record.Instrument.Serial));
        await tab.SeeAsync("待领取", "tbody small");
        await tab.ShootAsync("orders");
        Assert.StartsWith("委托明细", (await tab.DownloadAsync("导出财务明细")).Name, StringComparison.Ordinal);
        await tab.ClickAsync(order.Number);
        await tab.SendAsync("办理领取", ("领取方式", "快递"), ("快递单号", "SF0012"));
        await tab.SeeAsync("SF0012", ".order-items");
        await (await tab.FieldAsync(order.Items[4].SlipNumber)).ClickAsync();
        await tab.SeeAsync("已选 1 台");
        await tab.SendAsync("退检", ("原因", "指针脱落"));
        await tab.SeeAsync("指针脱落", ".order-items");
        await tab.GoneAsync(".order-items :checked");
        await tab.SendAsync("修改收样信息, " + order.Items[1].SlipNumber, ("附件", "三阀组"));
        await tab.SendAsync("修改委托单", ("证书单位名称", "示例分厂"));
        await tab.SeeAsync("示例分厂", ".facts");
        await tab.ShootAsync("order");
        await verifier.SeeAsync("三阀组", ".order-items");
        await verifier.ShootAsync("order-english");

        await tab.ClickAsync("追加器具");
        await ScanAsync("T-3");
        await tab.SeeAsync("器具（1 台）");
        await tab.ClickAsync("追加器具");
        await tab.SeeAsync(order.Number + "-06", ".order-items");
        await tab.SendAsync("分派", ("检定员", "检定员"));
        await tab.GoneAsync(".page-header .badge.neutral");

        await tab.GoAsync("/orders/new");
        await tab.FillAsync("客户", "示例新厂");
        await tab.SeeAsync("没有同名客户");
        await tab.DropAsync(folder.PathOf("清单.csv"));
        await tab.SeeAsync("器具（1 台）");
        await tab.ClickAsync("受理");
        await tab.SeeAsync("示例新厂", ".facts");

        async Task ScanAsync(string code)
        {
            await tab.FillAsync("扫码或输入", code);
            await tab.Page.Keyboard.PressAsync("Enter");
        }
    }
}
