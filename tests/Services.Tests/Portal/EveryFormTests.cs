using Calibration.Contracts.V1;
using Calibration.Services.Tests.Registry;

namespace Calibration.Services.Tests.Portal;

/// <summary>Forms name their fields and texts by strings, which only drawing them checks.</summary>
public sealed class EveryFormTests(Systems systems, Chromium chromium)
{
    private static readonly string Language = Environment.GetEnvironmentVariable("CALIB_TEST_LANGUAGE") ?? "zh";

    [Fact]
    public async Task Every_page_of_the_register_and_the_administration_opens_and_so_does_each_of_its_forms_with_every_field_labelled()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var person = await lab.AddAsync(Role.Administrator, Role.Registrar, Role.Auditor, Role.Verifier);
        await (await lab.System.InstituteAsync()).Identity.SetInstituteAdministratorAsync(
            new()
            {
                RequestId = Desk.NewId,
                PersonId = person.Person.Id,
                InstituteAdministrator = true,
            }
        );
        var pages = await FillAsync(lab);
        await using var tab = await chromium.SignInAsync(lab, person, "/customers", Language);

        foreach (var (name, path) in pages)
        {
            await tab.GoAsync(path);
            await tab.ShootAsync(name);
            Assert.Empty(await tab.Page.QuerySelectorAllAsync(".notice.bad"));
            await AssertLabelledAsync(tab);
            var buttons = await tab.Page.EvaluateExpressionAsync<string[]>(
                "[...new Set([...document.querySelectorAll('main button[type=button]')].map(one => one.ariaLabel ?? one.innerText))]"
            );
            foreach (var (index, button) in buttons.Where(OpensForm).Index())
            {
                await tab.ClickAsync(button);
                await tab.TextAsync("dialog[open]");
                await tab.ShootAsync($"{name}-form{index}");
                await AssertLabelledAsync(tab);
                await tab.Page.Keyboard.PressAsync("Escape");
                await tab.GoneAsync("dialog");
            }
        }
    }

    private static bool OpensForm(string button) =>
        Calibration.Portal.Shell.PortalComponent.Texts is var texts
        && texts
            .Keys.Where(key => key.EndsWith(".about", StringComparison.Ordinal) && texts.Find(key[..^6]) is not null)
            .Select(key => key[..^6])
            .Concat([
                "register.revise",
                "register.set_status",
                "customer.add",
                "instrument.add",
                "standard.lend",
                "standard.correct",
                "room.add",
                "room.revise",
                "due.add_feed",
                "reminder.change",
                "admin.add_person",
            ])
            .Any(key => button == texts.Get(key).English || button == texts.Get(key).Chinese);

    private static async Task AssertLabelledAsync(Tab tab) =>
        Assert.Empty(
            await tab.Page.EvaluateExpressionAsync<string[]>(
                """
                [...document.querySelectorAll('input:not([type=hidden]), select, textarea')]
                  .map(one => (one.ariaLabel ?? one.labels[0]?.innerText ?? '').trim()).filter(label => /^$|^[a-z]\w*( \*|\s*[(（,]|$)/.test(label))
                """
            )
        );

    private static async Task<(string Name, string Path)[]> FillAsync(TestLab lab)
    {
        var (desk, client) = (new Desk(lab), lab.Registrar.Client);
        var (standard, transmitter) = await lab.IssueChainAsync();
        var gauge = (await client.Instruments.ListInstrumentsAsync(new() { Serial = Chain.GaugeSerial })).Instruments[
            0
        ];
        foreach (
            var (date, area) in new[] { ("2020-03-02", 0.501398), ("2022-02-20", 0.501421), ("2024-03-15", 0.501431) }
        )
        {
            await client.Instruments.RecordPaperResultAsync(
                new()
                {
                    RequestId = Desk.NewId,
                    InstrumentId = gauge.Id,
                    Result = new()
                    {
                        Number = "力压" + date[..4],
                        Date = date,
                        Verdict = Verdict.Pass,
                        Values = { ["a0Cm2"] = area },
                    },
                }
            );
        }

        await client.Register.ImportLedgerAsync(
            new()
            {
                RequestId = Desk.NewId,
                Kind = LedgerKind.Instruments,
                File = new()
                {
                    Name = "instruments.csv",
                    Content = Google.Protobuf.ByteString.CopyFrom(
                        await File.ReadAllBytesAsync(Checkout.PathOf("examples", "ledgers", "instruments.csv"))
                    ),
                },
            }
        );
        await client.Rooms.SetRoomAsync(
            new()
            {
                RequestId = Desk.NewId,
                Name = "压力室 101",
                Gravity = new() { City = "北京" },
            }
        );
        var weights = await client.WeightSets.SetWeightSetAsync(
            new()
            {
                RequestId = Desk.NewId,
                Details = new()
                {
                    Name = "专用砝码",
                    Serial = "W-1",
                    StandardId = standard,
                    Weights =
                    {
                        new Weight { Id = "1", MassKg = 0.51 },
                    },
                },
            }
        );
        await client.Standards.RecordIntermediateCheckAsync(
            new()
            {
                RequestId = Desk.NewId,
                StandardId = standard,
                Check = new()
                {
                    Date = "2026-02-01",
                    Value = 0.499406,
                    LimitPercent = 0.003,
                },
            }
        );
        var setUp = await client.MeasurementStandards.RegisterMeasurementStandardAsync(
            new()
            {
                RequestId = Desk.NewId,
                Details = new()
                {
                    Name = "0.005 级活塞式压力计标准装置",
                    Range = "(0.1～6) MPa",
                    Uncertainty = "0.005 级",
                    Procedures = { "JJG 59-2022" },
                    StandardIds = { standard },
                    Certificates =
                    {
                        new AssessmentCertificate { Number = "示量标证字第 001 号", ValidUntil = "2027-05-20" },
                    },
                },
            }
        );
        var recall = await desk.SuspendAsync(standard, values: Chain.Drifted);
        return
        [
            ("customers", "/customers"),
            ("customer", "/customers/" + gauge.Details.CustomerId),
            ("instruments", "/instruments"),
            ("instrument", "/instruments/" + gauge.Id),
            ("import", "/standards/import"),
            ("standards", "/standards"),
            ("standard", "/standards/" + standard),
            ("trace", $"/standards/{standard}/trace"),
            ("trace-up", "/trace/" + transmitter.Id),
            ("measurement-standards", "/standards/measurement"),
            ("measurement-standard", "/standards/measurement/" + setUp.Id),
            ("weight-sets", "/standards/weights"),
            ("weight-set", "/standards/weights/" + weights.Id),
            ("rooms", "/standards/rooms"),
            ("recalls", "/recalls"),
            ("recall", "/recalls/" + recall),
            ("pressure", "/calculators"),
            ("load", "/calculators/load"),
            ("members", "/admin"),
            ("member", "/admin/members/" + lab.Verifier.Person.Id),
            ("keys", "/admin/keys"),
            ("document-settings", "/admin/documents"),
            ("people", "/admin/people"),
            ("person", "/admin/people/" + lab.Verifier.Person.Id),
            ("labs", "/admin/labs"),
            ("audit", "/audit"),
            ("timeline", "/audit/" + transmitter.VerificationId),
            ("integrity", "/audit/integrity"),
            ("events", "/audit/events"),
            ("due", "/due"),
            ("calendar", "/due/calendar?month=2027-05"),
            ("reminders", "/due/reminders"),
            ("feeds", "/due/feeds"),
            ("api", "/api"),
        ];
    }
}
