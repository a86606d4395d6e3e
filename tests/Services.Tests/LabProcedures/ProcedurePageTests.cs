using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.V1;
using Calibration.Records;
using Calibration.Services.Tests.Portal;
using static Calibration.Services.Tests.LabProcedures.DialGauges;

namespace Calibration.Services.Tests.LabProcedures;

public sealed class ProcedurePageTests(Systems systems, Chromium chromium)
{
    private const string OwnId = "Q/YL 01-2026";
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Fact]
    public async Task A_metrologist_starts_from_a_template_corrects_it_tries_it_and_another_approves_it()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        using var folder = new TestFolder();
        var (definition, record) = (Path.Combine(folder.Root, "own.yaml"), Path.Combine(folder.Root, "record.xlsx"));
        var text = Named(OwnId).Replace("en: Elastic-element", $"en: {Markup}", StringComparison.Ordinal);
        await File.WriteAllTextAsync(definition, text);
        var gauge = Gauge(lab.Today(), "G-77");
        (gauge.Procedure, gauge.Definition) = (OwnId, DefinitionFile.Pin(text));
        await File.WriteAllBytesAsync(record, RecordFile.Write(gauge, RecordFormat.Xlsx));

        await using (var tab = await chromium.SignInAsync(lab, lab.Verifier, "/procedures"))
        {
            await tab.ClickAsync($"Start from {Id}");
            await tab.SeeAsync("every example passes");
            await tab.FillAsync("Definition", TwoMistakes);
            await tab.SeeAsync("Mistakes to correct: 2");
            await tab.ClickAsync("Save the draft");
            await tab.SeeAsync("your text is still here");
            await tab.ClickAsync($"Line {LineOf(TwoMistakes, "hysterisis")}");
            await tab.ShootAsync("procedure-mistakes");

            await tab.DropAsync(definition);
            await tab.SeeAsync("every example passes");
            await tab.ClickAsync("Save the draft");
            await tab.SeeAsync("It waits for an approver");
            await tab.SeeAsync(Markup, ".page-header");
            await tab.DropAsync(record);
            await tab.SeeAsync("G-77", "h3");
            Assert.Equal("%PDF"u8.ToArray(), (await tab.DownloadAsync("Preview the certificate")).Content[..4]);
            await tab.ShootAsync("procedure-tried");
        }

        await using var approver = await chromium.SignInAsync(lab, lab.Approver, "/procedures");
        await approver.ClickAsync(OwnId);
        await approver.SeeAsync("In force from");
        await approver.ShootAsync("procedure-to-approve");
        await approver.SendAsync("Approve", ("Your password", lab.Approver.Password));
        await approver.SeeAsync("In force", ".page-header");

        var found = await lab.Reader.Client.LabProcedures.GetProcedureAsync(new() { Procedure = OwnId });
        Assert.Equal(text, found.Definition.Text);
    }

    [Fact]
    public async Task In_Chinese_a_procedure_is_revised_shared_given_to_a_member_and_retired()
    {
        var system = await systems.EmbeddedAsync();
        var (lab, other) = (await system.NewLabAsync(), await system.NewLabAsync());
        await StaffedLab.AdoptAsync(lab.Accounts, Template);
        await using var tab = await chromium.SignInAsync(lab, lab.Administrator, "/procedures", "zh");

        await tab.ClickAsync(Id);
        await tab.ClickAsync("修订");
        await tab.SeeAsync("示例全部通过");
        await tab.FillAsync(("定义文本", Revised), ("修订说明", "缩短周期"));
        await tab.ShootAsync("procedure-edit");
        await tab.ClickAsync("保存草案");
        Assert.Equal((OldLine, NewLine), (await tab.TextAsync("del"), await tab.TextAsync("ins")));
        await tab.SendAsync("共享", ("实验室", other.Lab.Name));
        await tab.SeeAsync("结束共享");
        await tab.ClickAsync("示例：");
        await tab.SeeAsync("预览证书");
        await tab.ShootAsync("procedure-revised");

        await tab.GoAsync("/admin/members/" + lab.Reader.Person.Id);
        await tab.ClickAsync("授权");
        await tab.ClickAsync(Id);
        await tab.FillAsync("有效期至", "2090-12-31");
        await tab.SaveAsync();
        await tab.SeeAsync("弹性元件式", "table");

        await tab.GoAsync("/procedures");
        await tab.ShootAsync("procedures");
        await tab.ClickAsync(Id);
        await tab.SendAsync("废止", ("原因", "已有新规程"));
        var seen = await other.Reader.Client.LabProcedures.GetProcedureAsync(new() { Procedure = Id });
        Assert.Equal((LabProcedure.Types.Status.Retired, "已有新规程"), (seen.Status, seen.Retirement.Reason));
    }
}
