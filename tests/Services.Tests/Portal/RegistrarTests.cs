using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Records;
using Calibration.Services.Tests.Registry;

namespace Calibration.Services.Tests.Portal;

public sealed class RegistrarTests(Systems systems, Chromium chromium)
{
    private const string Script = "<script>alert(1)</script>";

    [Fact]
    public async Task A_registrar_enters_a_customer_its_gauge_and_its_paper_certificates_and_sees_it_fall_due()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var today = lab.Lab.DateAt(DateTimeOffset.UtcNow);
        await using var tab = await chromium.SignInAsync(lab, lab.Registrar, "/customers");
        await tab.SeeAsync("No customers yet");
        await tab.SendAsync("Add a customer", ("Name", Script), ("E-mail, row 1", "equipment@example.com"));
        await tab.SeeAsync(Script, "h1");
        await tab.SeeAsync("equipment@example.com");

        await tab.ClickAsync("Add an instrument");
        await tab.FillAsync(
            ("Name", "Piston gauge"),
            ("Serial number", "00123"),
            ("Procedure", "JJG 59"),
            ("Accuracy class", "0.02"),
            ("Lower limit", "0.1"),
            ("Upper limit", "six"),
            ("Unit", "MPa"),
            ("Nominal area", "0.5")
        );
        await tab.ClickAsync("Save");
        await tab.SeeAsync("six", ".cause");
        await tab.ShootAsync("instrument-refused");
        await tab.FillAsync("Upper limit", "6");
        await tab.ClickAsync("Save");
        await tab.SeeAsync("(0.1～6) MPa");

        await tab.SendAsync(
            "Enter a paper certificate",
            ("Certificate number", "P-1"),
            ("Date", today.AddYears(-4).Iso()),
            ("Verdict", "Pass"),
            ("Effective area A0", "0.500 400")
        );
        await tab.SendAsync(
            "Enter a paper certificate",
            ("Certificate number", "P-2"),
            ("Date", today.AddYears(-2).Iso()),
            ("Valid until", today.AddDays(5).Iso()),
            ("Effective area A0", "0.50042")
        );

        // JJG 59 allows class 0.02 a change of 0.012 %.
        await tab.SeeAsync("±0.012 %", ".plot");
        Assert.Equal(2, (await tab.Page.QuerySelectorAllAsync(".plot circle")).Length);
        var gauge = Assert.Single((await lab.Reader.Client.Instruments.ListInstrumentsAsync(new())).Instruments);
        Assert.Equal(
            (Script, "00123", 0.5, false),
            (
                gauge.Customer,
                gauge.Details.Device.Serial,
                gauge.Details.Settings.PistonGauge.NominalAreaCm2,
                gauge.Details.HasIntervalMonths
            )
        );
        Assert.Equal([0.5004, 0.50042], gauge.Results.Select(result => Assert.Single(result.Values).Value));

        await tab.SendAsync("Change details", ("Location", "Workshop"));
        gauge.Details.Location = "Workshop";
        Assert.Equal(
            gauge.Details.ToString(),
            (
                await lab.Reader.Client.Instruments.GetInstrumentAsync(new() { InstrumentId = gauge.Id })
            ).Details.ToString()
        );
        await tab.ShootAsync("instrument-trend");

        await Eventually.ReadAsync(
            async () => await lab.Reader.Client.Schedule.CountDueAsync(new()),
            counts => counts.Due == 1
        );
        await tab.ClickAsync("Due dates");
        await tab.SeeAsync("5 d left", "tbody");
        await tab.ShootAsync("due-soon");
        await tab.GoAsync("/due/calendar?month=" + today.AddDays(5).Iso()[..7]);
        await tab.SeeAsync("00123", $"td:has(time[datetime='{today.AddDays(5).Iso()}'])");
        await tab.ClickAsync("Calendar feeds");
        await tab.SendAsync("Add a feed", ("Name", "Due"));
        Assert.Contains("00123", await lab.System.Http.GetStringAsync(await tab.TextAsync("td code")));
    }

    [Fact]
    public async Task A_standard_is_entered_certified_lent_and_checked_and_a_stale_change_is_refused()
    {
        var system = await systems.EmbeddedAsync();
        var (lab, borrower) = (await system.NewLabAsync(), await system.NewLabAsync());
        await using var tab = await chromium.SignInAsync(lab, lab.Registrar, "/standards");
        await tab.SendAsync(
            "Add a standard",
            ("Name", "Piston gauge"),
            ("Serial number", "S-1"),
            ("Check limit", "0.003"),
            ("Sum of expansion", "9×10⁻⁶")
        );
        await tab.SeeAsync("It cannot be used until");
        await tab.SendAsync(
            "Enter a certificate",
            ("Certificate number", "C-1"),
            ("Date", "2026-01-15"),
            ("Valid until", "2099-12-31"),
            ("Effective area A0", "0.5")
        );
        await tab.SeeAsync("In service", ".page-header");
        await tab.SendAsync("Lend", ("Borrowing lab", borrower.Lab.NameEn));
        var standard = Assert.Single((await borrower.Reader.Client.Standards.ListStandardsAsync(new())).Standards);
        Assert.Equal(
            (0.5, 9e-6, false),
            (
                standard.Current.Piston.A0Cm2,
                standard.Current.Piston.ExpansionPerC,
                standard.Current.Piston.HasLambdaPerMpa
            )
        );

        await tab.SendAsync("Enter a check", ("Measured", "0.50002"));
        await tab.SeeAsync("Failed an intermediate check");
        await tab.SendAsync("Reinstate", ("Reason", "Cleaned"));
        await tab.SeeAsync("In service", ".page-header");

        await tab.ClickAsync("Change details");
        await tab.FillAsync("Location", "Shelf 1");
        standard.Details.Location = "Shelf 2";
        await lab.Registrar.Client.Standards.ReviseStandardAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                StandardId = standard.Id,
                Details = standard.Details,
            }
        );
        await tab.ClickAsync("Save");
        await tab.TextAsync("dialog .notice.bad");
        await tab.ShootAsync("standard-stale-form");
        await tab.ClickAsync("Cancel");
        await tab.SeeAsync("Shelf 2");
    }

    [Fact]
    public async Task A_ledger_is_tried_out_then_imported_without_its_bad_row_and_exported()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        using var folder = new TestFolder();
        await File.WriteAllTextAsync(
            folder.PathOf("台账.csv"),
            "名称,出厂编号,测量范围,使用单位\n压力变送器,007,(0~2)MPa,示例化工厂\n压力变送器,008,很大,示例化工厂\n"
        );
        await using var tab = await chromium.SignInAsync(lab, lab.Registrar, "/instruments/import", "zh");

        await tab.DropAsync(folder.PathOf("台账.csv"));
        await tab.SeeAsync("C3", "tbody");
        await tab.ShootAsync("import-tried");
        Assert.Empty((await lab.Reader.Client.Instruments.ListInstrumentsAsync(new())).Instruments);
        await tab.ClickAsync("仅导入无误的 1 行");
        await tab.ClickAsync("查看列表");
        await tab.SeeAsync("示例化工厂", "tbody");

        var (name, content) = await tab.DownloadAsync("导出");
        Assert.Single(Ledgers.ReadInstruments(name, content).Rows);
        await tab.FillAsync("搜索", "008");
        await tab.SeeAsync("没有符合条件的结果");
    }

    [Fact]
    public async Task A_standard_is_traced_both_ways_and_suspended_and_its_recall_is_recomputed_and_decided()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var (standard, transmitter) = await lab.IssueChainAsync();
        await using var tab = await chromium.SignInAsync(lab, lab.Registrar, "/trace/" + transmitter.Id);
        await tab.SeeAsync("The chain has a gap");
        Assert.Contains(
            Chain.StandardSerial,
            await tab.Page.EvaluateExpressionAsync<string>("document.querySelector('svg.graph').textContent")
        );

        await tab.GoAsync("/standards/" + standard);
        await tab.ClickAsync("Correct");
        await tab.ClickAsync("Add a higher standard");
        await tab.FillAsync(("Name, row 1", "Pressure primary"), ("Reason", "The chain was missing"));
        await (await tab.FieldAsync("National primary standard, row 1")).ClickAsync();
        await tab.SaveAsync();
        await tab.ClickAsync("Traceability");
        await tab.SeeAsync("Reaches the national primary standard");
        await tab.SeeAsync($"{Chain.StandardSerial} → {Chain.GaugeSerial}", "tbody");

        await tab.ClickAsync(Chain.StandardSerial);
        await tab.SendAsync("Suspend", ("Reason", "Dropped"), ("Effective area A0", "0.49955551"));
        await tab.ClickAsync("See the recall");
        await tab.SeeAsync("Error of indication", $"tr:has([href='/documents/{transmitter.Id}'])");
        await tab.SendAsync("Decide " + transmitter.Number, ("Decision", "Call back"), ("Reason", "Beyond its MPE"));
        await tab.SeeAsync("Beyond its MPE", "tbody");
        await tab.ShootAsync("recall-decided");

        // The gauge fails too: on an area 0.03 % larger, its weights are beyond their 0.008 %.
        var recall = Assert.Single((await lab.Reader.Client.Recalls.ListRecallsAsync(new())).Recalls);
        Assert.Equal((2, 1, 2), (recall.Entries, recall.OpenEntries, recall.ChangedVerdicts));
        Assert.EndsWith(".xlsx", (await tab.DownloadAsync("Export")).Name);
    }

    [Fact]
    public async Task Pasted_weights_give_a_load_and_a_dropped_file_a_pressure_with_its_budget()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await lab.Registrar.Client.Standards.RegisterStandardAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                Details = new()
                {
                    Device = new() { Name = "Piston gauge", Serial = "S-1" },
                },
                Certificate = new()
                {
                    Number = "C-1",
                    ValidUntil = "2099-12-31",
                    Values = new() { Piston = new() { A0Cm2 = 1 } },
                },
            }
        );
        await using var tab = await chromium.SignInAsync(lab, lab.Registrar, "/standards/rooms");
        await tab.SendAsync("Add a room", ("Name", "Room 101"), ("Measured value", "9.8"));
        await tab.ClickAsync("Weight sets");
        await tab.ClickAsync("Add a weight set");
        await tab.SeeAsync("S-1", "dialog select");
        await tab.FillAsync(
            ("Name", "Set"),
            ("Serial number", "W-1"),
            ("Its piston gauge", "S-1"),
            ("Rows from a spreadsheet", "P\t\t\t\t1\t\t8000\tyes\nwrong\t\t\t\t7\nA\t\t\t\t2\nB\t\t\t\t5\n")
        );
        await tab.ClickAsync("Remove row 2");
        await tab.ShootAsync("weights-pasted");
        await tab.SaveAsync();
        await tab.ClickAsync("Load for a pressure");

        // In a vacuum, 6 kg at 9.8 m/s² on 1 cm² make 0.588 MPa.
        await tab.FillAsync(("Wanted pressure", "0.588"), ("Air density", "0"));
        await tab.ClickAsync("Calculate");
        Assert.Equal("P + B", await tab.TextAsync(".answer"));
        await tab.ShootAsync("load-result");

        // The case expects 249807161.49 Pa and U = 9891.5 Pa, of which the area gives 3744.05 Pa.
        await tab.ClickAsync("Pressure from a load");
        await tab.DropAsync(Checkout.Case("pressure-oil-250mpa"));
        Assert.Equal(
            "p = 249 807 200 Pa, U = 9900 Pa (k = 2)",
            (await tab.TextAsync(".answer")).Replace('\u00A0', ' ')
        );
        await tab.SeeAsync("3744", "tbody tr:first-child");
        await tab.ShootAsync("pressure-result");
        await tab.FillAsync("Estimate, Mass", "50");
        await tab.GoneAsync(".answer");
    }
}
