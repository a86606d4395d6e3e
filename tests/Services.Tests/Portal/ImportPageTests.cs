using Calibration.Records.Imports;
using Calibration.Services.Tests.Imports;

namespace Calibration.Services.Tests.Portal;

public sealed class ImportPageTests(Systems systems, Chromium chromium)
{
    private const string Headings = "序号,器具名称,标记,量程,使用单位,检定日期,责任人\n";

    [Fact]
    public async Task A_ledger_is_mapped_imported_without_its_bad_row_remembered_and_undone()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await lab.Registrar.Client.Register.ImportLedgerAsync(
            ImportRequests.Csv("名称,出厂编号,使用单位\n压力变送器,007,示例制药厂")
        );
        using var folder = new TestFolder();
        await File.WriteAllTextAsync(
            folder.PathOf("台账.csv"),
            Headings
                + "1,压力变送器,007,0~2,示例化工厂,2024.3.12,<b>仪表工</b>\n2,压力表,无,0~1.6,示例化工厂,,\n3,压力表,009,0~1.6,示例化工厂,2024年3月,\n"
        );
        await File.WriteAllTextAsync(folder.PathOf("next.csv"), Headings + "1,压力表,010,0~6,示例化工厂,,\n");
        await using var tab = await chromium.SignInAsync(lab, lab.Registrar, "/instruments/import", "zh");

        await tab.DropAsync(folder.PathOf("台账.csv"));
        await tab.SeeAsync("有 1 个表格未读取");
        await tab.SeeAsync("<b>仪表工</b>", "tbody");
        await tab.FillAsync("C 列的含义", "出厂编号");
        await tab.SeeAsync("C3", "tbody");
        await tab.FillAsync("D 列的单位或顺序", "MPa");
        await (await tab.FieldAsync("同一台，已转移")).ClickAsync();
        await tab.SeeAsync("(0~2)MPa", "tbody");
        await tab.ShootAsync("import-tried");
        Assert.Single((await lab.Reader.Client.Instruments.ListInstrumentsAsync(new())).Instruments);
        await tab.ClickAsync("仅导入无误的 2 行");
        await tab.ClickAsync("查看列表");
        await tab.SeeAsync("示例化工厂", "tbody");
        var (name, content) = await tab.DownloadAsync("导出台账");
        Assert.Equal(2, ImportFile.Read(ImportRequests.Of(name, content), [], DateOnly.MaxValue).Devices.Count);

        await using var english = await chromium.SignInAsync(lab, lab.Registrar, "/instruments/import");
        await english.DropAsync(folder.PathOf("next.csv"));
        await english.SeeAsync("As last time");
        await english.ShootAsync("import-remembered");
        await english.ClickAsync("Undo");
        await english.ClickAsync("Undo the import");
        await english.SeeAsync("Undone", "tbody");
        Assert.Equal(
            "示例制药厂",
            (await lab.Reader.Client.Instruments.ListInstrumentsAsync(new())).Instruments.Single().Customer
        );
    }
}
